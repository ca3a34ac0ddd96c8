// Takes the rows of a matrix, and gives coordinates for them: standardized columns, or whitened principal components,
// which leave out the directions in which the rows do not vary.
import { type Matrix, rowOf } from "../../../numeric/dense.js";
import { addConstant, clamp, dot, maxNorm, rescale, total } from "../../../numeric/vectors.js";
import { winsorizeRows } from "./far-rows.js";
import { orthogonalize } from "./orthogonalize.js";

/** A direction in which standardized columns spread less than this is round-off in collinear data. */
const RANK_TOLERANCE = 1e-9;
/** Rotations leave round-off of up to this size. */
const ROTATION_ROUND_OFF = 1e-14;
/** Rows that spread less than this along an axis would come near the tolerances of the pricing. */
const LEAST_SPREAD = 1e-5;

/** New coordinates for the rows of a matrix, each with mean 0 and variance 1 but for any far rows. */
export interface Axes {
  readonly center: Float64Array;
  /** Coordinate k of a row is directions[k] · (row − center). */
  readonly directions: readonly Float64Array[];
  /** The standard deviation along each axis, in units of the standardized columns. */
  readonly spreads: readonly number[];
  /** Each coordinate of all rows. */
  readonly coordinates: readonly Float64Array[];
  readonly hasFarRows?: boolean;
}

/**
 * The columns' own axes, or their principal ones. Far rows do not set the units: they would squeeze the others
 * together until a real dimension passed for round-off. `keepsOrigin` leaves the center at zero; the mean
 * square of each coordinate is then 1, and the axes span the rows and the origin.
 */
export function findAxes(matrix: Matrix, count: number, kind: "columns" | "principal", keepsOrigin = false): Axes {
  const { matrix: winsorized, moved } = winsorizeRows(matrix, count, keepsOrigin);
  const axes = (kind === "columns" ? standardAxes : principalAxes)(winsorized, count, keepsOrigin);
  for (const row of moved) {
    const offset = rowOf(matrix, row).map((value, k) => value - axes.center[k]);
    axes.directions.forEach((direction, k) => (axes.coordinates[k][row] = dot(direction, offset)));
  }
  return { ...axes, hasFarRows: moved.length > 0 };
}

/** Standardizes the columns and leaves out the constant ones. */
export function standardAxes({ width, values }: Matrix, count: number, keepsOrigin = false): Axes {
  const center = new Float64Array(width);
  const directions: Float64Array[] = [];
  const coordinates: Float64Array[] = [];
  for (let k = 0; k < width; k++) {
    // Summing offsets from the first value keeps a constant column exactly constant.
    let offset = 0;
    for (let i = 0; i < count; i++) offset += values[i * width + k] - values[k];
    center[k] = keepsOrigin ? 0 : values[k] + offset / count;
    const column = new Float64Array(count);
    for (let i = 0; i < count; i++) column[i] = values[i * width + k] - center[k];
    const direction = new Float64Array(width);
    direction[k] = 1;
    if (normalize(column, direction) === 0) continue;
    directions.push(direction);
    coordinates.push(column);
  }
  return { center, directions, coordinates, spreads: directions.map(() => 1) };
}

/** Rescales each axis, in place, to the geometric mean of its spreads with and without the far rows. */
export function shrinkStretchedAxes(axes: Axes): Axes {
  axes.coordinates.forEach((column, k) => {
    const factor = Math.max(LEAST_SPREAD, (dot(column, column) / column.length) ** -0.25);
    for (const vector of [column, axes.directions[k]]) rescale(vector, factor);
  });
  return axes;
}

/** Axes with the same span that are uncorrelated and of unit variance over all rows, the far ones included. */
export function whitened(axes: Axes): Axes {
  return { ...axes, spreads: decorrelate(axes, RANK_TOLERANCE) };
}

/** Uncorrelated coordinates on the affine hull of the rows. */
export function principalAxes(matrix: Matrix, count: number, keepsOrigin = false): Axes {
  const axes = standardAxes(matrix, count, keepsOrigin);
  const { center, directions, coordinates } = axes;
  // Seen from a distant origin, the rows differ by little of their size.
  const tolerance = keepsOrigin
    ? clamp(RANK_TOLERANCE * widestRange(coordinates), ROTATION_ROUND_OFF, RANK_TOLERANCE)
    : RANK_TOLERANCE;
  // Far from zero, round-off puts the center off the rows' affine hull. That offset must not count as a dimension.
  const means = coordinates.map((column) => (keepsOrigin ? 0 : total(column) / count));
  const step = new Float64Array(center.length);
  directions.forEach((direction, k) => (step[columnOfAxis(direction)] = means[k] / direction[columnOfAxis(direction)]));
  coordinates.forEach((column, k) => addConstant(column, -means[k]));
  const spreads = decorrelate(axes, tolerance);
  coordinates.forEach((column, k) => addConstant(column, dot(directions[k], step)));
  const spans = (_: unknown, k: number): boolean => spreads[k] > tolerance;
  const kept = { directions: directions.filter(spans), coordinates: coordinates.filter(spans) };
  return { center, ...kept, spreads: spreads.filter(spans) };
}

function widestRange(columns: readonly Float64Array[]): number {
  return maxNorm(columns.map((column) => maxNorm(column.map((value) => value - column[0]))));
}

/** Rotates axes, in place, until they are orthogonal, and normalizes them. Returns their spreads. */
function decorrelate({ directions, coordinates }: Axes, tolerance: number): number[] {
  orthogonalize(coordinates, directions, (coordinates.at(0)?.length ?? 0) * (tolerance / 100) ** 2);
  return coordinates.map((column, k) => normalize(column, directions[k]));
}

/** The column that one of the columns' own axes stands for. */
export function columnOfAxis(direction: Float64Array): number {
  return direction.findIndex((entry) => entry !== 0);
}

/** Slopes along the axes, as slopes along the original columns. */
export function toColumnSlopes({ center, directions }: Axes, slopes: ArrayLike<number>): number[] {
  const columnSlopes: number[] = [];
  for (let column = 0; column < center.length; column++) {
    let slope = 0;
    for (let k = 0; k < directions.length; k++) slope += slopes[k] * directions[k][column];
    columnSlopes.push(slope);
  }
  return columnSlopes;
}

/** Divides a column and its direction by the column's root mean square, which it returns. */
function normalize(column: Float64Array, direction: Float64Array): number {
  const spread = Math.sqrt(dot(column, column) / column.length);
  for (let i = 0; i < column.length; i++) column[i] /= spread;
  for (let k = 0; k < direction.length; k++) direction[k] /= spread;
  return spread;
}
