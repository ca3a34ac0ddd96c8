import { UnsupportedError } from "../../errors.js";
import { dualProblem } from "../../model/duality/dual-problem.js";
import { describeLogic } from "../../model/logic/logic.js";
import type { Problem } from "../../model/problem.js";
import { Clock } from "../../numeric/clock.js";
import { option } from "../../schema/mentions.js";
import type { Backend, Outcome, Settings } from "../backend.js";
import { BY_INDEX, type Names } from "../verify/names.js";
import { withNonnegativeVariables } from "./nonnegative.js";

/** Throws if no reformulation can make the problem fit the backend, naming one that takes it. */
export function refuseUnsupported(
  backend: Backend,
  problem: Problem,
  { algorithm }: Settings = {},
  names: Names = BY_INDEX,
): void {
  const { integers, quadratic, duals, algorithms, maxCells = Infinity } = backend.capabilities;
  const refuse = (what: string, ...others: string[]): never => {
    throw new UnsupportedError(`The ${backend.name} backend cannot ${what}; use ${option("backend", ...others)}.`);
  };
  const { rowCount, columnCount } = problem.matrix;
  if (problem.logic && !integers) {
    refuse(`solve a model with ${describeLogic(problem.logic, names)}, which needs integer variables`, "highs", "glpk");
  }
  // Row generation takes the quadratic objective out of an integer program before any backend sees it.
  if (problem.integer && problem.hessian)
    throw new UnsupportedError("This call takes no quadratic objective with integers.");
  if (problem.integer && !integers) refuse("solve models with integer variables", "highs", "glpk");
  if (problem.hessian && !(quadratic && duals)) refuse("solve a quadratic objective", "highs", "interior");
  if (algorithm && !algorithms.includes(algorithm)) refuse(`run the ${algorithm} algorithm`, "highs");
  if (maxCells === Infinity) return;
  const boxed = problem.lower.filter((bound, j) => Number.isFinite(problem.upper[j] - bound)).length;
  if ((rowCount + (backend.capabilities.bounds ? 0 : boxed)) * columnCount > maxCells) {
    refuse(`hold ${rowCount} constraints × ${columnCount} variables in its ${maxCells} dense cells`, "highs");
  }
}

/** The backend's own answer, with any bounds accepted, and with duals whenever a continuous problem is optimal. */
export async function solveBridged(backend: Backend, problem: Problem, settings: Settings): Promise<Outcome> {
  const clock = new Clock(settings);
  const outcome = await solvePrimal(backend, problem, settings);
  if (outcome.status !== "optimal") return outcome;
  const { values } = outcome;
  if (problem.integer) return { status: "optimal", values, bound: outcome.bound };
  if (outcome.duals || problem.hessian) return outcome;
  const dual = dualProblem(problem);
  const prices = await solvePrimal(backend, dual.problem, { ...settings, ...clock.remaining });
  if (prices.status !== "optimal") return { status: prices.status === "limit" ? "limit" : "undecided", values };
  const duals = new Float64Array(problem.rowLower.length);
  dual.rowMultipliers.forEach(({ owner }, column) => (duals[owner] += prices.values[column]));
  return { status: "optimal", values, duals };
}

/** Like `solveBridged`, for callers that need no duals. */
export async function solvePrimal(backend: Backend, problem: Problem, settings: Settings): Promise<Outcome> {
  if (problem.cost.length === 0) return solveWithoutColumns(problem);
  if (backend.capabilities.bounds) return backend.solve(problem, settings);
  const reformulation = withNonnegativeVariables(problem);
  return reformulation.restore(await backend.solve(reformulation.problem, { ...settings, start: undefined }));
}

export type RowBounds = Pick<Problem, "rowLower" | "rowUpper">;

/** Solvers disagree about a problem without columns, or refuse it. Every row is zero. */
export function solveWithoutColumns({ rowLower, rowUpper }: RowBounds): Outcome {
  if (rowLower.some((bound, row) => bound > 0 || rowUpper[row] < 0)) return { status: "infeasible" };
  return { status: "optimal", values: new Float64Array(0), duals: new Float64Array(rowLower.length) };
}
