import { type Matrix, rowTimes } from "../../numeric/dense.js";
import type { KnotCurve } from "./curve.js";
import type { Sample } from "./sample.js";

/** A maximum of planes plus linear terms, in standardized units. Each row of `planes` is an intercept and slopes. */
export interface MaxAffine {
  readonly planes: Matrix;
  readonly coefficients: Float64Array;
  /** One for each term with a shape. Without them, those terms are level. */
  readonly curves?: readonly KnotCurve[];
}

export function planeCount({ planes }: MaxAffine): number {
  return planes.values.length / planes.width;
}

/** For each point, the index of the highest plane and its height. */
export function highestPlanes(planes: Matrix, points: Matrix): { cells: Int32Array; heights: Float64Array } {
  const { width, values: x } = points;
  const count = x.length / width;
  const cells = new Int32Array(count);
  const heights = new Float64Array(count);
  const entries = planes.values;
  for (let i = 0, start = 0; i < count; i++, start += width) {
    let highest = -Infinity;
    let cell = 0;
    for (let p = 0, plane = 0; p < entries.length; plane++) {
      let height = entries[p++];
      for (let k = 0; k < width; k++) height += entries[p++] * x[start + k];
      if (height > highest) {
        highest = height;
        cell = plane;
      }
    }
    cells[i] = cell;
    heights[i] = highest;
  }
  return { cells, heights };
}

/** For each row, the index of the highest plane, and y less the function. */
export function evaluateOn(
  fitted: MaxAffine,
  { x, linear, y }: Sample,
): { cells: Int32Array; residuals: Float64Array } {
  const { cells, heights: residuals } = highestPlanes(fitted.planes, x);
  for (let i = 0; i < y.length; i++) residuals[i] = y[i] - residuals[i] - rowTimes(linear, i, fitted.coefficients);
  return { cells, residuals };
}
