import type { Highs, Model as NativeModel, ModelData } from "highs";
import type { Problem } from "../../../model/problem.js";
import type { SparseMatrix } from "../../../numeric/sparse.js";
import type { Settings } from "../../backend.js";
import type { NativeOptions, NativeRequest } from "./native.js";

/** HiGHS's own default of 1e-4 would call a MILP solved that other backends still improve. Even 1e-9 of a Unix time is a second. */
const MIP_GAP = 1e-12;
/** The least that HiGHS accepts. */
const TIGHT_TOLERANCE = 1e-10;
/** The active-set method can cycle, and has no limit of its own. */
const QP_ITERATIONS_PER_DIMENSION = 200;

/**
 * A problem is small up to this size. On a larger one, HiGHS can work for a tenth of a second or more between two looks
 * at the clock, so a trial on the calling thread could not be kept short.
 */
const SMALL = { linear: 30_000, integer: 10_000, quadratic: 2000 };

const PRECISE_OPTIONS = {
  primal_feasibility_tolerance: TIGHT_TOLERANCE,
  dual_feasibility_tolerance: TIGHT_TOLERANCE,
  mip_feasibility_tolerance: TIGHT_TOLERANCE,
  presolve: "off",
};

const NO_HEURISTICS = {
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_root_reduced_cost: false,
};

/** Rows, columns and entries together. */
function sizeOf({ matrix, hessian }: Problem): number {
  return matrix.rowCount + matrix.columnCount + matrix.values.length + (hessian?.values.length ?? 0);
}

export function isSmall(problem: Problem): boolean {
  return sizeOf(problem) <= SMALL[problem.hessian ? "quadratic" : problem.integer ? "integer" : "linear"];
}

export function linearRequest({ algorithm, precise, native }: Settings): NativeRequest {
  const options: NativeOptions = { ...(algorithm && { solver: algorithm }), ...(precise && PRECISE_OPTIONS) };
  return { task: "continuous", options, native };
}

/** Neither a QP nor a MILP takes an `algorithm`, since naming one makes HiGHS ignore the Hessian and integrality. */
export function quadraticRequest(
  { matrix }: Problem,
  { precise, native }: Settings,
  regularization: number,
): NativeRequest {
  const iterations = QP_ITERATIONS_PER_DIMENSION * (matrix.rowCount + matrix.columnCount + 1);
  const options = {
    qp_iteration_limit: Math.min(iterations, 2 ** 31 - 1),
    qp_regularization_value: regularization,
    ...(precise && PRECISE_OPTIONS),
  };
  return { task: "continuous", options, native };
}

export function searchRequest(problem: Problem, settings: Settings): NativeRequest {
  const {
    gap = 0,
    absoluteGap = 0,
    precise,
    presolve,
    start,
    signal,
    timeLimit,
    onProgress,
    onPoint,
    isCore,
  } = settings;
  const options = {
    mip_rel_gap: Math.max(gap, MIP_GAP),
    mip_abs_gap: absoluteGap,
    // Even a precise search keeps its presolve, without which it may take far longer or never end.
    ...(precise && { ...PRECISE_OPTIONS, presolve: "choose" }),
    // Feasibility jump has a fixed least effort, which is many times the whole search of a tiny problem.
    ...(isSmall(problem) && { mip_heuristic_run_feasibility_jump: false }),
    ...(isCore && NO_HEURISTICS),
  };
  const native = presolve === false ? { ...settings.native, presolve: "off" } : settings.native;
  // A search that may be ended from outside has to tell its points as it goes.
  const wantsProgress = Boolean(onProgress ?? onPoint ?? signal) || Number.isFinite(timeLimit);
  return { task: "search", options, native, start, wantsProgress };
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
