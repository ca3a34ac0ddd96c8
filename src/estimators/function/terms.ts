import * as t from "io-ts";
import { numbers } from "../../schema/codecs.js";
import { record } from "../../schema/record.js";
import { curveHeight, slopeAt } from "../problem/curve.js";
import { TERM_SHAPE, TERM_SIGNS } from "../problem/term-shape.js";

export const FITTED_TERM = record(
  {
    /** The name of its column of x. */
    column: t.string,
    /** The shape that it was fitted with. */
    shape: TERM_SHAPE,
    /** Increasing values of the column, from the least in the data to the greatest. */
    knots: numbers,
    /** The term's value at each knot. Its weighted mean over the data is 0. */
    heights: numbers,
  },
  "a term",
);

/** A piecewise linear function of one column. */
export interface FittedTerm extends t.TypeOf<typeof FITTED_TERM> {}

export function termValue(term: FittedTerm, z: number): number {
  return curveHeight(term, TERM_SIGNS[term.shape], z);
}

/** To the right of z. */
export function termSlope(term: FittedTerm, z: number): number {
  return slopeAt(term, TERM_SIGNS[term.shape], z);
}

export function isBeyond({ knots }: FittedTerm, z: number): boolean {
  return z < knots[0] || z > knots[knots.length - 1];
}

/** The place of each term among the columns of x. */
export function termIndices({
  names,
  terms = [],
}: {
  readonly names: { readonly x: readonly string[] };
  readonly terms?: readonly FittedTerm[];
}): number[] {
  return terms.map(({ column }) => names.x.indexOf(column));
}
