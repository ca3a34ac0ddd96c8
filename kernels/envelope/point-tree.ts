import { addressOf, Floats, floats, Ints, ints } from "../memory";

/** The points of a leaf are scanned together. */
const LEAF_SIZE = 32;

/**
 * A k-d tree over lifted points (X_j, g_j) that finds the point furthest below a plane. Each node keeps its bounding
 * box and a plane under its points. Heights are close to convex, so that plane is tight and most nodes are pruned.
 */
export class PointTree {
  /** The points in tree order: neighbours in this order are near each other. */
  order: Ints;
  /** How far below the plane the last point found lies. */
  depth: f64 = 0;
  /** The nodes are numbered as in a heap, from 1. Those from `firstLeaf` on are leaves. */
  private firstLeaf: i32 = 1;
  begin: Ints = ints(0);
  end: Ints = ints(0);
  private middle: Floats = floats(0);
  private radius: Floats = floats(0);
  /** The plane under a node's points: its height at the middle of the box, and its slopes. */
  private floor: Floats = floats(0);
  private slopes: Floats = floats(0);
  /** Heights, and then each coordinate, in tree order. Padded so that a scan may read past the last point. */
  private columns: Floats;
  private stride: i32;
  private gaps: Floats = floats(LEAF_SIZE + 4);
  private found: i32 = -1;

  constructor(
    private points: Floats,
    private count: i32,
    private dimension: i32,
  ) {
    this.order = ints(count);
    this.stride = count + 4;
    this.columns = floats((count + 4) * (dimension + 1));
    while (this.firstLeaf * LEAF_SIZE < count) this.firstLeaf *= 2;
    const nodes = 2 * this.firstLeaf;
    this.begin = ints(nodes);
    this.end = ints(nodes);
    this.middle = floats(nodes * dimension);
    this.radius = floats(nodes * dimension);
    this.floor = floats(nodes);
    this.slopes = floats(nodes * dimension);
    for (let p = 0; p < count; p++) this.order[p] = p;
    this.build(1, 0, count);
    for (let k = 0; k < dimension; k++) {
      for (let p = 0; p < count; p++) this.columns[(k + 1) * this.stride + p] = this.coordinate(p, k);
    }
  }

  @inline
  private coordinate(position: i32, axis: i32): f64 {
    return this.points[this.order[position] * this.dimension + axis];
  }

  private build(node: i32, begin: i32, end: i32): void {
    this.begin[node] = begin;
    this.end[node] = end;
    const box = node * this.dimension;
    let widest = 0;
    for (let k = 0; k < this.dimension; k++) {
      let low = Infinity;
      let high = -Infinity;
      for (let p = begin; p < end; p++) {
        low = min(low, this.coordinate(p, k));
        high = max(high, this.coordinate(p, k));
      }
      this.middle[box + k] = (low + high) / 2;
      this.radius[box + k] = (high - low) / 2;
      if (this.radius[box + k] > this.radius[box + widest]) widest = k;
    }
    if (node >= this.firstLeaf) return;
    const half = (begin + end) >> 1;
    this.partitionAt(half, begin, end - 1, widest);
    this.build(2 * node, begin, half);
    this.build(2 * node + 1, half, end);
  }

  /** Quickselect: puts the points before `rank` at or below those from it on, along an axis. */
  private partitionAt(rank: i32, low: i32, high: i32, axis: i32): void {
    while (low < high) {
      const threshold = this.coordinate(rank, axis);
      let left = low;
      let right = high;
      while (left <= right) {
        while (this.coordinate(left, axis) < threshold) left++;
        while (this.coordinate(right, axis) > threshold) right--;
        if (left > right) break;
        const point = this.order[left];
        this.order[left++] = this.order[right];
        this.order[right--] = point;
      }
      if (right < rank) low = left;
      if (rank < left) high = right;
    }
  }

  /** The first node of the level whose nodes hold at most `size` points, or of the leaves. A level ends at twice that. */
  firstCell(size: i32): i32 {
    let first = 1;
    while (first < this.firstLeaf && this.count > first * size) first *= 2;
    return first;
  }

  setHeights(heights: Floats): void {
    for (let p = 0; p < this.count; p++) this.columns[p] = heights[this.order[p]];
    for (let node = 1; node < 2 * this.firstLeaf; node++) this.fitFloor(node);
  }

