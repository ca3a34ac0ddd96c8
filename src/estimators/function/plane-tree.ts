// Takes many planes, and gives the highest at a point without evaluating them all. It is a branch-and-bound search on a
// k-d tree of their slopes.
import { splitAt } from "../../numeric/order.js";
import { maxNorm } from "../../numeric/vectors.js";

/** The planes of a leaf are scanned. */
const LEAF_SIZE = 32;
/** A node's upper bound is raised by this share of its terms, so that round-off never hides the highest plane. */
const SAFETY_MARGIN = 1e-14;

/**
 * Finds the highest of many planes at a point, exactly as a scan of all would. It is a k-d tree on their slopes.
 * Tangents with similar slopes touch the function near one point, where their heights are about equal. Away from that
 * point, they can rise no faster than the range of their slopes allows. That gives each node a tight upper bound.
 */
export class PlaneTree {
  private readonly dimension: number;
  /** The planes' numbers, in tree order. */
  private readonly order: Int32Array;
  /** Nodes are numbered as in a heap. For each axis: the middle and radius of the slopes, and the touching point. */
  private readonly boxes: Float64Array;
  /** The most that intercept + (slopes − middle)ᵀ touching point is in each node. */
  private readonly tops: Float64Array;
  /** The planes in tree order, with room for a scan to read past the last. */
  private readonly sorted: Float64Array;
  private highest = 0;
  private best = 0;
  private tie = 0;

  /** `planes` holds an intercept and then the slopes of each, `stride` numbers in all. */
  constructor(
    private readonly planes: Float64Array,
    private readonly stride: number,
  ) {
    const count = planes.length / stride;
    const nodes = 2 ** Math.ceil(Math.log2(Math.max(1, count / LEAF_SIZE)) + 1);
    this.dimension = stride - 1;
    this.order = new Int32Array(count);
    for (let plane = 0; plane < count; plane++) this.order[plane] = plane;
    this.boxes = new Float64Array(3 * nodes * this.dimension);
    this.tops = new Float64Array(nodes);
    this.build(1, 0, count, 0, new Float64Array(2 * count));
    this.sorted = new Float64Array(planes.length + 3 * stride);
    for (let p = 0; p < count; p++) {
      for (let k = 0; k < stride; k++) this.sorted[p * stride + k] = planes[this.order[p] * stride + k];
    }
  }

  /** Of planes that are equally high, to within `tie`, the first. */
  find(point: Float64Array, tie = 0): number {
    this.highest = -Infinity;
    this.best = 0;
    this.tie = tie;
    this.search(1, 0, this.order.length, point);
    return this.best;
  }

  private build(node: number, begin: number, end: number, axis: number, scratch: Float64Array): void {
    const { planes, stride, dimension, boxes } = this;
    const members = this.order.subarray(begin, end);
    const box = 3 * node * dimension;
    const parent = 3 * (node >> 1) * dimension;
    const heights = scratch.subarray(0, members.length);
    const offsets = scratch.subarray(members.length, 2 * members.length);
    for (let i = 0; i < members.length; i++) heights[i] = planes[members[i] * stride];
    let size = maxNorm(heights);
    // The parent's touching point is a first guess, which least squares then improves along each axis.
    for (let pass = 0; pass < 2; pass++) {
      for (let k = 0; k < dimension; k++) {
        let low = Infinity;
        let high = -Infinity;
        for (let i = 0; i < members.length; i++) {
          offsets[i] = planes[members[i] * stride + k + 1];
          if (offsets[i] < low) low = offsets[i];
          if (offsets[i] > high) high = offsets[i];
        }
        const middle = (low + high) / 2;
        const radius = (high - low) / 2;
        const move = pass === 0 ? boxes[parent + 3 * k + 2] : -regressionSlope(offsets, heights);
        for (let i = 0; i < members.length; i++) heights[i] += move * (offsets[i] - middle);
        boxes[box + 3 * k] = middle;
        boxes[box + 3 * k + 1] = radius;
        boxes[box + 3 * k + 2] += move;
        size += Math.abs(move) * (Math.abs(middle) + radius);
      }
    }
    let top = -Infinity;
    for (let i = 0; i < heights.length; i++) top = Math.max(top, heights[i]);
    this.tops[node] = top + SAFETY_MARGIN * size;
    if (members.length <= LEAF_SIZE) return;

    // Taking the axes in turn needs no common unit.
    for (let tried = 1; tried < dimension && boxes[box + 3 * axis + 1] === 0; tried++) axis = (axis + 1) % dimension;
    const half = (begin + end) >> 1;
    splitAt(members, half - begin, planes, stride, axis + 1);
    this.build(2 * node, begin, half, (axis + 1) % dimension, scratch);
    this.build(2 * node + 1, half, end, (axis + 1) % dimension, scratch);
  }

