import type { Problem } from "../../model/problem.js";
import { accurateProduct } from "../../numeric/compensated.js";
import { selectColumns, transpose } from "../../numeric/sparse.js";
import { filled, gather, indicesWhere } from "../../numeric/vectors.js";
import { objectiveValue, reducedCosts } from "../verify/optimality.js";
import { TOLERANCES } from "../verify/tolerances.js";
import { asGiven, mapOutcome, type Reformulation } from "./reformulation.js";

/** The same problem with its variables measured from another origin, which must be whole where they are. */
export function shifted(original: Problem, origin: Float64Array): Reformulation {
  const activity = accurateProduct(original.matrix, origin);
  const moveSides = (bounds: Float64Array): Float64Array => bounds.map((bound, i) => 0 - activity.minus(i, bound));
  const moveBounds = (bounds: Float64Array): Float64Array => bounds.map((bound, j) => bound - origin[j]);
  return {
    problem: {
      ...original,
      offset: objectiveValue(original, origin),
      cost: reducedCosts(original, origin, filled(original.rowLower.length, 0)),
      lower: moveBounds(original.lower),
      upper: moveBounds(original.upper),
      rowLower: moveSides(original.rowLower),
      rowUpper: moveSides(original.rowUpper),
    },
    restore: (outcome) =>
      mapOutcome(
        outcome,
        (values) => values.map((value, j) => value + origin[j]),
        (duals) => duals,
      ),
    embed: moveBounds,
  };
}

/** A continuous problem without its fixed variables. That takes the big-M of a fixed switch out of the matrix. */
export function withoutFixedVariables(original: Problem): Reformulation {
  const { lower, upper } = original;
  const kept = indicesWhere(lower.length, (j) => lower[j] !== upper[j]);
  if (kept.length === lower.length) return asGiven(original);
  const origin = lower.map((bound, j) => (bound === upper[j] ? bound : 0));
  const { problem } = shifted(original, origin);
  const { sizes } = accurateProduct(original.matrix, origin);
  const denoise = (bounds: Float64Array): Float64Array =>
    bounds.map((bound, i) => (Math.abs(bound) <= (TOLERANCES.rounding / 2) * sizes[i] ? 0 : bound));
  const hessian = problem.hessian && selectColumns(transpose(selectColumns(problem.hessian, kept)), kept);
  const widen = (values: Float64Array): Float64Array => {
    const all = origin.slice();
    kept.forEach((j, k) => (all[j] = values[k]));
    return all;
  };
  return {
    problem: {
      ...problem,
      cost: gather(problem.cost, kept),
      lower: gather(lower, kept),
      upper: gather(upper, kept),
      rowLower: denoise(problem.rowLower),
      rowUpper: denoise(problem.rowUpper),
      matrix: selectColumns(problem.matrix, kept),
      hessian: hessian?.values.length ? hessian : undefined,
    },
    restore: (outcome) => mapOutcome(outcome, widen, (duals) => duals),
  };
}
