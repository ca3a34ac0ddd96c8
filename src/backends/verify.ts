import { senseSign } from "../model/objective.js";
import type { Problem } from "../model/problem.js";
import { forEachEntry, multiply, multiplyTransposed, type SparseMatrix } from "../model/sparse.js";
import { clamp, dot, filled, maxNorm } from "../model/vectors.js";

/** The largest violation accepted, relative to the size of the terms that make it up. */
export const TOLERANCE = 1e-6;
/** A reduced cost this small, relative to its terms, is rounding and is not multiplied by a distant bound. */
const NOISE = 1e-9;
/** Where the objective's terms cancel, the gap is measured against this share of their total size. */
const CANCELLATION_SHARE = 1e-3;

export function objectiveValue({ offset, cost, hessian }: Problem, values: Float64Array): number {
  return offset + dot(cost, values) + (hessian ? dot(values, multiply(hessian, values)) / 2 : 0);
}

/** cost + hessian x − matrixᵀ duals: the change of the objective per unit of each variable's active bound. */
export function reducedCosts(problem: Problem, values: Float64Array, duals: Float64Array): Float64Array {
  const curvature = problem.hessian && multiply(problem.hessian, values);
  return multiplyTransposed(problem.matrix, duals).map((price, j) => problem.cost[j] + (curvature?.[j] ?? 0) - price);
}

/** Why the point is not feasible, or undefined if it is. */
export function feasibilityFault(problem: Problem, values: Float64Array, tolerance = TOLERANCE): string | undefined {
  const { lower, upper, rowLower, rowUpper, matrix, integer } = problem;
  if (values.length !== lower.length || !values.every(Number.isFinite)) return "some values are missing or not finite";
  const rowUnits = coefficientUnits(matrix);
  const unit = valueUnit(problem, values, rowUnits);
  for (let j = 0; j < values.length; j++) {
    const excess = Math.max(lower[j] - values[j], values[j] - upper[j]);
    if (excess > tolerance * (Math.abs(values[j]) + unit)) return `variable ${j} is outside its bounds by ${excess}`;
    if (integer?.[j] && Math.abs(values[j] - Math.round(values[j])) > tolerance) return `variable ${j} is fractional`;
  }
  const activity = multiply(matrix, values);
  const sizes = rowUnits.map((rowUnit) => rowUnit * unit);
  forEachEntry(matrix, (i, j, entry) => (sizes[i] += Math.abs(entry * values[j])));
  for (let i = 0; i < activity.length; i++) {
    const excess = Math.max(rowLower[i] - activity[i], activity[i] - rowUpper[i]);
    if (!(excess <= tolerance * sizes[i])) return `constraint ${i} is violated by ${excess}`;
  }
  return undefined;
}

/**
 * Why the point and duals do not prove each other optimal, or undefined if they do: the point is feasible, each
 * multiplier presses on a bound that exists, and the duality gap Σ |multiplier| × distance to that bound is small.
 * Without duals, as for a MILP, only feasibility can be checked.
 */
export function optimalityFault(
  problem: Problem,
  values: Float64Array,
  duals: Float64Array | undefined,
  absoluteGap = 0,
): string | undefined {
  const fault = feasibilityFault(problem, values);
  if (fault || !duals) return fault;
  const { cost, lower, upper, rowLower, rowUpper, matrix, hessian } = problem;
  if (duals.length !== rowLower.length || !duals.every(Number.isFinite)) return "some duals are missing or not finite";
  const sign = senseSign(problem.sense);
  const prices = admissibleDuals(problem, duals);
  const activity = multiply(matrix, values);
  let gap = 0;
  prices.forEach((price, i) => {
    if (price !== 0) gap += Math.abs(price * (activity[i] - (sign * price > 0 ? rowLower[i] : rowUpper[i])));
  });

  const unit = valueUnit(problem, values, coefficientUnits(matrix));
  const costUnit = sizeNearestOne([...cost, ...(hessian?.values ?? []).map((entry) => entry * unit)]);
  const gradientSizes = cost.map(Math.abs);
  if (hessian) forEachEntry(hessian, (i, j, entry) => (gradientSizes[i] += Math.abs(entry * values[j])));
  const reduced = reducedCosts(problem, values, prices);
  for (let j = 0; j < cost.length; j++) {
    let [size, largest] = [gradientSizes[j], 0];
    for (let p = matrix.starts[j]; p < matrix.starts[j + 1]; p++) {
      size += Math.abs(matrix.values[p] * prices[matrix.rows[p]]);
      largest = Math.max(largest, Math.abs(matrix.values[p]));
    }
    size += costUnit * Math.min(1, largest || 1);
    const pressure = Math.abs(reduced[j]);
    const distance = Math.abs(values[j] - (sign * reduced[j] > 0 ? lower[j] : upper[j]));
    if (distance === Infinity && pressure > TOLERANCE * size) {
      return `variable ${j} could still improve the objective at the rate ${pressure}`;
    }
    const isExcused = distance === Infinity || pressure <= NOISE * size;
    gap += pressure * (isExcused ? Math.min(distance, Math.abs(values[j])) : distance);
  }

  const objective = objectiveValue(problem, values);
  const scale =
    Math.min(Math.abs(objective), Math.abs(objective - problem.offset)) +
    CANCELLATION_SHARE * dot(gradientSizes, values.map(Math.abs)) +
    costUnit * unit;
  return gap <= TOLERANCE * scale + absoluteGap ? undefined : `the duality gap is ${gap}`;
}

/** The duals, with zero for each one that presses on a bound its row does not have. */
export function admissibleDuals({ sense, rowLower, rowUpper }: Problem, duals: Float64Array): Float64Array {
  return duals.map(
    (dual, i) => (Math.abs(senseSign(sense) * dual > 0 ? rowLower[i] : rowUpper[i]) === Infinity ? 0 : dual) + 0,
  );
}

/**
 * The size below which a value counts as zero, once multiplied by a tolerance. It is 1, unless the point and
 * some bound are both smaller: a fixed floor would accept any answer to a problem stated in tiny units.
 */
function valueUnit(problem: Problem, values: Float64Array, rowUnits: Float64Array): number {
  let smallest = 1;
  const note = (size: number): void => {
    if (size !== 0) smallest = Math.min(smallest, Math.abs(size));
  };
  for (const bounds of [problem.lower, problem.upper]) bounds.forEach(note);
  for (const bounds of [problem.rowLower, problem.rowUpper]) bounds.forEach((bound, i) => note(bound / rowUnits[i]));
  return clamp(maxNorm(values), smallest, 1);
}

/** For each row, the size nearest 1 within the range of its coefficients, so that a big-M excuses nothing. */
function coefficientUnits(matrix: SparseMatrix): Float64Array {
  const [least, most] = [filled(matrix.rowCount, Infinity), filled(matrix.rowCount, 0)];
  forEachEntry(matrix, (i, _, entry) => {
    least[i] = Math.min(least[i], Math.abs(entry));
    most[i] = Math.max(most[i], Math.abs(entry));
  });
  return most.map((largest, i) => (largest === 0 ? 1 : clamp(1, least[i], largest)));
}

function sizeNearestOne(numbers: readonly number[]): number {
  const sizes = Float64Array.from(numbers, Math.abs).filter((size) => size > 0);
  return sizes.length === 0
    ? 1
    : clamp(
        1,
        sizes.reduce((a, b) => Math.min(a, b)),
        maxNorm(sizes),
      );
}
