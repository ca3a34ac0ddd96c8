import { senseSign } from "../../model/algebra/objective.js";
import type { Problem } from "../../model/problem.js";
import { Sums } from "../../numeric/compensated.js";
import { joinRows, transpose } from "../../numeric/sparse.js";
import { concat, filled } from "../../numeric/vectors.js";
import { pointsOfCone } from "./cone.js";
import type { Cone } from "./substitution.js";
import { TOLERANCES } from "./tolerances.js";

/*
 * The proofs that a problem has no optimum. Neither has a tolerance beyond rounding, since any other would take a
 * distant point for none, or a distant optimum for a ray.
 */

/**
 * These weights of the rows, rid of a solver's noise, if they are then a Farkas vector: they add the rows up to one that
 * no point within the bounds can meet. A positive weight takes a row's lower side.
 */
export function farkasVector(problem: Problem, weights: Float64Array): Float64Array | undefined {
  const { lower, upper, rowLower, rowUpper, matrix } = problem;
  const reach = (bounds: Float64Array, end: number): Float64Array => bounds.map((b) => (Number.isFinite(b) ? end : 0));
  // The sum may not rise with a variable that has no upper bound, nor fall with one that has no lower bound.
  const cone: Cone = {
    matrix: transpose(matrix),
    lower: reach(rowUpper, -Infinity),
    upper: reach(rowLower, Infinity),
    rowLower: reach(lower, -Infinity),
    rowUpper: reach(upper, Infinity),
  };
  for (const { point, product } of pointsOfCone(cone, weights)) {
    const shortfall = new Sums(1);
    point.forEach((weight, i) => weight !== 0 && shortfall.add(0, weight, weight > 0 ? rowLower[i] : rowUpper[i]));
    product.forEach((slope, j) => slope !== 0 && shortfall.add(0, -slope, slope > 0 ? upper[j] : lower[j]));
    if (shortfall.at(0) > TOLERANCES.certificate * shortfall.sizes[0]) return point;
  }
  return undefined;
}

/** This direction, rid of a solver's noise, if along it a point stays feasible and improves without end. */
export function improvingRay(problem: Problem, direction: Float64Array): Float64Array | undefined {
  for (const { point } of pointsOfCone(recessionCone(problem), direction)) {
    const gain = new Sums(1);
    point.forEach((step, j) => gain.add(0, -senseSign(problem.sense) * problem.cost[j], step));
    if (gain.at(0) > TOLERANCES.rayGain * gain.sizes[0]) return point;
  }
  return undefined;
}

/** The directions in which the feasible set has no end, with no entry beyond ±1. */
export function boxedCone(problem: Problem): Problem {
  const cone = recessionCone(problem);
  const { sense, cost } = problem;
  return { ...cone, sense, offset: 0, cost, lower: cone.lower.map(Math.sign), upper: cone.upper.map(Math.sign) };
}

/** Every finite bound moved to zero. A quadratic objective stays linear only along directions with hessian d = 0. */
function recessionCone({ lower, upper, rowLower, rowUpper, matrix, hessian }: Problem): Cone {
  const toZero = (bounds: Float64Array): Float64Array => bounds.map((bound) => (Number.isFinite(bound) ? 0 : bound));
  const flat = filled(hessian?.rowCount ?? 0, 0);
  return {
    lower: toZero(lower),
    upper: toZero(upper),
    rowLower: concat(toZero(rowLower), flat),
    rowUpper: concat(toZero(rowUpper), flat),
    matrix: hessian ? joinRows(matrix, hessian) : matrix,
  };
}
