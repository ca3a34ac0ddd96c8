import { InputError } from "../errors.js";
import type { Direction, EstimatorOptions } from "./options.js";

/** Every shape, described once: a curvature, and a box that holds the slopes. */
export interface Shape {
  /** +1 for convex and −1 for concave. */
  readonly sign: 1 | -1;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** A `maxSlope` of "auto" sets no bound here: cross-validation replaces it by numbers. */
export function describeShape({ shape, monotone, maxSlope }: EstimatorOptions, columns: readonly string[]): Shape {
  const directions = directionsByColumn(monotone, columns);
  if (typeof maxSlope === "object" && maxSlope.length !== columns.length) {
    throw new InputError(`maxSlope has ${maxSlope.length} bounds, but x has ${columns.length} columns`);
  }
  const size = (k: number): number =>
    typeof maxSlope === "object" ? maxSlope[k] : typeof maxSlope === "number" ? maxSlope : Infinity;
  return {
    sign: shape === "concave" ? -1 : 1,
    lower: Float64Array.from(columns, (name, k) => (directions.get(name) === "increasing" ? 0 : -size(k))),
    upper: Float64Array.from(columns, (name, k) => (directions.get(name) === "decreasing" ? 0 : size(k))),
  };
}

export function directionsByColumn(
  monotone: EstimatorOptions["monotone"],
  columns: readonly string[],
): Map<string, Direction> {
  if (typeof monotone === "string") return new Map(columns.map((name) => [name, monotone]));
  const unknown = Object.keys(monotone ?? {}).find((name) => !columns.includes(name));
  if (unknown !== undefined) {
    throw new InputError(`monotone names "${unknown}", which is not among the columns of x: ${columns.join(", ")}`);
  }
  return new Map(Object.entries(monotone ?? {}));
}

export function boundsSlopes({ lower, upper }: Shape): boolean {
  return lower.some(Number.isFinite) || upper.some(Number.isFinite);
}
