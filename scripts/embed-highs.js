// Turns the highs package into modules that need no file and nothing of Node's. As published, its loader imports
// node:module and looks for highs.wasm beside itself, so most bundles either fail to build or fail to run.
import { build, transform } from "esbuild";
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { licenceNotices } from "./licence-notices.js";

const FOLDER = "src/backends/adapters/highs";
const [loaderFile, binaryFile] = ["highs", "highs/runtime"].map((name) => fileURLToPath(import.meta.resolve(name)));

// With this variable a constant, the branches for Node are dead code.
const loader = fs.readFileSync(loaderFile, "utf8").replace(/var ENVIRONMENT_IS_NODE=[^;]*;/, "");
const { code } = await transform(loader, {
  define: { ENVIRONMENT_IS_NODE: "false", "import.meta.url": '""' },
  minify: true,
});
if (/"node:|\b(import|require)\(/.test(code)) throw new Error("the loader of highs has changed, and still needs Node");

const header = `// @ts-nocheck\n/*! ${licenceNotices([loaderFile])}*/\n`;
const write = (name, text) => fs.writeFileSync(`${FOLDER}/${name}.generated.ts`, text);

const binary = gzipSync(fs.readFileSync(binaryFile), { level: 9 }).toString("base64");
write("package", `${header}${code}`);
write("binary", `${header}export const gzippedBinary: string = "${binary}";\n`);

// A worker starts from text, which holds the loader once more. It is sent the binary, already compiled.
const { outputFiles } = await build({
  stdin: {
    contents: `import load from "./package.generated.js"; import { serve } from "./worker-program.js";
      export const handle = serve(load);`,
    resolveDir: FOLDER,
  },
  bundle: true,
  globalName: "program",
  target: "es2023",
  minify: true,
  legalComments: "none",
  write: false,
});
const program = `(() => { ${outputFiles[0].text}; return program.handle; })()`;
write("worker", `${header}export const program: string = ${JSON.stringify(program)};\n`);

const { version } = JSON.parse(fs.readFileSync("node_modules/highs/package.json", "utf8"));
write(
  "version",
  `/** The version of the \`highs\` package that is embedded in hullfit. */\nexport const highsVersion: string = "${version}";\n`,
);
