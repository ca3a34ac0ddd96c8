// Piecewise-linear functions of one argument. `shapedCurve` takes one that nearly has a shape, and gives one that has
// it exactly: by a monotone-chain lower hull if it is convex, and by a running maximum if it is increasing.
import { clamp } from "../../numeric/vectors.js";
import type { TermSigns } from "./term-shape.js";

/** A piecewise linear function of one argument, by its vertices. The knots increase. */
export interface KnotCurve {
  readonly knots: ArrayLike<number>;
  readonly heights: ArrayLike<number>;
}

/** The last of the increasing `knots` that is at most z, or the first if none is. */
export function knotBefore(knots: ArrayLike<number>, z: number): number {
  let low = 0;
  for (let high = knots.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (knots[middle] <= z) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function slopeAfter({ knots, heights }: KnotCurve, k: number): number {
  const rise = heights[k + 1] - heights[k];
  return rise && rise / (knots[k + 1] - knots[k]);
}

/** The slope of a term to the right of z. Beyond its knots, one that bends goes straight on, and any other stays level. */
export function slopeAt(curve: KnotCurve, { curvature }: TermSigns, z: number): number {
  const { knots } = curve;
  const last = knots.length - 1;
  if (last === 0 || (curvature === 0 && (z < knots[0] || z >= knots[last]))) return 0;
  return slopeAfter(curve, Math.min(knotBefore(knots, z), last - 1));
}

export function curveHeight(curve: KnotCurve, signs: TermSigns, z: number): number {
  const k = knotBefore(curve.knots, z);
  const step = z - curve.knots[k];
  return curve.heights[k] + (step && step * slopeAt(curve, signs, z));
}

/** The lower hull of the vertices, less kinks shallower than `distance`, with its slopes held within their bounds. */
export function convexCurve(curve: KnotCurve, leastSlope: number, greatestSlope: number, distance: number): KnotCurve {
  const knots: number[] = [];
  const heights: number[] = [];
  for (let k = 0; k < curve.knots.length; k++) {
    const x = curve.knots[k];
    const height = curve.heights[k];
    for (let last = knots.length - 1; last > 0; last--) {
      const share = (knots[last] - knots[last - 1]) / (x - knots[last - 1]);
      if (heights[last - 1] + share * (height - heights[last - 1]) - heights[last] > distance) break;
      knots.pop();
      heights.pop();
    }
    knots.push(x);
    heights.push(height);
  }
  let drift = 0;
  for (let k = 1; k < knots.length; k++) {
    const width = knots[k] - knots[k - 1];
    const rise = heights[k] + drift - heights[k - 1];
    drift += clamp(rise, leastSlope * width, greatestSlope * width) - rise;
    heights[k] += drift;
  }
  return { knots, heights };
}

/** The running maximum of the vertices, less steps lower than `distance` and the knots within a level stretch. */
function increasingCurve(curve: KnotCurve, distance: number): KnotCurve {
  const [knots, heights] = [[curve.knots[0]], [curve.heights[0]]];
  for (let k = 1; k < curve.knots.length; k++) {
    const last = knots.length - 1;
    const rises = curve.heights[k] - heights[last] > distance;
    if (!rises && heights[last - 1] === heights[last]) {
      knots[last] = curve.knots[k];
    } else {
      knots.push(curve.knots[k]);
      heights.push(rises ? curve.heights[k] : heights[last]);
    }
  }
  return { knots, heights };
}

/** A curve of a term's shape, close to one that nearly has it, and without kinks or steps smaller than `distance`. */
export function shapedCurve(curve: KnotCurve, { curvature, direction }: TermSigns, distance = 0): KnotCurve {
  const sign = curvature || direction;
  if (sign === 0) return curve;
  if (sign < 0) return mirrored(upright(mirrored(curve)));
  return upright(curve);

  function upright(given: KnotCurve): KnotCurve {
    if (curvature === 0) return increasingCurve(given, distance);
    return convexCurve(given, direction === sign ? 0 : -Infinity, direction === -sign ? 0 : Infinity, distance);
  }
}

function mirrored({ knots, heights }: KnotCurve): KnotCurve {
  return { knots, heights: new Float64Array(heights).map((height) => -height) };
}
