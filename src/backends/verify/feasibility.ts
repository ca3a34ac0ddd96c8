import { productsAt } from "../../model/algebra/quadratic.js";
import type { Problem } from "../../model/problem.js";
import { accurateProduct, type Sums } from "../../numeric/compensated.js";
import { noiseLevel } from "../../numeric/sizes.js";
import { clamp, maxNorm } from "../../numeric/vectors.js";
import { inCaseOf, namesInCase } from "../../model/logic/cases.js";
import { BY_INDEX, type Names, roughly } from "./names.js";
import { allowance, finestEntries, leastSize, TOLERANCES } from "./tolerances.js";

export type RowSystem = Pick<Problem, "matrix" | "rowLower" | "rowUpper" | "quadratics">;

export interface FeasibilityOptions {
  readonly names?: Names;
  /** In place of both the absolute and the primal tolerance. */
  readonly tolerance?: number;
  /** For a point that is no answer yet: a solver's noise is excused up to the tolerance, at the size of the point. */
  readonly allowsNoise?: boolean;
}

/** Why the point is not feasible, or undefined if it is. Integrality and logic count. */
export function feasibilityFault(
  problem: Problem,
  values: Float64Array,
  { names = BY_INDEX, tolerance, allowsNoise }: FeasibilityOptions = {},
): string | undefined {
  const { lower, upper, rowLower, rowUpper, matrix, integer } = problem;
  if (values.length !== lower.length || !values.every(Number.isFinite)) return "some values are missing or not finite";
  const fractional = integer ? values.findIndex((value, j) => integer[j] === 1 && !Number.isInteger(value)) : -1;
  if (fractional >= 0) return `variable ${names.column(fractional)} is fractional`;
  if (problem.logic) {
    const options = { names: namesInCase(problem, values, names), tolerance, allowsNoise };
    return feasibilityFault(inCaseOf(problem, values), values, options);
  }

  const share = tolerance ?? TOLERANCES.primal;
  const roundOff = (allowsNoise ? share : TOLERANCES.roundOff) * pointSize(problem, values);
  const allowed = (terms: number, finest: number): number =>
    allowance(share, terms, roundOff * finest, tolerance) + TOLERANCES.rounding * terms;
  for (let j = 0; j < values.length; j++) {
    const excess = Math.max(lower[j] - values[j], values[j] - upper[j]);
    if (excess > 0 && excess > allowed(Math.abs(values[j]), 1)) {
      return `variable ${names.column(j)} is outside its bounds by ${roughly(excess)}`;
    }
  }
  const { violations, terms } = rowViolations(problem, values);
  const finest = finestEntries(matrix, "rows");
  // A right-hand side such as 0.1 + 0.2 − 0.3 was meant to be zero.
  const negligible = Math.max(noiseLevel(rowLower), noiseLevel(rowUpper));
  let worst = -1;
  violations.forEach((excess, i) => {
    if (excess === 0) return;
    const slip = Math.max(0, ...[rowLower[i], -rowUpper[i]].filter((side) => side <= negligible));
    if (!(excess <= allowed(terms[i], finest[i]) + slip) && !(excess <= violations[worst])) worst = i;
  });
  return worst < 0 ? undefined : `constraint ${names.row(worst)} is violated by ${roughly(violations[worst])}`;
}

/** The left side of each row at a point, with any quadratic part. */
export function rowActivity({ matrix, quadratics = [] }: RowSystem, values: Float64Array): Sums {
  const activity = accurateProduct(matrix, values);
  for (const { row, products } of quadratics) {
    const { value, spread } = productsAt(products, values);
    activity.add(row, value);
    activity.sizes[row] += spread - Math.abs(value);
  }
  return activity;
}

/** For each row: how far the point is outside its bounds, and the total size of its terms. */
export function rowViolations(
  rows: RowSystem,
  values: Float64Array,
): { violations: Float64Array; terms: Float64Array } {
  const { rowLower, rowUpper } = rows;
  const activity = rowActivity(rows, values);
  const violations = rowLower.map((bound, i) => Math.max(0, -activity.minus(i, bound), activity.minus(i, rowUpper[i])));
  return { violations, terms: activity.sizes };
}

/** The largest value. A point at the origin has no size of its own, so it is at least the problem's least bound. */
export function pointSize({ lower, upper, rowLower, rowUpper }: Problem, values: Float64Array): number {
  return Math.max(maxNorm(values), Math.min(1, leastSize(lower, upper, rowLower, rowUpper) ?? 1));
}

/** The continuous problem that is left once the integer variables have these values, and the logic its case. */
export function withIntegersFixed(original: Problem, values: Float64Array): Problem {
  const problem = inCaseOf(original, values);
  const { lower, upper, integer } = problem;
  if (!integer) return problem;
  // A value outside the bounds of its case makes them cross.
  return {
    ...problem,
    lower: lower.map((bound, j) => (integer[j] ? Math.max(bound, values[j]) : bound)),
    upper: upper.map((bound, j) => (integer[j] ? Math.min(bound, values[j]) : bound)),
    integer: undefined,
  };
}

/** Integers rounded and bounds enforced exactly, before a check, so that what is verified is what is reported. */
export function tidy({ lower, upper, integer }: Problem, values: Float64Array): Float64Array {
  // Adding 0 turns −0 into 0.
  return values.map((value, j) => clamp(integer?.[j] ? Math.round(value) : value, lower[j], upper[j]) + 0);
}
