// Takes y and some standardized columns, and gives a robust affine trend. It is coordinate descent on clipped
// residuals.
import { roughQuantile } from "../../../numeric/sizes.js";
import { addConstant, addMultiple, clamp, dot } from "../../../numeric/vectors.js";

/** Residuals are clipped at this multiple of their upper-quartile size while a trend is fitted. */
const CLIP = 10;
const MAX_TREND_PASSES = 20;

export interface Trend {
  readonly intercept: number;
  readonly slopes: Float64Array;
}

/**
 * Subtracts from y, in place, an affine function of some standardized columns. Any such function only shifts the
 * fit, so this one need not be the best: it has to remove most of a steep trend, and be robust to outliers.
 */
export function removeTrend(y: Float64Array, columns: readonly Float64Array[], throughOrigin = false): Trend {
  const slopes = new Float64Array(columns.length);
  let intercept = 0;
  for (let pass = 0, previous = Infinity, roundOff = 0; ; pass++) {
    const median = throughOrigin ? 0 : roughQuantile(y.length, (i) => y[i], 0.5);
    intercept += median;
    addConstant(y, -median);
    const limit = CLIP * roughQuantile(y.length, (i) => Math.abs(y[i]), 0.75);
    if (!(limit < 0.8 * previous) || limit < roundOff || pass === MAX_TREND_PASSES) return { intercept, slopes };
    previous = limit;
    roundOff ||= Number.EPSILON * limit;
    columns.forEach((column, k) => (slopes[k] += removeSlope(y, column, limit)));
  }
}

function removeSlope(y: Float64Array, column: Float64Array, limit: number): number {
  let slope = 0;
  for (let i = 0; i < y.length; i++) slope += clamp(y[i], -limit, limit) * column[i];
  slope /= dot(column, column);
  addMultiple(y, -slope, column);
  return slope;
}
