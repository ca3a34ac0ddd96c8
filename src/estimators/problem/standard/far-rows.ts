// Takes a matrix, and gives it with any gross outliers winsorized row by row. Distances are measured from each column's
// median, in median absolute deviations.
import { type Matrix, rowOf } from "../../../numeric/dense.js";
import { sortedSample } from "../../../numeric/sizes.js";
import { indicesWhere } from "../../../numeric/vectors.js";

/** A row is far at this many spreads from the median: standardizing with it would squeeze the others together. */
const FAR_DISTANCE = 1e4;
/** When there is such a row, every row is brought within this many spreads of the median. */
const CLIP_DISTANCE = 30;
/** Values that differ by less than this share of their size are one value. */
const SAME_VALUE = 1e-12;

type RobustScale = { middle: number; spread: number };

/** A matrix without far rows, such as those that hold a code for a missing value. */
interface Winsorized {
  readonly matrix: Matrix;
  /** The rows that were moved. */
  readonly moved: Int32Array;
  /** The most extreme cell, if any row was moved. */
  readonly farthest?: { readonly row: number; readonly column: number };
}

/** Moves far rows along the line to a middle row, or to the origin. That keeps the dimension that the rows span. */
export function winsorizeRows(matrix: Matrix, count: number, toOrigin = false): Winsorized {
  const { width, values } = matrix;
  const columns = Array.from({ length: width }, (_, k) => medianAndSpread(matrix, count, k, toOrigin));
  const distances = new Float64Array(count);
  let [farthest, nearest, most] = [{ row: 0, column: 0 }, 0, 0];
  for (let row = 0; row < count; row++) {
    for (let column = 0; column < width; column++) {
      const distance = Math.abs(values[row * width + column] - columns[column].middle) / columns[column].spread;
      if (distance > distances[row]) distances[row] = distance;
      if (distance > most) [farthest, most] = [{ row, column }, distance];
    }
    if (distances[row] < distances[nearest]) nearest = row;
  }
  if (most <= FAR_DISTANCE) return { matrix, moved: new Int32Array() };

  const anchor = toOrigin ? new Float64Array(width) : rowOf(matrix, nearest);
  const pulled = values.slice();
  const moved = indicesWhere(count, (row) => distances[row] > CLIP_DISTANCE);
  for (const row of moved) {
    anchor.forEach((middle, k) => {
      pulled[row * width + k] = middle + (values[row * width + k] - middle) * (CLIP_DISTANCE / distances[row]);
    });
  }
  return { matrix: { width, values: pulled }, moved, farthest };
}

/**
 * The median of a column's distinct values, and their median distance from it. Taking distinct values keeps a frequent
 * code for a missing value from becoming the median.
 */
function medianAndSpread(x: Matrix, count: number, column: number, fromOrigin: boolean): RobustScale {
  const sample = sortedSample(count, (row) => x.values[row * x.width + column]);
  const distinct = sample.filter((value, k) => k === 0 || value - sample[k - 1] > SAME_VALUE * Math.abs(value));
  const middle = fromOrigin ? 0 : distinct[distinct.length >> 1];
  const distances = distinct.map((value) => Math.abs(value - middle)).filter((distance) => distance > 0);
  return { middle, spread: distances.sort().at((distances.length - 1) >> 1) ?? Infinity };
}
