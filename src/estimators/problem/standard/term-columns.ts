import type { Matrix } from "../../../numeric/dense.js";
import { total } from "../../../numeric/vectors.js";
import { curveHeight, type KnotCurve } from "../curve.js";
import type { TermData } from "../term.js";
import type { TermColumn } from "../term-shape.js";

export interface RestoredTerm extends Omit<TermColumn, "index"> {
  readonly knots: number[];
  readonly heights: number[];
}

/** Returns a column, and leaves zeros in its place. */
export function takeColumn({ width, values }: Matrix, column: number): Float64Array {
  const taken = new Float64Array(values.length / width);
  for (let i = 0; i < taken.length; i++) {
    taken[i] = values[i * width + column];
    values[i * width + column] = 0;
  }
  return taken;
}

/** A term in the units of y, less its weighted mean over the rows. Without a curve it is level across its column. */
export function restoreTerm(
  term: TermData,
  found: KnotCurve | undefined,
  weights: Float64Array,
  yUnit: number,
): Pick<RestoredTerm, "knots" | "heights"> & { mean: number } {
  const curve = found ?? levelCurve(term);
  let sum = 0;
  for (let i = 0; i < weights.length; i++) sum += weights[i] * curveHeight(curve, term, term.z[i]);
  const mean = sum / total(weights);
  // Adding 0 turns −0 into 0.
  const heights = Array.from(curve.heights, (height) => yUnit * (height - mean) + 0);
  return { knots: Array.from(curve.knots), heights, mean: yUnit * mean };
}

function levelCurve({ z }: TermData): KnotCurve {
  const knots = [...new Set([z.reduce((a, b) => Math.min(a, b)), z.reduce((a, b) => Math.max(a, b))])];
  return { knots, heights: knots.map(() => 0) };
}
