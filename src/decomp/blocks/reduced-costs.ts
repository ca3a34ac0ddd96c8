import type { Columns, Problem } from "../../model/problem.js";

/** A sum is only what the solvers' rounding left of zero below this share of the size of its terms. */
const NOISE = 1e-9;

/** Columns without their bounds. */
export interface CostedMatrix extends Pick<Columns, "cost" | "matrix"> {
  /** 1 for each column whose reduced cost is taken as it is, however small. */
  readonly isExact?: Uint8Array;
}

/** A problem whose rows can be moved into its objective. */
export type Relaxable = Problem & CostedMatrix;

/** Reduced costs, each with the total size of its terms. */
export interface ReducedCosts {
  readonly reducedCosts: Float64Array;
  readonly sizes: Float64Array;
}

/** The sum, or 0 if it is noise. */
export function denoise(sum: number, termSizes: number): number {
  return Math.abs(sum) > NOISE * termSizes ? sum : 0;
}

/** The same for a reduced cost. The 1 stands for a typical cost, so that noise in the duals is not judged against itself. */
export function denoiseReducedCost(reduced: number, termSizes: number): number {
  return denoise(reduced, 1 + termSizes);
}

/** Only an unbounded variable needs its reduced cost rid of noise. In any other, a small reduced cost beside a penalty may be real. */
export function boundedIn({ lower, upper }: Pick<Columns, "lower" | "upper">): Uint8Array {
  return Uint8Array.from(lower, (bound, j) => Number(upper[j] - bound < Infinity));
}

/** costWeight × cost − matrixᵀ duals */
export function reducedCostsAt(
  { cost, matrix, isExact }: CostedMatrix,
  duals: Float64Array,
  costWeight: number,
): ReducedCosts {
  const { starts, rows, values } = matrix;
  const reducedCosts = new Float64Array(cost.length);
  const sizes = new Float64Array(cost.length);
  for (let j = 0; j < cost.length; j++) {
    let reduced = costWeight * cost[j];
    let size = Math.abs(reduced);
    for (let p = starts[j]; p < starts[j + 1]; p++) {
      const price = values[p] * duals[rows[p]];
      reduced -= price;
      size += Math.abs(price);
    }
    reducedCosts[j] = isExact?.[j] ? reduced : denoiseReducedCost(reduced, size);
    sizes[j] = size;
  }
  return { reducedCosts, sizes };
}

/** The least of reduced cost × x over lower ≤ x ≤ upper. */
export function leastProduct(reduced: number, lower: number, upper: number): number {
  const end = reduced > 0 ? lower : upper;
  return reduced === 0 || end === 0 ? 0 : reduced * end;
}

/** The least of costWeight × costᵀx + dualsᵀ (r − matrix x), with x and r each within its bounds: a lower bound. */
export function lagrangian(problem: Relaxable, duals: Float64Array, costWeight: number): number {
  const { lower, upper, rowLower, rowUpper } = problem;
  let bound = 0;
  duals.forEach((dual, row) => (bound += leastProduct(dual, rowLower[row], rowUpper[row])));
  reducedCostsAt(problem, duals, costWeight).reducedCosts.forEach(
    (reduced, j) => (bound += leastProduct(reduced, lower[j], upper[j])),
  );
  return bound;
}
