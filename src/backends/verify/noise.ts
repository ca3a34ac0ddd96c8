import { senseSign } from "../../model/algebra/objective.js";
import type { Problem } from "../../model/problem.js";
import { forEachEntry, transpose } from "../../numeric/sparse.js";
import { filled, maxNorm } from "../../numeric/vectors.js";
import { feasibilityFault, type RowSystem, rowViolations, tidy } from "./feasibility.js";
import { admissibleDuals, optimalityFault, type OptimalityOptions, reducedCostSums } from "./optimality.js";
import { TOLERANCES } from "./tolerances.js";

/*
 * Where every term of a sum should be zero, a solver leaves noise that misses the sum by all of its size. Rather than
 * excuse that in the check, the noise is set to zero, and the answer is checked as it then stands.
 */

/** An entry below this share of the largest may be noise. */
const NOISE = 1e-8;
/** Zeros upset the neighbouring sums, which are cleaned in their turn. */
const PASSES = 20;

/** The tidied point, as it is or rid of noise, if there is one and it is feasible. */
export function feasiblePoint(
  problem: Problem,
  values: Float64Array | undefined,
  tolerance?: number,
): Float64Array | undefined {
  if (!values) return undefined;
  const holds = (point: Float64Array): boolean => !feasibilityFault(problem, point, { tolerance });
  const point = tidy(problem, values);
  if (holds(point)) return point;
  const cleaned = tidy(problem, withoutNoise(problem, point, tolerance ?? TOLERANCES.primal));
  return holds(cleaned) ? cleaned : undefined;
}

/** A solver's point and duals as they would be reported, rid of noise if need be, and why they are not optimal. */
export function checkOptimum(
  problem: Problem,
  point: Float64Array,
  prices: Float64Array,
  options?: OptimalityOptions,
): { values: Float64Array; duals: Float64Array; fault?: string } {
  const values = tidy(problem, point);
  const fault = optimalityFault(problem, values, prices, options);
  const hasDuals = prices.length === problem.rowLower.length && prices.every(Number.isFinite);
  const cleaned = fault && hasDuals ? feasiblePoint(problem, values) : undefined;
  if (!cleaned) return { values, duals: admissibleDuals(problem, prices), fault };
  const duals = cleanDuals(problem, cleaned, prices);
  return { values: cleaned, duals, fault: optimalityFault(problem, cleaned, duals, options) };
}

function cleanDuals(problem: Problem, values: Float64Array, duals: Float64Array): Float64Array {
  // The constraints of the dual: a reduced cost may not press on a bound that its variable lacks.
  const gradient = reducedCostSums(problem, values, filled(duals.length, 0));
  const slopes = gradient.toArray();
  const [below, above] = senseSign(problem.sense) > 0 ? [problem.lower, problem.upper] : [problem.upper, problem.lower];
  const rows = {
    matrix: transpose(problem.matrix),
    rowLower: slopes.map((slope, j) => (Number.isFinite(below[j]) ? -Infinity : slope)),
    rowUpper: slopes.map((slope, j) => (Number.isFinite(above[j]) ? Infinity : slope)),
  };
  // Where no constraint binds, even the largest dual is only the round-off of the gradient.
  const roundOff = TOLERANCES.roundOff * maxNorm(gradient.sizes);
  return withoutNoise(rows, admissibleDuals(problem, duals), TOLERANCES.dual, roundOff);
}

/** The vector with zeros for its tiny entries in the rows that it violates by more than this share of their terms. */
function withoutNoise(rows: RowSystem, vector: Float64Array, share: number, roundOff = 0): Float64Array {
  const noise = Math.max(NOISE * maxNorm(vector), roundOff);
  const cleaned = vector.slice();
  for (let pass = 0, hasChanged = true; pass < PASSES && hasChanged; pass++) {
    const { violations, terms } = rowViolations(rows, cleaned);
    hasChanged = false;
    forEachEntry(rows.matrix, (i, j) => {
      if (cleaned[j] === 0 || Math.abs(cleaned[j]) > noise || violations[i] <= share * terms[i]) return;
      cleaned[j] = 0;
      hasChanged = true;
    });
  }
  return cleaned;
}
