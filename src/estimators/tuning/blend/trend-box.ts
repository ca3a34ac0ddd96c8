import type { Clock } from "../../../numeric/clock.js";
import { fitAffine } from "../../planes/affine.js";
import type { Sample } from "../../problem/sample.js";
import { withSlopeRanges } from "../../problem/shape.js";
import type { SlopeLimits } from "../search/rough-fit.js";
import { type Summand, tangentsAt } from "./tangents.js";

/** A box for each width. At 0 it holds only the trend, at 1 all slopes of the guide, and at Infinity anything allowed. */
export type Boxes = (width: number) => SlopeLimits;

/**
 * Boxes around the affine fit's slopes, in the proportions of a guiding function's slopes at the rows. So they are narrow
 * for an irrelevant column and asymmetric for a skewed one, and a few widths cover the useful range.
 */
export async function boxesAroundTrend(sample: Sample, guide: readonly Summand[], clock: Clock): Promise<Boxes> {
  const trend = (await fitAffine(sample)).fitted.planes.values;
  const tangents = await tangentsAt(guide, sample.x, clock);
  const [below, above] = [trend.map(() => 0), trend.map(() => 0)];
  tangents.values.forEach((entry, p) => {
    const k = p % tangents.width;
    below[k] = Math.min(below[k], entry - trend[k]);
    above[k] = Math.max(above[k], entry - trend[k]);
  });
  return (width) => {
    const range = (k: number): [number, number] => [trend[k] + width * below[k], trend[k] + width * above[k]];
    return { trend, shape: width < Infinity ? withSlopeRanges(sample.shape, (axis) => range(axis + 1)) : sample.shape };
  };
}
