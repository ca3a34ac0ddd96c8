import { decodeBase64 } from "../../../numeric/webassembly.js";
import { Engine } from "./engine.js";
import { instantiate, type Loader } from "./instantiate.js";
import { highsVersion } from "./version.generated.js";

/** Where scripts/bundle.js puts the binary, as seen from a chunk. Named through a variable, so bundlers leave it alone. */
const BINARY_FILE = `../chunks/hullfit-highs-${highsVersion}.wasm`;

let compiled: WebAssembly.Module | undefined;

/** The copy of HiGHS that comes with hullfit, as scripts/embed-highs.js restates it. A bundler drops it if it is unused. */
export const embedded = /* @__PURE__ */ new Engine(async () => {
  const [{ default: load }, module] = await Promise.all([import("./package.generated.js"), compile()]);
  return instantiate(load as unknown as Loader, module);
}, compile);

async function compile(): Promise<WebAssembly.Module> {
  return (compiled ??= await WebAssembly.compile(readBinary() ?? (await unpackBinary())));
}

/** The installed package also has the binary as a file, which Node reads far sooner than it unpacks the text. */
function readBinary(): BufferSource | undefined {
  try {
    const fs = globalThis.process?.getBuiltinModule?.("node:fs");
    return fs?.readFileSync(new URL(/* @vite-ignore */ /* webpackIgnore: true */ BINARY_FILE, import.meta.url));
  } catch {
    return undefined;
  }
}

/** Node's own functions take a fraction of the time that its web streams do. */
async function unpackBinary(): Promise<BufferSource> {
  const { gzippedBinary } = await import("./binary.generated.js");
  const zlib = globalThis.process?.getBuiltinModule?.("node:zlib");
  if (zlib) return zlib.gunzipSync(Buffer.from(gzippedBinary, "base64"));
  const stream = new Blob([decodeBase64(gzippedBinary)]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).arrayBuffer();
}
