import { gather } from "../../numeric/vectors.js";
import { curveHeight, knotBefore, type KnotCurve } from "./curve.js";
import type { TermSigns } from "./term-shape.js";

/** A column whose function has a shape of its own. Nothing depends on its units, so it stays in those of the data. */
export interface TermData extends TermSigns {
  /** Its value for each observation. */
  readonly z: Float64Array;
  /** The term of one group covers only that group's observations, from this one on. `z` starts there. */
  readonly first?: number;
}

/**
 * A term is a linear term for each distinct value of its column, with constraints on those coefficients. So its heights
 * at these levels follow β in a fit's vector of coefficients.
 */
export interface ShapedTerm extends TermData {
  /** Increasing. */
  readonly levels: Float64Array;
  /** The level of each observation. */
  readonly level: Int32Array;
  /** The place of its first height among the coefficients. */
  readonly offset: number;
}

/** Finds the levels of each column, and their places after `linearCount` coefficients. */
export function levelTerms(columns: readonly TermData[], linearCount: number): ShapedTerm[] {
  let end = linearCount;
  return columns.map(({ curvature, direction, z }) => {
    const levels = distinctValues(z);
    const level = new Int32Array(z.length);
    for (let i = 0; i < z.length; i++) level[i] = knotBefore(levels, z[i]);
    end += levels.length;
    return { curvature, direction, z, levels, level, offset: end - levels.length };
  });
}

export function distinctValues(z: Float64Array): Float64Array {
  const sorted = z.slice().sort();
  let count = 0;
  for (let i = 0; i < sorted.length; i++) if (i === 0 || sorted[i] > sorted[count - 1]) sorted[count++] = sorted[i];
  return sorted.slice(0, count);
}

export function selectTermRows(columns: readonly TermData[], rows: ArrayLike<number>): TermData[] {
  return columns.map(({ curvature, direction, z }) => ({ curvature, direction, z: gather(z, rows) }));
}

/** A term's part of the coefficients, as a view. */
export function levelHeights({ offset, levels }: ShapedTerm, coefficients: Float64Array): Float64Array {
  return coefficients.subarray(offset, offset + levels.length);
}

/** Writes a curve's heights at a term's levels into the coefficients. */
export function setCurve(term: ShapedTerm, curve: KnotCurve, coefficients: Float64Array): void {
  const { levels, offset } = term;
  for (let j = 0; j < levels.length; j++) coefficients[offset + j] = curveHeight(curve, term, levels[j]);
}

export function sumByLevel({ levels, level, first = 0 }: ShapedTerm, values: Float64Array): Float64Array {
  const sums = new Float64Array(levels.length);
  for (let i = 0; i < level.length; i++) sums[level[i]] += values[first + i];
  return sums;
}

/** Takes the terms' heights from the residuals, in place. */
export function subtractTerms(
  residuals: Float64Array,
  terms: readonly ShapedTerm[],
  coefficients: ArrayLike<number>,
): Float64Array {
  for (const { level, offset, first = 0 } of terms) {
    for (let i = 0; i < level.length; i++) residuals[first + i] -= coefficients[offset + level[i]];
  }
  return residuals;
}

/** Takes one curve for each term from the residuals, in place. */
export function subtractCurves(
  residuals: Float64Array,
  terms: readonly TermData[],
  curves: readonly KnotCurve[],
): Float64Array {
  terms.forEach((term, k) => {
    const { z, first = 0 } = term;
    for (let i = 0; i < z.length; i++) residuals[first + i] -= curveHeight(curves[k], term, z[i]);
  });
  return residuals;
}
