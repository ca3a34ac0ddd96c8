import { maxNorm } from "../model/vectors.js";

/** A number this far below both 1 and the largest of its kind is taken for the round-off of a zero. */
export const NOISE = 1e-11;

/** The median of the absolute values that are finite and neither zero nor its round-off. */
export function typicalSize(numbers: ArrayLike<number>): number | undefined {
  const sizes = new Float64Array(numbers).map(Math.abs).filter(Number.isFinite);
  const noise = NOISE * Math.min(1, maxNorm(sizes));
  const sorted = sizes.filter((size) => size > noise).sort();
  return sorted.at((sorted.length - 1) >> 1);
}

/** The nearest one. Scaling by powers of two adds no round-off. */
export function powerOfTwo(size: number): number {
  return 2 ** Math.round(Math.log2(size));
}
