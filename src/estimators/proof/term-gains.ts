// Takes a term and the multipliers t, and gives the reduced cost of a step or hinge at each value of its column. See
// "Terms" in docs/internals/algorithm.md.
import { levelHeights, type ShapedTerm, sumByLevel } from "../problem/term.js";

/*
 * A monotone function is a constant plus steps, and a convex or concave one a constant plus hinges, with weights ≥ 0.
 * Scaled to rise by 1 across the data, these rays have weights that add up to the function's total variation. So the
 * dual (4) asks only that no ray has a positive product with t, and cumulative sums give all those products at once.
 */

/** For each level, the largest product with t of a ray that steps or bends there. The first level has no step. */
export function termGains(term: ShapedTerm, multipliers: Float64Array): Float64Array {
  const { levels, curvature, direction } = term;
  const sums = sumByLevel(term, multipliers);
  const last = levels.length - 1;
  const gains = new Float64Array(levels.length).fill(-Infinity);
  // Hinges that open to the right go in the direction of the curvature, and those to the left against it.
  if (direction !== -curvature) {
    for (let j = last - 1, tail = 0, hinge = 0; j >= 0; j--) {
      tail += sums[j + 1];
      hinge += tail * (levels[j + 1] - levels[j]);
      if (curvature === 0) gains[j + 1] = direction * tail;
      else gains[j] = (curvature * hinge) / (levels[last] - levels[j]);
    }
  }
  if (curvature !== 0 && direction !== curvature) {
    for (let j = 1, head = 0, hinge = 0; j <= last; j++) {
      head += sums[j - 1];
      hinge += head * (levels[j] - levels[j - 1]);
      gains[j] = Math.max(gains[j], (curvature * hinge) / (levels[j] - levels[0]));
    }
  }
  return gains;
}

/** By how much t misses a term's constraints. */
export function termViolation(term: ShapedTerm, multipliers: Float64Array): number {
  const gains = termGains(term, multipliers);
  let most = 0;
  for (let j = 0; j < gains.length; j++) most = Math.max(most, gains[j]);
  return most;
}

export function totalVariation(term: ShapedTerm, coefficients: Float64Array): number {
  const heights = levelHeights(term, coefficients);
  let variation = 0;
  for (let j = 1; j < heights.length; j++) variation += Math.abs(heights[j] - heights[j - 1]);
  return variation;
}
