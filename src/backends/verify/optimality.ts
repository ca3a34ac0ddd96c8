import { senseSign } from "../../model/algebra/objective.js";
import type { Problem } from "../../model/problem.js";
import { accurateProduct, Sums } from "../../numeric/compensated.js";
import { maxNorm } from "../../numeric/vectors.js";
import { feasibilityFault, pointSize } from "./feasibility.js";
import { BY_INDEX, type Names, roughly } from "./names.js";
import { allowance, finestEntries, leastSize, TOLERANCES } from "./tolerances.js";

export interface OptimalityOptions {
  readonly names?: Names;
  /** A gap that the caller allows beside the tolerance. */
  readonly absoluteGap?: number;
}

export function objectiveValue({ offset, cost, hessian }: Problem, values: Float64Array): number {
  const total = new Sums(1);
  total.add(0, offset);
  values.forEach((value, j) => total.add(0, cost[j], value));
  if (!hessian) return total.at(0);
  const curvature = accurateProduct(hessian, values);
  values.forEach((value, j) => {
    const rounded = curvature.at(j);
    total.add(0, value / 2, rounded);
    total.add(0, value / 2, curvature.minus(j, rounded));
  });
  return total.at(0);
}

/** cost + hessian x − matrixᵀ duals: the change of the objective per unit of each variable's active bound. */
export function reducedCosts(problem: Problem, values: Float64Array, duals: Float64Array): Float64Array {
  return reducedCostSums(problem, values, duals).toArray();
}

export function reducedCostSums({ cost, hessian, matrix }: Problem, values: Float64Array, duals: Float64Array): Sums {
  const rates = new Sums(cost.length).addTransposedProduct(matrix, duals, -1);
  cost.forEach((entry, j) => rates.add(j, entry));
  return hessian ? rates.addProduct(hessian, values) : rates;
}

/** The duals, with zero for each one that presses on a bound its row does not have. */
export function admissibleDuals({ sense, rowLower, rowUpper }: Problem, duals: Float64Array): Float64Array {
  const sign = senseSign(sense);
  return duals.map((dual, i) =>
    dual !== 0 && Number.isFinite(sign * dual > 0 ? rowLower[i] : rowUpper[i]) ? dual : 0,
  );
}

/**
 * Why the point and duals do not prove each other optimal, or undefined if they do. The objective can be no further
 * from its optimum than the gap: Σ |multiplier| × the distance to the bound that it presses on.
 */
export function optimalityFault(
  problem: Problem,
  values: Float64Array,
  duals: Float64Array | undefined,
  { names = BY_INDEX, absoluteGap = 0 }: OptimalityOptions = {},
): string | undefined {
  const infeasibility = feasibilityFault(problem, values, { names });
  if (infeasibility) return infeasibility;
  if (duals?.length !== problem.rowLower.length || !duals.every(Number.isFinite)) {
    return "some duals are missing or not finite";
  }
  const { lower, upper, matrix, hessian } = problem;
  const sign = senseSign(problem.sense);
  const prices = admissibleDuals(problem, duals);
  const activity = accurateProduct(matrix, values);
  const rates = reducedCostSums(problem, values, prices);
  const size = pointSize(problem, values);
  const slope = leastSlope(problem, size);
  const [largestPrice, finest] = [maxNorm(prices), finestEntries(matrix, "columns")];
  const share = hessian ? TOLERANCES.quadraticDual : TOLERANCES.dual;

  let { gap, terms } = rowGap(problem, activity, prices);
  for (let j = 0; j < values.length; j++) {
    terms += Math.abs(values[j]) * rates.sizes[j];
    const pressure = Math.abs(rates.at(j));
    const distance = Math.abs(values[j] - (sign * rates.at(j) > 0 ? lower[j] : upper[j]));
    if (pressure === 0 || distance === 0) continue;
    const rounding = TOLERANCES.rounding * rates.sizes[j];
    const roundOff = TOLERANCES.roundOff * Math.max(largestPrice * finest[j], slope);
    if (pressure <= allowance(share, rates.sizes[j], roundOff) + rounding) {
      // Noise is not followed to a far bound, but still counts over the distance that the variable might well move.
      const move = Math.max(Math.min(1, reach(problem, activity, j)), pressure > rounding ? Math.abs(values[j]) : 0);
      gap += pressure * Math.min(distance, move);
    } else if (distance < Infinity) gap += pressure * distance;
    else return `variable ${names.column(j)} could still improve the objective at the rate ${roughly(pressure)}`;
  }
  const { net, rounding } = objectiveSize(problem, values);
  // Only an objective that is itself round-off is excused by that.
  const roundOff = TOLERANCES.roundOff * size * slope;
  const nearZero = allowance(TOLERANCES.cancelledGap, terms, net <= roundOff ? roundOff : 0);
  const allowed = Math.max(TOLERANCES.gap * net, nearZero) + rounding + absoluteGap;
  return gap <= allowed ? undefined : `the duality gap is ${roughly(gap)}`;
}

/** How far from the objective at this point of a MILP another value may be, and still count as the same. */
export function objectiveTolerance(problem: Problem, values: Float64Array): number {
  const { net, rounding } = objectiveSize(problem, values);
  const size = pointSize(problem, values);
  // An objective of zero is measured against the least that one variable can add to it.
  const least = leastSize(problem.cost.map((cost, j) => (problem.integer?.[j] ? cost : cost * size))) ?? 1;
  return TOLERANCES.gap * Math.max(net, Math.min(1, least)) + rounding;
}

/** The objective with or without its constant, whichever is smaller, and what rounding the point can add to it. */
function objectiveSize(problem: Problem, values: Float64Array): { net: number; rounding: number } {
  const objective = objectiveValue(problem, values);
  const terms = values.reduce((total, value, j) => total + Math.abs(problem.cost[j] * value), 0);
  const net = Math.min(Math.abs(objective), Math.abs(objective - problem.offset));
  return { net, rounding: TOLERANCES.rounding * terms };
}

/** The rows' part of the gap. What rounding leaves of a binding row keeps its sign: under large duals it cancels. */
function rowGap(
  { sense, rowLower, rowUpper }: Problem,
  activity: Sums,
  prices: Float64Array,
): { gap: number; terms: number } {
  let [gap, rounding, terms] = [0, 0, 0];
  prices.forEach((price, i) => {
    if (price === 0) return;
    const side = senseSign(sense) * price > 0 ? rowLower[i] : rowUpper[i];
    const slack = activity.minus(i, side);
    if (Math.abs(slack) <= TOLERANCES.rounding * activity.sizes[i]) rounding += price * slack;
    else gap += Math.abs(price * slack);
    terms += Math.abs(price * side);
  });
  return { gap: gap + Math.abs(rounding), terms };
}

/** The objective's gentlest slope for values of this size, or 1 if it is constant. */
function leastSlope({ cost, hessian }: Problem, size: number): number {
  return leastSize(cost, [size * (leastSize(hessian?.values ?? []) ?? 0)]) ?? 1;
}

/** The move of a variable that would match the terms of any row that it is in. */
function reach({ matrix }: Problem, activity: Sums, column: number): number {
  let most = 0;
  for (let p = matrix.starts[column]; p < matrix.starts[column + 1]; p++) {
    most = Math.max(most, activity.sizes[matrix.rows[p]] / Math.abs(matrix.values[p]) || 0);
  }
  return most;
}
