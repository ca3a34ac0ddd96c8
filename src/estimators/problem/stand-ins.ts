import { directionsByColumn, type ShapeOptions } from "./shape.js";
import { type AnyTermShape, termColumns, type TermOptions } from "./term-shape.js";

/** The options with a term in the place of each of f's columns, in the shape that f has along it. */
export function withStandIns<Options extends ShapeOptions & TermOptions>(
  options: Options,
  columns: readonly string[],
): Options {
  const { shape = "convex" } = options;
  const directions = directionsByColumn(options, columns);
  const own = new Map(termColumns(options, columns).map((term) => [term.column, term.shape]));
  const along = (direction?: "increasing" | "decreasing"): AnyTermShape =>
    direction ? `${shape}-${direction}` : shape;
  const terms = Object.fromEntries(columns.map((name) => [name, own.get(name) ?? along(directions.get(name))]));
  return { ...options, shape: undefined, monotone: undefined, maxSlope: undefined, terms };
}
