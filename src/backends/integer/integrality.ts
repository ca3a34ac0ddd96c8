import type { Problem } from "../../model/problem.js";
import { forEachEntry } from "../../numeric/sparse.js";
import { filled } from "../../numeric/vectors.js";
import { TOLERANCES } from "../verify/tolerances.js";

/** Costs are tried for being whole numbers of these parts of 1. */
const DECIMALS = [1, 10, 100, 1000, 10000];

/**
 * The MILP with each bound moved in to the nearest value that can occur; undefined if that leaves none. GLPK refuses a
 * fractional bound on an integer, and no branching would ever show that unbounded integers cannot meet 2p − 2q = 1.
 */
export function withIntegerBounds(problem: Problem): Problem | undefined {
  const { matrix, integer } = problem;
  // A row of integers with whole coefficients moves in steps of their greatest common divisor.
  const rowSteps = filled(matrix.rowCount, 0);
  forEachEntry(matrix, (i, j, entry) => {
    rowSteps[i] = integer?.[j] && Number.isSafeInteger(entry) ? divisor(rowSteps[i], Math.abs(entry)) : NaN;
  });
  const inward = (bounds: Float64Array, sign: number, steps: ArrayLike<number> = []): Float64Array =>
    bounds.map((bound, k) =>
      steps[k] > 0
        ? sign *
            steps[k] *
            Math.ceil((sign * bound - TOLERANCES.absolute - TOLERANCES.rounding * Math.abs(bound)) / steps[k]) +
          0
        : bound,
    );
  const whole = {
    ...problem,
    lower: inward(problem.lower, 1, integer),
    upper: inward(problem.upper, -1, integer),
    rowLower: inward(problem.rowLower, 1, rowSteps),
    rowUpper: inward(problem.rowUpper, -1, rowSteps),
  };
  const cross = (lower: Float64Array, upper: Float64Array): boolean => lower.some((bound, k) => bound > upper[k]);
  return cross(whole.lower, whole.upper) || cross(whole.rowLower, whole.rowUpper) ? undefined : whole;
}

/** The greatest common divisor of the costs, and of 1 if asked; 0 if there is none, or a continuous variable has a cost. */
export function costStep({ cost, integer }: Problem, withOne: boolean): number {
  if (cost.some((entry, j) => entry !== 0 && !integer?.[j])) return 0;
  const isWholeIn = (parts: number): boolean =>
    cost.every(
      (entry) => Math.round(entry * parts) / parts === entry && Number.isSafeInteger(Math.round(entry * parts)),
    );
  const parts = DECIMALS.find(isWholeIn);
  if (!parts) return 0;
  const common = cost.reduce(
    (found, entry) => divisor(found, Math.abs(Math.round(entry * parts))),
    withOne ? parts : 0,
  );
  return (common || parts) / parts;
}

/** The greatest common divisor of two whole numbers that are not negative. NaN is passed on. */
function divisor(a: number, b: number): number {
  return b > 0 ? divisor(b, a % b) : b === 0 ? a : NaN;
}
