// Takes a column and a number of segments, and gives knots among its values. Each gap between neighbouring values has a
// length, and the knots divide the total length evenly.
import { total } from "../../../numeric/vectors.js";
import { levelTerms, sumByLevel } from "../../problem/term.js";

/**
 * A gap's length is this much its share of the column's range, and otherwise its share of the rows. Quantiles alone
 * would leave the long tail of a skewed column as one segment.
 */
const BY_RANGE = 0.25;

/** The knots of so many segments, or all values if the column has too few. The first and last are its ends. */
export function placeKnots(z: Float64Array, segments: number): number[] {
  const [column] = levelTerms([{ curvature: 0, direction: 0, z }], 0);
  const { levels } = column;
  const last = levels.length - 1;
  if (last <= segments) return Array.from(levels);
  const rows = sumByLevel(
    column,
    z.map(() => 1),
  );
  const lengths = levels.subarray(1).map((level, k) => {
    const ofRange = (level - levels[k]) / (levels[last] - levels[0]);
    return BY_RANGE * ofRange + ((1 - BY_RANGE) * (rows[k] + rows[k + 1])) / (2 * z.length);
  });
  const step = segmentLength(lengths, segments);
  const knots = [levels[0]];
  for (let k = 0, place = 0; k < last && knots.length < segments; k++) {
    const length = Math.min(lengths[k], step);
    // A knot goes to the nearest value.
    if (k > 0 && place + length / 2 > knots.length * step) knots.push(levels[k]);
    place += length;
  }
  return [...knots, levels[last]];
}

/**
 * A gap beside a heavy tie, or before an outlier, may be longer than a segment, but has no room for a knot. So it counts
 * as one segment, and the other gaps share the rest.
 */
function segmentLength(lengths: Float64Array, segments: number): number {
  const sorted = lengths.toSorted();
  for (let long = 0; ; long++) {
    const step = total(sorted.subarray(0, sorted.length - long)) / (segments - long);
    if (sorted[sorted.length - 1 - long] <= step) return step;
  }
}
