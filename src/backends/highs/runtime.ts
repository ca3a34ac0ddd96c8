import type { Highs, Model as NativeModel, ModelData } from "highs";
import type { Problem } from "../../model/problem.js";
import type { SparseMatrix } from "../../model/sparse.js";
import { Runtime } from "../runtime.js";

/** The package declares its types as CommonJS, so TypeScript sees one `default` more than its ES module has. */
interface HighsModule {
  default(): Promise<Highs>;
}

export const runtime = new Runtime("HiGHS", async () => ((await import("highs")) as unknown as HighsModule).default());

/** Runs work on an empty, silent HiGHS model and frees it. */
export function withNativeModel<Value>(work: (native: NativeModel, highs: Highs) => Value): Promise<Value> {
  return runtime.use((highs) => {
    const native = highs.createModel();
    try {
      native.options.set("output_flag", false);
      return work(native, highs);
    } finally {
      native.dispose();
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
