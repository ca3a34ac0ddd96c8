// Compiles each kernel to WebAssembly and embeds it in a module, so that it loads the same way in Node and in bundles.
import asc from "assemblyscript/asc";
import { writeFileSync } from "node:fs";

const KERNELS = [
  { entry: "kernels/interior/index.ts", target: "src/backends/adapters/interior/kernel.generated.ts", fuses: true },
  { entry: "kernels/simplex/index.ts", target: "src/backends/simplex/kernel.generated.ts" },
  { entry: "kernels/envelope/index.ts", target: "src/estimators/methods/envelope/kernel.generated.ts" },
  { entry: "kernels/first-order/index.ts", target: "src/estimators/methods/rays/first-order/kernel.generated.ts" },
];
const FLAGS = [
  "-O3 --runtime stub --enable simd --uncheckedBehavior always --noAssert --use abort=",
  // Vectors pass only between a kernel's own functions, and never to the host.
  "--disableWarning 112",
  // The threads' control block lies below the base.
  "--enable threads --importMemory --sharedMemory --noExportMemory --initialMemory 1 --maximumMemory 65536 --memoryBase 2048",
].flatMap((flags) => flags.split(" "));

async function compile(entry, ...flags) {
  let base64;
  const { error } = await asc.main([entry, "--outFile", "kernel.wasm", ...FLAGS, ...flags, ...process.argv.slice(2)], {
    stderr: process.stderr,
    writeFile: (_name, binary) => void (base64 = Buffer.from(binary).toString("base64")),
  });
  if (error) throw error;
  return base64;
}

for (const { entry, target, fuses } of KERNELS) {
  const binaries = { plain: await compile(entry), fused: fuses && (await compile(entry, "--enable", "relaxed-simd")) };
  const declaration = `export const binaries: { plain: string; fused?: string } = ${JSON.stringify(binaries)};`;
  writeFileSync(target, `// Built from ${entry}.\n${declaration}\n`);
}
