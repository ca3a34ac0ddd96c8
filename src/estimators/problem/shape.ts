import * as t from "io-ts";
import { InputError } from "../../errors.js";
import { nonnegative, oneOf } from "../../schema/codecs.js";
import { option } from "../../schema/mentions.js";
import { copied } from "../../schema/options.js";
import { jointColumns, termColumns, type TermOptions } from "./term-shape.js";

export const DIRECTION = oneOf("increasing", "decreasing");

export const SHAPE_OPTIONS = t.partial({
  /** Which way the function bends. Default "convex". */
  shape: oneOf("convex", "concave"),
  /** Returns to scale. "constant" makes every plane pass through the origin, so f(s x) = s f(x). Default "variable". */
  returns: oneOf("variable", "constant"),
  /** One direction for all columns of x, or a direction by column name. */
  monotone: copied(
    t.union(
      [DIRECTION, t.readonly(t.record(t.string, DIRECTION))],
      "increasing or decreasing, for all columns or by name",
    ),
  ),
  /**
   * A bound on the size of each partial slope, in the data's units: one number, or one for each predictor. "auto"
   * chooses by cross-validation, and the result's `maxSlope` then has the numbers.
   */
  maxSlope: copied(
    t.union(
      [nonnegative, t.readonlyArray(nonnegative), t.literal("auto")],
      "a number ≥ 0, one such number a column, or auto",
    ),
  ),
});

export type ShapeOptions = t.TypeOf<typeof SHAPE_OPTIONS>;
/** Which way a fitted function bends. */
export type Curvature = t.TypeOf<typeof SHAPE_OPTIONS.props.shape>;
/** Which way a fitted function goes along one column. */
export type Direction = t.TypeOf<typeof DIRECTION>;

/** Every shape, described once: a curvature, a box that holds the slopes, and whether there are intercepts. */
export interface Shape {
  /** +1 for convex and −1 for concave. */
  readonly sign: 1 | -1;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly throughOrigin?: boolean;
}

/** The factor that makes a function of this curvature convex. */
export const curvatureSign = (shape?: Curvature): 1 | -1 => (shape === "concave" ? -1 : 1);

/**
 * The shape of f, which sets no limits in the columns of terms. A `maxSlope` of "auto" sets none either:
 * cross-validation replaces it by numbers.
 */
export function describeShape(options: ShapeOptions & TermOptions, columns: readonly string[]): Shape {
  const { shape, returns, maxSlope } = options;
  const directions = directionsByColumn(options, columns);
  const joint = jointColumns(columns, termColumns(options, columns));
  if (typeof maxSlope === "object" && maxSlope.length !== joint.length) {
    const counted = `${joint.length} columns${joint.length < columns.length ? " besides the terms" : ""}`;
    throw new InputError(`${option("maxSlope")} has ${maxSlope.length} bounds, but x has ${counted}`);
  }
  const size = (k: number): number => {
    if (!joint.includes(k) || maxSlope === undefined || maxSlope === "auto") return Infinity;
    return typeof maxSlope === "number" ? maxSlope : maxSlope[joint.indexOf(k)];
  };
  return {
    sign: curvatureSign(shape),
    lower: Float64Array.from(columns, (name, k) => (directions.get(name) === "increasing" ? 0 : -size(k))),
    upper: Float64Array.from(columns, (name, k) => (directions.get(name) === "decreasing" ? 0 : size(k))),
    throughOrigin: returns === "constant",
  };
}

export function directionsByColumn(
  options: ShapeOptions & TermOptions,
  columns: readonly string[],
): Map<string, Direction> {
  const { monotone } = options;
  const terms = termColumns(options, columns);
  if (typeof monotone === "string") return new Map(jointColumns(columns, terms).map((k) => [columns[k], monotone]));
  const term = terms.map(({ column }) => column).find((name) => Object.hasOwn(monotone ?? {}, name));
  if (term !== undefined) {
    throw new InputError(
      `${option("monotone")} names ${JSON.stringify(term)}, which is a term; give its direction in ${option("terms")}`,
    );
  }
  const unknown = Object.keys(monotone ?? {}).find((name) => !columns.includes(name));
  if (unknown !== undefined) {
    throw new InputError(
      `${option("monotone")} names ${JSON.stringify(unknown)}, which is not among the columns of x: ${columns.join(", ")}`,
    );
  }
  return new Map(Object.entries(monotone ?? {}));
}

export function boundsSlopes({ lower, upper }: Shape): boolean {
  return lower.some(Number.isFinite) || upper.some(Number.isFinite);
}

/** The same shape, with each slope also held within a range. */
export function withSlopeRanges(shape: Shape, range: (axis: number) => readonly [number, number]): Shape {
  return {
    ...shape,
    lower: shape.lower.map((end, k) => Math.max(end, range(k)[0])),
    upper: shape.upper.map((end, k) => Math.min(end, range(k)[1])),
  };
}

/** The bounds on a plane's intercept and slopes, in that order. The intercept is free, or 0 under constant returns. */
export function planeBounds({ lower, upper, throughOrigin }: Shape): Pick<Shape, "lower" | "upper"> {
  return {
    lower: Float64Array.of(throughOrigin ? 0 : -Infinity, ...lower),
    upper: Float64Array.of(throughOrigin ? 0 : Infinity, ...upper),
  };
}
