import { maxNorm } from "../../../numeric/vectors.js";
import { type KnotCurve, shapedCurve } from "../../problem/curve.js";
import { levelHeights, type ShapedTerm, subtractCurves } from "../../problem/term.js";
import type { GapMeasure } from "../../proof/gap.js";

/** Heights between two knots miss their line by up to this share of the largest. */
const INTERPOLATION_ROUND_OFF = 16 * Number.EPSILON;

/** A curve through a term's heights at all its levels. */
export function curveThrough(term: ShapedTerm, coefficients: Float64Array): KnotCurve {
  const heights = levelHeights(term, coefficients);
  return shapedCurve({ knots: term.levels, heights }, term, INTERPOLATION_ROUND_OFF * maxNorm(heights));
}

/** The terms of a fit that has these residuals, with as few knots as the gap allows. */
export async function chooseCurves(
  terms: readonly ShapedTerm[],
  measure: GapMeasure,
  coefficients: Float64Array,
  residuals: Float64Array,
): Promise<KnotCurve[]> {
  if (terms.length === 0) return [];
  const exact = terms.map((term) => curveThrough(term, coefficients));
  const partial = residuals.slice();
  for (const { level, offset } of terms) {
    for (let i = 0; i < level.length; i++) partial[i] += coefficients[offset + level[i]];
  }
  const simplify = (distance: number): { curves: KnotCurve[]; residuals: Float64Array } => {
    const curves = exact.map((curve, k) => shapedCurve(curve, terms[k], distance));
    return { curves, residuals: subtractCurves(partial.slice(), terms, curves) };
  };
  return (await measure.simplifyWithinGap(residuals, simplify, "terms")).curves;
}
