import { PlaneTree } from "./plane-tree.js";

/** A tree prunes well with this many planes for each corner of a box, and repays its building after this many points. */
const PLANES_PER_CORNER = 64;
const SCANS_BEFORE_TREE = 500;

/** The number of the highest plane at a point. A plane no more than `tie` above an earlier one may yield to it. */
export type PlaneFinder = (point: Float64Array, tie?: number) => number;

/** Given planes as an intercept and slopes each, returns a function that tells which is highest at a point. */
export function highestPlane(planes: readonly (readonly number[])[]): PlaneFinder {
  return planes[0].length === 2 ? bisector(planes) : scanner(planes);
}

function scanner(planes: readonly (readonly number[])[]): PlaneFinder {
  const packed = new Float64Array(planes.flat());
  const stride = planes[0].length;
  let scansLeft = planes.length >= PLANES_PER_CORNER * 2 ** (stride - 1) ? SCANS_BEFORE_TREE : Infinity;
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

/** Lines take their turns in the order of their slopes, so the one on top is found among their crossings. */
function bisector(lines: readonly (readonly number[])[]): PlaneFinder {
  const turns: { line: number; from: number }[] = [];
  for (const line of [...lines.keys()].sort((a, b) => lines[a][1] - lines[b][1] || lines[a][0] - lines[b][0])) {
    let from = -Infinity;
    for (let last = turns.at(-1); last; last = turns.at(-1)) {
      const steeper = lines[line][1] - lines[last.line][1];
      from = steeper > 0 ? (lines[last.line][0] - lines[line][0]) / steeper : -Infinity;
      if (from > last.from) break;
      turns.pop();
    }
    turns.push({ line, from });
  }
  return (point) => {
    let low = 0;
    for (let high = turns.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (turns[middle].from <= point[0]) low = middle;
      else high = middle - 1;
    }
    return turns[low].line;
  };
}
