import { addressOf, Floats, floats, Ints, ints } from "../memory";
import { parallel } from "../pool";

/** The points of a leaf are scanned together. */
export const LEAF_SIZE = 32;
/** The floors are fitted in this many tasks. */
const SUBTREES = 8;

/**
 * A k-d tree over lifted points (X_j, g_j) for finding the point furthest below a plane. Each node keeps its bounding
 * box and a plane under its points. Heights are close to convex, so that plane is tight and most nodes are pruned.
 */
export class PointTree {
  /** The points in tree order: neighbours in this order are near each other. */
  order: Ints;
  /** The nodes are numbered as in a heap, from 1. Those from `firstLeaf` on are leaves. */
  firstLeaf: i32 = 1;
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
  /** What the slopes fitted so far leave of the heights. */
  private rest: Floats;

  constructor(
    private points: Floats,
    private count: i32,
    private dimension: i32,
  ) {
    this.order = ints(count);
    this.rest = floats(count);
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

  /** Squared, as is the next. */
  @inline
  distance(point: i32, other: i32): f64 {
    let total: f64 = 0;
    for (let k = 0, dimension = this.dimension; k < dimension; k++) {
      const offset = this.points[point * dimension + k] - this.points[other * dimension + k];
      total += offset * offset;
    }
    return total;
  }

  distanceToBox(point: i32, node: i32): f64 {
    let total: f64 = 0;
    for (let k = 0, box = node * this.dimension; k < this.dimension; k++, box++) {
      const beyond = abs(this.points[point * this.dimension + k] - this.middle[box]) - this.radius[box];
      if (beyond > 0) total += beyond * beyond;
    }
    return total;
  }

  setHeights(heights: Floats): void {
    for (let p = 0; p < this.count; p++) this.rest[p] = this.columns[p] = heights[this.order[p]];
    const subtrees = min(SUBTREES, this.firstLeaf);
    for (let node = 1; node < subtrees; node++) this.fitFloor(node);
    parallel<PointTree>(this, subtrees, 2 * subtrees, (tree, node) => tree.fitFloors(node));
  }

  private fitFloors(node: i32): void {
    this.fitFloor(node);
    if (node >= this.firstLeaf) return;
    this.fitFloors(2 * node);
    this.fitFloors(2 * node + 1);
  }

  /** Any slopes are valid. One pass of coordinate-wise least squares on what the parent's leave over gives good ones. */
  private fitFloor(node: i32): void {
    const columns = this.columns;
    const rest = this.rest;
    const begin = this.begin[node];
    const end = this.end[node];
    const box = node * this.dimension;
    const size = <f64>(end - begin);
    for (let k = 0; k < this.dimension; k++) {
      const column = (k + 1) * this.stride;
      const middle = this.middle[box + k];
      let sumX: f64 = 0;
      let sumXX: f64 = 0;
      let sumG: f64 = 0;
      let sumXG: f64 = 0;
      for (let p = begin; p < end; p++) {
        const x = columns[column + p] - middle;
        sumX += x;
        sumXX += x * x;
        sumG += rest[p];
        sumXG += x * rest[p];
      }
      const variance = sumXX - (sumX * sumX) / size;
      const change = variance > 0 ? (sumXG - (sumX * sumG) / size) / variance : 0;
      this.slopes[box + k] = this.slopes[(node >> 1) * this.dimension + k] + change;
      for (let p = begin; p < end; p++) rest[p] -= change * (columns[column + p] - middle);
    }
    let floor = Infinity;
    for (let p = begin; p < end; p++) {
      let height = columns[p];
      for (let k = 0; k < this.dimension; k++) {
        height -= this.slopes[box + k] * (columns[(k + 1) * this.stride + p] - this.middle[box + k]);
      }
      if (height < floor) floor = height;
    }
    this.floor[node] = floor;
  }

  /** The most that the plane at an address (intercept, then slopes) rises above the node's floor within its box. */
  @inline
  depthBound(node: i32, plane: usize): f64 {
    let bound = load<f64>(plane) - this.floor[node];
    for (let box = node * this.dimension, end = box + this.dimension; box < end; box++) {
      const slope = load<f64>((plane += 8));
      bound += slope * this.middle[box] + abs(slope - this.slopes[box]) * this.radius[box];
    }
    return bound;
  }

  /** Writes how far each point of a leaf lies below a plane. Returns whether any may be deeper than `depth`. */
  @inline
  measureLeaf(leaf: i32, plane: usize, depth: f64, depths: Floats): bool {
    const begin = this.begin[leaf];
    const strideBytes = (<usize>this.stride) << 3;
    const intercept = v128.load64_splat(plane);
    const slopesEnd = plane + (usize(this.dimension + 1) << 3);
    let deepest = f64x2.splat(depth);
    for (let p = 0, size = this.end[leaf] - begin; p < size; p += 4) {
      let column = addressOf(this.columns, begin + p);
      let front = f64x2.sub(intercept, v128.load(column));
      let back = f64x2.sub(intercept, v128.load(column, 16));
      for (let slope = plane + 8; slope < slopesEnd; slope += 8) {
        column += strideBytes;
        const factor = v128.load64_splat(slope);
        front = f64x2.add(front, f64x2.mul(factor, v128.load(column)));
        back = f64x2.add(back, f64x2.mul(factor, v128.load(column, 16)));
      }
      v128.store(addressOf(depths, p), front);
      v128.store(addressOf(depths, p), back, 16);
      deepest = f64x2.pmax(deepest, f64x2.pmax(front, back));
    }
    return v128.any_true(f64x2.gt(deepest, f64x2.splat(depth)));
  }
}
