import * as t from "io-ts";
import { InputError } from "../../errors.js";
import { keyOf } from "../../schema/codecs.js";
import { option } from "../../schema/mentions.js";
import { copied } from "../../schema/options.js";

/** The signs of a term's second and first differences: 1, −1, or 0 where they are free. */
export interface TermSigns {
  readonly curvature: number;
  readonly direction: number;
}

const signs = (curvature: number, direction: number): TermSigns => ({ curvature, direction });

export const TERM_SIGNS = {
  increasing: signs(0, 1),
  decreasing: signs(0, -1),
  convex: signs(1, 0),
  concave: signs(-1, 0),
  "convex-increasing": signs(1, 1),
  "convex-decreasing": signs(1, -1),
  "concave-increasing": signs(-1, 1),
  "concave-decreasing": signs(-1, -1),
  smooth: signs(0, 0),
};

export const TERM_SHAPE = keyOf(TERM_SIGNS);

/** A term's shape, or "smooth" for a tuned term that has none. */
export type AnyTermShape = t.TypeOf<typeof TERM_SHAPE>;

/** The shape of a function of one column: a direction, a curvature, or both. */
export type TermShape = Exclude<keyof typeof TERM_SIGNS, "smooth">;

export function isShapeless({ curvature, direction }: TermSigns): boolean {
  return curvature === 0 && direction === 0;
}

export function shapeWith({ curvature, direction }: TermSigns): AnyTermShape {
  const matches = (own: TermSigns): boolean => own.curvature === curvature && own.direction === direction;
  return TERM_SHAPE.choices.find((shape) => matches(TERM_SIGNS[shape])) ?? "smooth";
}

export const TERM_OPTIONS = t.partial({
  /** A shape by column name, or one for all columns of x. */
  terms: copied(
    t.union([TERM_SHAPE, t.readonly(t.record(t.string, TERM_SHAPE))], `${TERM_SHAPE.name}, for all columns or by name`),
  ),
});

export type TermOptions = t.TypeOf<typeof TERM_OPTIONS>;

/** A column of x that is a term. */
export interface TermColumn {
  readonly column: string;
  readonly index: number;
  readonly shape: AnyTermShape;
}

/** In the order of the columns. */
export function termColumns({ terms = {} }: TermOptions, columns: readonly string[]): TermColumn[] {
  if (typeof terms === "string") return columns.map((column, index) => ({ column, index, shape: terms }));
  const unknown = Object.keys(terms).find((name) => !columns.includes(name));
  if (unknown !== undefined) {
    throw new InputError(
      `${option("terms")} names ${JSON.stringify(unknown)}, which is not among the columns of x: ${columns.join(", ")}`,
    );
  }
  return columns.flatMap((column, index) =>
    Object.hasOwn(terms, column) ? { column, index, shape: terms[column] } : [],
  );
}

/** The places of the columns that are not terms, and so are the arguments of f. */
export function jointColumns(columns: readonly string[], terms: readonly Pick<TermColumn, "column">[] = []): number[] {
  return [...columns.keys()].filter((k) => terms.every(({ column }) => column !== columns[k]));
}
