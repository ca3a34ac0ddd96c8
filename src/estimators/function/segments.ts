import { dot } from "../../numeric/vectors.js";
import { curvatureSign } from "../problem/shape.js";
import { boundingBox } from "./convex-hull.js";
import type { FunctionData } from "./function-data.js";
import { upperEnvelope } from "./highest-plane.js";

/** A piece shorter than this share of the data's range, or a bend smaller than this share of a slope, is round-off. */
const NEGLIGIBLE = 1e-6;

/** The ends and the breakpoints of a function of one predictor, in increasing order and within the data. */
export function breakpointsOf({
  planes,
  shape,
  center,
  support,
}: Pick<FunctionData, "planes" | "shape" | "center" | "support">): number[] {
  const { lower, upper } = boundingBox(support);
  const margin = NEGLIGIBLE * (upper[0] - lower[0]);
  const sign = curvatureSign(shape);
  const envelope = upperEnvelope(planes.map(({ value, slopes }) => [sign * value, sign * slopes[0]]));
  const points = [lower[0]];
  for (let k = 1; k < envelope.length; k++) {
    const point = center[0] + envelope[k].from;
    const [before, after] = [k - 1, k].map((piece) => planes[envelope[piece].line].slopes[0]);
    const isBend = Math.abs(after - before) > NEGLIGIBLE * Math.abs(after);
    if (isBend && point > points[points.length - 1] + margin && point < upper[0] - margin) points.push(point);
  }
  return upper[0] > lower[0] ? [...points, upper[0]] : points;
}

/** Each plane's value at x = 0. */
export function interceptsOf({ planes, center }: FunctionData): number[] {
  return planes.map(({ value, slopes }) => value - dot(slopes, center));
}