  /** Any slopes are valid. One pass of coordinate-wise least squares gives good ones. */
  private fitFloor(node: i32): void {
    const columns = this.columns;
    const begin = this.begin[node];
    const end = this.end[node];
    const box = node * this.dimension;
    const size = <f64>(end - begin);
    for (let k = 0; k < this.dimension; k++) {
      // Start from the parent's slopes, and fit what they leave over.
      this.slopes[box + k] = this.slopes[(node >> 1) * this.dimension + k];
    }
    for (let k = 0; k < this.dimension; k++) {
      let sumX: f64 = 0;
      let sumXX: f64 = 0;
      let sumG: f64 = 0;
      let sumXG: f64 = 0;
      for (let p = begin; p < end; p++) {
        const x = columns[(k + 1) * this.stride + p] - this.middle[box + k];
        const g = this.heightAboveSlopes(p, box);
        sumX += x;
        sumXX += x * x;
        sumG += g;
        sumXG += x * g;
      }
      const variance = sumXX - (sumX * sumX) / size;
      if (variance > 0) this.slopes[box + k] += (sumXG - (sumX * sumG) / size) / variance;
    }
    let floor = Infinity;
    for (let p = begin; p < end; p++) floor = min(floor, this.heightAboveSlopes(p, box));
    this.floor[node] = floor;
  }

  @inline
  private heightAboveSlopes(position: i32, box: i32): f64 {
    let height = this.columns[position];
    for (let k = 0; k < this.dimension; k++) {
      height -= this.slopes[box + k] * (this.columns[(k + 1) * this.stride + position] - this.middle[box + k]);
    }
    return height;
  }

  /** The point of a node furthest below `plane` (intercept, then slopes), or −1 if none is more than `tolerance` below. */
  deepest(cell: i32, plane: Floats, tolerance: f64): i32 {
    this.depth = tolerance;
    this.found = -1;
    this.search(cell, plane);
    return this.found;
  }

  private search(node: i32, plane: Floats): void {
    if (node >= this.firstLeaf) return this.scan(node, plane);
    const left = this.depthBound(2 * node, plane);
    const right = this.depthBound(2 * node + 1, plane);
    const better = 2 * node + <i32>(right > left);
    if (select(right, left, right > left) > this.depth) this.search(better, plane);
    if (select(left, right, right > left) > this.depth) this.search(better ^ 1, plane);
  }

  /** The most that `plane` rises above the node's floor within its box. */
  @inline
  private depthBound(node: i32, plane: Floats): f64 {
    let bound = plane[0] - this.floor[node];
    for (let k = 0, box = node * this.dimension; k < this.dimension; k++, box++) {
      bound += plane[k + 1] * this.middle[box] + abs(plane[k + 1] - this.slopes[box]) * this.radius[box];
    }
    return bound;
  }

  private scan(leaf: i32, plane: Floats): void {
    const begin = this.begin[leaf];
    const size = this.end[leaf] - begin;
    const gaps = this.gaps;
    const strideBytes = (<usize>this.stride) << 3;
    const intercept = f64x2.splat(plane[0]);
    const firstSlope = addressOf(plane, 1);
    const slopesEnd = addressOf(plane, this.dimension + 1);
    let deepest = f64x2.splat(this.depth);
    for (let p = 0; p < size; p += 4) {
      let column = addressOf(this.columns, begin + p);
      let front = f64x2.sub(intercept, v128.load(column));
      let back = f64x2.sub(intercept, v128.load(column, 16));
      for (let slope = firstSlope; slope < slopesEnd; slope += 8) {
        column += strideBytes;
        const factor = v128.load64_splat(slope);
        front = f64x2.add(front, f64x2.mul(factor, v128.load(column)));
        back = f64x2.add(back, f64x2.mul(factor, v128.load(column, 16)));
      }
      v128.store(addressOf(gaps, p), front);
      v128.store(addressOf(gaps, p), back, 16);
      deepest = f64x2.pmax(deepest, f64x2.pmax(front, back));
    }
    if (!v128.any_true(f64x2.gt(deepest, f64x2.splat(this.depth)))) return;
    for (let p = 0; p < size; p++) {
      if (gaps[p] <= this.depth) continue;
      this.depth = gaps[p];
      this.found = this.order[begin + p];
    }
  }
}
