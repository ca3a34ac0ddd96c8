import { decodeBase64 } from "../../../numeric/webassembly.js";
import { Engine } from "./engine.js";
import { instantiate, type Loader } from "./instantiate.js";

/** The highs package, as scripts/embed-highs.js restates it. */
interface EmbeddedPackage {
  readonly default: Loader;
  readonly gzippedBinary: string;
}

/** More than the binary has, so that it is unpacked in one piece. */
const CHUNK_BYTES = 2 ** 22;

let compiled: WebAssembly.Module | undefined;

/** The copy of HiGHS that comes with hullfit. */
export const embedded = new Engine(async () => instantiate((await importPackage()).default, await compile()), compile);

function importPackage(): Promise<EmbeddedPackage> {
  return import("./package.generated.js") as Promise<unknown> as Promise<EmbeddedPackage>;
}

async function compile(): Promise<WebAssembly.Module> {
  return (compiled ??= await WebAssembly.compile(await unpack((await importPackage()).gzippedBinary)));
}

/** Node's own functions take a fraction of the time that its web streams do. */
async function unpack(base64: string): Promise<BufferSource> {
  const zlib = globalThis.process?.getBuiltinModule?.("node:zlib");
  if (zlib) return zlib.gunzipSync(Buffer.from(base64, "base64"), { chunkSize: CHUNK_BYTES });
  const stream = new Blob([decodeBase64(base64)]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).arrayBuffer();
}
