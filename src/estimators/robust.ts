import { clamp, indicesWhere } from "../model/vectors.js";

/** Quantiles only set scales and thresholds, so a sample of this size will do. */
const SAMPLE_SIZE = 1024;
/** Residuals are clipped at this multiple of their upper-quartile size while a trend is fitted. */
const CLIP = 10;
const MAX_TREND_PASSES = 20;

/** An estimate of a quantile of value(0), …, value(count − 1). */
export function roughQuantile(count: number, value: (index: number) => number, level: number): number {
  const sample = new Float64Array(Math.min(count, SAMPLE_SIZE));
  for (let k = 0; k < sample.length; k++) sample[k] = value(Math.floor((k * count) / sample.length));
  return sample.sort()[Math.floor(level * (sample.length - 1))];
}

/** The median size of the entries that are larger than `negligible`; 0 if there are none. */
export function typicalSize(values: Float64Array, negligible = 0): number {
  const large = indicesWhere(values.length, (i) => Math.abs(values[i]) > negligible);
  return roughQuantile(large.length, (k) => Math.abs(values[large[k]]), 0.5) || 0;
}

/** For weights whose mean is 1. */
export function meanAbsolute(values: Float64Array, weights: Float64Array): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += weights[i] * Math.abs(values[i]);
  return total / values.length;
}

export function clippedRootMeanSquare(values: Float64Array, limit: number): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += Math.min(values[i] * values[i], limit * limit);
  return Math.sqrt(total / values.length);
}

export interface Trend {
  readonly intercept: number;
  readonly slopes: Float64Array;
}

/**
 * Subtracts from y, in place, an affine function of some standardized columns. Any such function leaves the fit as
 * it is, so this one only has to remove most of a steep trend without being led off by outliers.
 */
export function removeTrend(y: Float64Array, columns: readonly Float64Array[]): Trend {
  const slopes = new Float64Array(columns.length);
  let intercept = 0;
  for (let pass = 0, previous = Infinity; ; pass++) {
    const median = roughQuantile(y.length, (i) => y[i], 0.5);
    intercept += median;
    for (let i = 0; i < y.length; i++) y[i] -= median;
    const limit = CLIP * roughQuantile(y.length, (i) => Math.abs(y[i]), 0.75);
    if (!(limit < 0.8 * previous) || pass === MAX_TREND_PASSES) return { intercept, slopes };
    previous = limit;
    columns.forEach((column, k) => (slopes[k] += removeSlope(y, column, limit)));
  }
}

function removeSlope(y: Float64Array, column: Float64Array, limit: number): number {
  let slope = 0;
  for (let i = 0; i < y.length; i++) slope += clamp(y[i], -limit, limit) * column[i];
  slope /= y.length;
  for (let i = 0; i < y.length; i++) y[i] -= slope * column[i];
  return slope;
}
