import { indicesWhere } from "./vectors.js";

/** A number this far below both 1 and the largest of its kind is taken for the round-off of a zero. */
export const NOISE = 1e-11;
/** Quantiles only set scales and thresholds, so a sample of this size will do. */
const SAMPLE_SIZE = 1024;

/** Evenly spaced ones among value(0), …, value(count − 1), in increasing order. */
export function sortedSample(count: number, value: (index: number) => number, size = SAMPLE_SIZE): Float64Array {
  const sample = new Float64Array(Math.min(count, size));
  for (let k = 0; k < sample.length; k++) sample[k] = value(Math.floor((k * count) / sample.length));
  return sample.sort();
}

/** An estimate of a quantile of value(0), …, value(count − 1). */
export function roughQuantile(count: number, value: (index: number) => number, level: number, size?: number): number {
  const sample = sortedSample(count, value, size);
  return sample[Math.floor(level * (sample.length - 1))];
}

/** The median size of the finite entries that are larger than `negligible`, if there are any. */
export function typicalSize(values: ArrayLike<number>, negligible = noiseLevel(values)): number | undefined {
  const large = indicesWhere(values.length, (i) => Math.abs(values[i]) > negligible && Number.isFinite(values[i]));
  return large.length > 0 ? roughQuantile(large.length, (k) => Math.abs(values[large[k]]), 0.5) : undefined;
}

/** The power of two nearest to a size. Scaling by it adds no round-off. */
export function powerOfTwo(size: number): number {
  return 2 ** Math.round(Math.log2(size));
}

/** The weighted mean of the absolute values, for weights whose mean is 1. */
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

/** The size up to which one of these numbers is taken for the round-off of a zero. */
export function noiseLevel(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++)
    if (Number.isFinite(values[i])) largest = Math.max(largest, Math.abs(values[i]));
  return NOISE * Math.min(1, largest);
}