  private search(node: number, begin: number, end: number, point: Float64Array): void {
    if (end - begin <= LEAF_SIZE) return this.scan(begin, end, point);
    const half = (begin + end) >> 1;
    const left = this.upperBound(2 * node, point);
    const right = this.upperBound(2 * node + 1, point);
    const isLeftFirst = left >= right;
    if (isLeftFirst && !(left < this.highest)) this.search(2 * node, begin, half, point);
    if (!(right < this.highest)) this.search(2 * node + 1, half, end, point);
    if (!isLeftFirst && !(left < this.highest)) this.search(2 * node, begin, half, point);
  }

  private upperBound(node: number, point: Float64Array): number {
    const { boxes, dimension } = this;
    let upperBound = this.tops[node] + this.tie;
    for (let k = 0, box = 3 * node * dimension; k < dimension; k++, box += 3) {
      const along = boxes[box] * point[k];
      const spread = boxes[box + 1] * (Math.abs(point[k] - boxes[box + 2]) + SAFETY_MARGIN * Math.abs(point[k]));
      upperBound += along + spread + SAFETY_MARGIN * Math.abs(along);
    }
    return upperBound;
  }

  /** Four planes at a time, whose sums do not wait for each other. */
  private scan(begin: number, end: number, point: Float64Array): void {
    const { sorted, stride } = this;
    for (let p = begin; p < end; p += 4) {
      const start = p * stride;
      let a = sorted[start];
      let b = sorted[start + stride];
      let c = sorted[start + 2 * stride];
      let d = sorted[start + 3 * stride];
      for (let k = 1; k < stride; k++) {
        const coordinate = point[k - 1];
        a += sorted[start + k] * coordinate;
        b += sorted[start + stride + k] * coordinate;
        c += sorted[start + 2 * stride + k] * coordinate;
        d += sorted[start + 3 * stride + k] * coordinate;
      }
      const least = this.highest - this.tie;
      if (a < least && b < least && c < least && d < least) continue;
      this.offer(p, a);
      if (p + 1 < end) this.offer(p + 1, b);
      if (p + 2 < end) this.offer(p + 2, c);
      if (p + 3 < end) this.offer(p + 3, d);
    }
  }

  private offer(position: number, height: number): void {
    const plane = this.order[position];
    if (plane < this.best ? height < this.highest - this.tie : height <= this.highest + this.tie) return;
    this.highest = height;
    this.best = plane;
  }
}

/** 0 where x does not vary. */
function regressionSlope(x: Float64Array, y: Float64Array): number {
  let mean = 0;
  for (let i = 0; i < x.length; i++) mean += (x[i] - x[0]) / x.length;
  let squares = 0;
  let products = 0;
  for (let i = 0; i < x.length; i++) {
    const deviation = x[i] - x[0] - mean;
    squares += deviation * deviation;
    products += deviation * (y[i] - y[0]);
  }
  return Number.isFinite(products / squares) ? products / squares : 0;
}
