import type { Highs, Model as NativeModel, ModelData } from "highs";
import type { Problem } from "../../../model/problem.js";
import type { SparseMatrix } from "../../../numeric/sparse.js";
import { decodeBase64 } from "../../../numeric/webassembly.js";
import { Runtime } from "../wasm-runtime.js";

/** The highs package, as scripts/embed-highs.js restates it. */
interface EmbeddedPackage {
  readonly gzippedBinary: string;
  readonly default: (options: {
    instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): void;
  }) => Promise<Highs>;
}

export const runtime = new Runtime<Highs>(
  "HiGHS",
  instantiate,
  (error, highs) => error instanceof highs.errors.HighsError,
);

async function instantiate(): Promise<Highs> {
  const { default: start, gzippedBinary } = (await import("./package.generated.js")) as unknown as EmbeddedPackage;
  const module = await WebAssembly.compile(await unpack(gzippedBinary));
  return new Promise((resolve, reject) => {
    start({
      instantiateWasm: (imports, receive) => void WebAssembly.instantiate(module, imports).then(receive, reject),
    }).then(resolve, reject);
  });
}

/** Node's own functions take a fraction of the time that its web streams do. */
async function unpack(base64: string): Promise<BufferSource> {
  const zlib = globalThis.process?.getBuiltinModule?.("node:zlib");
  if (zlib) return zlib.gunzipSync(Buffer.from(base64, "base64"));
  const stream = new Blob([decodeBase64(base64)]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).arrayBuffer();
}

/** Runs work on an empty, silent HiGHS model and frees it. */
export function withNativeModel<Value>(work: (native: NativeModel, highs: Highs) => Value): Promise<Value> {
  return runtime.use((highs) => {
    const native = highs.createModel();
    try {
      native.options.set("output_flag", false);
      return work(native, highs);
    } catch (error) {
      throw runtime.failure(highs, error);
    } finally {
      if (runtime.isSound(highs)) native.dispose();
    }
  });
}

export function toModelData(highs: Highs, problem: Problem): ModelData {
  const { matrix, hessian, integer } = problem;
  return {
    numCols: matrix.columnCount,
    numRows: matrix.rowCount,
    sense: highs.constants.objectiveSense[problem.sense],
    offset: problem.offset,
    colCost: problem.cost,
    colLower: problem.lower,
    colUpper: problem.upper,
    rowLower: problem.rowLower,
    rowUpper: problem.rowUpper,
    matrix: toNativeMatrix(matrix),
    integrality: integer && Int32Array.from(integer),
    hessian: hessian && { ...toNativeMatrix(hessian), format: "square", dimension: hessian.columnCount },
  };
}

export function toNativeMatrix(matrix: SparseMatrix): ReturnType<NativeModel["getCols"]>["matrix"] {
  const { rowCount, columnCount, starts, rows, values } = matrix;
  return { format: "csc", numRows: rowCount, numCols: columnCount, starts, indices: rows, values };
}
