// Takes a function's planes, and gives a way to find the one that is active at a point: by bisection on the breakpoints
// for one predictor, and otherwise by a scan or, for many planes and points, by a tree.
import { curvatureSign } from "../problem/shape.js";
import type { FunctionData } from "./function-data.js";
import { PlaneTree } from "./plane-tree.js";

/** With this many planes, a k-d tree is quicker than a scan. */
const LEAST_PLANES = 200;
/** The tree is built only after this many points, so that a few predictions do not pay for it. */
const SCANS_BEFORE_TREE = 500;

/** The index of the highest plane at a point. Of planes within `tie` of each other, the earlier may be taken. */
export type PlaneFinder = (point: Float64Array, tie?: number) => number;

/** Returns a function that tells which plane gives a function's value at a point: for a concave one, the lowest. */
export function highestPlane({ planes, shape }: Pick<FunctionData, "planes" | "shape">): PlaneFinder {
  const sign = curvatureSign(shape);
  const stride = planes[0].slopes.length + 1;
  const packed = new Float64Array(planes.length * stride);
  for (let p = 0; p < planes.length; p++) {
    const { value, slopes } = planes[p];
    packed[p * stride] = sign * value;
    for (let k = 1; k < stride; k++) packed[p * stride + k] = sign * slopes[k - 1];
  }
  return stride === 2 ? bisector(planes.map((_, p) => [packed[2 * p], packed[2 * p + 1]])) : scanner(packed, stride);
}

function scanner(packed: Float64Array, stride: number): PlaneFinder {
  let scansLeft = packed.length >= LEAST_PLANES * stride ? SCANS_BEFORE_TREE : Infinity;
  let tree: PlaneTree | undefined;
  return (point, tie = 0) => {
    if (scansLeft-- > 0) return scan(packed, stride, point, tie);
    return (tree ??= new PlaneTree(packed, stride)).find(point, tie);
  };
}

function scan(planes: Float64Array, stride: number, point: Float64Array, tie: number): number {
  let best = 0;
  let highest = -Infinity;
  for (let start = 0; start < planes.length; start += stride) {
    let height = planes[start];
    for (let k = 1; k < stride; k++) height += planes[start + k] * point[k - 1];
    if (height <= highest + tie) continue;
    highest = height;
    best = start;
  }
  return best / stride;
}

/** Of lines given by intercept and slope, those that are highest somewhere, from left to right, and from where on. */
export function upperEnvelope(lines: readonly (readonly number[])[]): { line: number; from: number }[] {
  const envelope: { line: number; from: number }[] = [];
  for (const line of [...lines.keys()].sort((a, b) => lines[a][1] - lines[b][1] || lines[a][0] - lines[b][0])) {
    let from = -Infinity;
    for (let last = envelope.at(-1); last; last = envelope.at(-1)) {
      const steeper = lines[line][1] - lines[last.line][1];
      from = steeper > 0 ? (lines[last.line][0] - lines[line][0]) / steeper : -Infinity;
      if (from > last.from) break;
      envelope.pop();
    }
    envelope.push({ line, from });
  }
  return envelope;
}

/** The highest line is found by bisection on the breakpoints. */
function bisector(lines: readonly (readonly number[])[]): PlaneFinder {
  const envelope = upperEnvelope(lines);
  return (point) => {
    let low = 0;
    for (let high = envelope.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (envelope[middle].from <= point[0]) low = middle;
      else high = middle - 1;
    }
    return envelope[low].line;
  };
}
