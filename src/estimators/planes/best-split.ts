// Takes one cell's rows and a direction, and gives the threshold at which a hinge would lower the loss most, by a score
// test on binned sums.
import { type Matrix, rowTimes } from "../../numeric/dense.js";
import { dot, total } from "../../numeric/vectors.js";

/** Thresholds are tried at the borders of so many bins, which widen away from the mean. */
const BINS = 32;

/**
 * The hinge (directionᵀx − threshold)₊. `gain` ranks it, and `slope` is its coefficient in a regression of the
 * gradients.
 */
export interface CellSplit {
  readonly direction: readonly number[];
  readonly threshold: number;
  readonly slope: number;
  readonly gain: number;
}

/**
 * The best place to bend a cell's plane upward along a direction z. `gradients` are the derivatives of the rows'
 * losses. The gain is the score statistic of the hinge (z − threshold)₊, beside a constant and z itself.
 */
export function bestSplit(
  x: Matrix,
  gradients: Float64Array,
  members: Int32Array,
  direction: readonly number[],
): CellSplit {
  const count = members.length;
  const z = new Float64Array(count);
  for (let i = 0; i < count; i++) z[i] = rowTimes(x, members[i], direction);
  const mean = total(z) / count;
  for (let i = 0; i < count; i++) z[i] -= mean;
  const spread = Math.sqrt(dot(z, z) / count);
  let best: CellSplit = { direction, threshold: mean, slope: 0, gain: 0 };
  if (!(spread > 0)) return best;

  // Sums of 1, z, z², t and t z: first by bin, and then from each bin on.
  const sums = Array.from({ length: 5 }, () => new Float64Array(BINS + 1));
  const [ones, firsts, seconds, gradient, moment] = sums;
  for (let i = 0; i < count; i++) {
    const value = z[i] / spread;
    const bin = Math.floor((BINS / 2) * (1 + value / (1 + Math.abs(value))));
    ones[bin] += 1;
    firsts[bin] += value;
    seconds[bin] += value * value;
    gradient[bin] += gradients[members[i]];
    moment[bin] += gradients[members[i]] * value;
  }
  for (const sum of sums) for (let bin = BINS - 1; bin >= 0; bin--) sum[bin] += sum[bin + 1];

  for (let bin = 1; bin < BINS; bin++) {
    if (Math.min(ones[bin], count - ones[bin]) <= x.width) continue;
    const border = (2 * bin) / BINS - 1;
    const knot = border / (1 - Math.abs(border));
    const hinge = firsts[bin] - knot * ones[bin];
    const withZ = seconds[bin] - knot * firsts[bin];
    const variance = withZ - knot * hinge - (hinge * hinge + withZ * withZ) / count;
    const score = moment[bin] - knot * gradient[bin] - (hinge * gradient[0] + withZ * moment[0]) / count;
    const gain = score > 0 && variance > 1e-9 ? (score * score) / variance : 0;
    if (gain > best.gain) best = { direction, threshold: mean + knot * spread, slope: score / variance / spread, gain };
  }
  return best;
}
