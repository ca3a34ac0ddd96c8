import { Floats, floats, Ints, ints } from "../memory";
import { splitWidest } from "./partition";

const LEAF_SIZE = 32;

/** A k-d tree over the points X_j. It cuts them into cells of neighbours, and keeps each node's bounding box. */
export class PointTree {
  /** The points in tree order: neighbours in this order are near each other. */
  order: Ints;
  /** The nodes are numbered as in a heap, from 1. Those from `firstLeaf` on are leaves. */
  firstLeaf: i32 = 1;
  begin: Ints = ints(0);
  end: Ints = ints(0);
  private middle: Floats = floats(0);
  private radius: Floats = floats(0);

  constructor(
    private points: Floats,
    private count: i32,
    private dimension: i32,
  ) {
    this.order = ints(count);
    while (this.firstLeaf * LEAF_SIZE < count) this.firstLeaf *= 2;
    const nodes = 2 * this.firstLeaf;
    this.begin = ints(nodes);
    this.end = ints(nodes);
    this.middle = floats(nodes * dimension);
    this.radius = floats(nodes * dimension);
    for (let p = 0; p < count; p++) this.order[p] = p;
    this.build(1, 0, count);
  }

  private build(node: i32, begin: i32, end: i32): void {
    this.begin[node] = begin;
    this.end[node] = end;
    for (let k = 0, box = node * this.dimension; k < this.dimension; k++, box++) {
      let low = Infinity;
      let high = -Infinity;
      for (let p = begin; p < end; p++) {
        const coordinate = this.points[this.order[p] * this.dimension + k];
        if (coordinate < low) low = coordinate;
        if (coordinate > high) high = coordinate;
      }
      this.middle[box] = (low + high) / 2;
      this.radius[box] = (high - low) / 2;
    }
    if (node >= this.firstLeaf) return;
    const half = (begin + end) >> 1;
    splitWidest(this.points, this.dimension, this.order, begin, half, end);
    this.build(2 * node, begin, half);
    this.build(2 * node + 1, half, end);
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
}
