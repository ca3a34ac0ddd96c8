import { Floats, floats, Ints, ints } from "../memory";
import { greater, lesser } from "./arithmetic";
import { LEAF_SIZE, setSlot } from "./leaf";
import { splitWidest } from "./partition";

/*
 * A node describes its eight children side by side, in single precision: their floors and their extents, and then for
 * each axis the middles of their boxes, the slopes of their floors, and their radii. Offsets are in bytes.
 */
export const FAN_OUT = 8;
export const EXTENTS: usize = 32;
export const AXES: usize = 64;
export const SLOPES: usize = 32;
export const RADII: usize = 64;
export const AXIS_BYTES: usize = 96;

/** Twice the unit round-off of a single. A sum of k products errs by less than k + 2 times this, relative to its terms. */
const SINGLE_EPSILON: f64 = 1.2e-7;

/**
 * A tree over lifted points (X_j, g_j) for finding those below a plane. Each child has a bounding box and a floor, which
 * is a plane under its points. Heights are close to convex, so the floor is tight and most children are pruned.
 *
 * All that is stored in single precision errs toward a point being below. Only the leaves of doubles decide.
 */
export class LiftedTree {
  /** The points, sixteen to a leaf. The caller lists them before each build. */
  members: Ints;
  count: i32 = 0;
  /** The root's level. The children of level 0 are leaves, and node k of a level has the children from 8 k on. */
  top: i32 = 0;
  /** The relative round-off of a depth in single precision. */
  slack: f64;
  private firstNode: Ints;
  private nodes: usize;
  private singles: usize;
  private doubles: usize;
  /** For each level, the slopes of the floor that is being fitted. */
  private slopes: Floats;
  /** What the slopes fitted so far leave of the heights. */
  private rest: Floats;

  constructor(
    private points: Floats,
    public dimension: i32,
    private heights: Floats,
    capacity: i32,
  ) {
    const slots = (capacity + LEAF_SIZE - 1) & -LEAF_SIZE;
    const firstNode = ints(topLevel(capacity) + 1);
    let nodeCount = 0;
    for (let level = 0; level < firstNode.length; level++) {
      firstNode[level] = nodeCount;
      nodeCount += (capacity - 1) / span(level + 1) + 1;
    }
    this.firstNode = firstNode;
    this.slack = SINGLE_EPSILON * (dimension + 2);
    this.members = ints(slots);
    this.rest = floats(slots);
    this.slopes = floats(dimension * firstNode.length);
    this.nodes = changetype<usize>(ints(nodeCount * FAN_OUT * (2 + 3 * dimension)));
    this.singles = changetype<usize>(ints(slots * (dimension + 1)));
    this.doubles = changetype<usize>(floats(slots * (dimension + 1)));
  }

  @inline
  nodeAt(level: i32, index: i32): usize {
    return this.nodes + usize(this.firstNode[level] + index) * (AXES + AXIS_BYTES * this.dimension);
  }

  @inline
  singlesAt(leaf: i32): usize {
    return this.singles + usize(leaf * (this.dimension + 1)) * (4 * LEAF_SIZE);
  }

  @inline
  doublesAt(leaf: i32): usize {
    return this.doubles + usize(leaf * (this.dimension + 1)) * (8 * LEAF_SIZE);
  }

  /** A mask of the children that a node has. */
  @inline
  childrenOf(level: i32, index: i32): i32 {
    const count = ((this.count - 1) >> (4 + 3 * level)) + 1 - FAN_OUT * index;
    return (1 << min(count, FAN_OUT)) - 1;
  }

  /** For the first `count` members, at their present heights. */
  build(count: i32): void {
    const members = this.members;
    this.count = count;
    this.top = topLevel(count);
    if (count == 0) return;
    this.sort(0, count);
    // The last leaf is filled up with copies.
    for (let p = 0; p < count || p % LEAF_SIZE != 0; p++) {
      const point = (members[p] = members[min(p, count - 1)]);
      const height = (this.rest[p] = this.heights[point]);
      setSlot(this.doublesAt(p >> 4), p & 15, this.points, this.dimension, point, height);
      let address = this.singlesAt(p >> 4) + (usize(p & 15) << 2);
      store<f32>(address, f32(height - this.slack * abs(height)));
      for (let k = 0; k < this.dimension; k++) store<f32>((address += 4 * LEAF_SIZE), f32(this.coordinate(p, k)));
    }
    this.describeChildren(this.top, 0);
  }

  /** Splits at the borders between children, so that all but the last are full. */
  private sort(begin: i32, end: i32): void {
    if (end - begin <= LEAF_SIZE) return;
    const size = span(topLevel(end - begin));
    const middle = begin + size * (((end - begin - 1) / size + 1) >> 1);
    splitWidest(this.points, this.dimension, this.members, begin, middle, end);
    this.sort(begin, middle);
    this.sort(middle, end);
  }

  @inline
  private coordinate(position: i32, axis: i32): f64 {
    return this.points[this.members[position] * this.dimension + axis];
  }

  private describeChildren(level: i32, index: i32): void {
    const size = span(level);
    for (let k = 0, child = FAN_OUT * index; k < FAN_OUT && child * size < this.count; k++, child++) {
      this.describe(
        this.nodeAt(level, index) + (usize(k) << 2),
        level,
        child * size,
        min((child + 1) * size, this.count),
      );
      if (level > 0) this.describeChildren(level - 1, child);
    }
  }

  /** Any slopes are valid. One pass of coordinate-wise least squares on what the parent's leave over gives good ones. */
  private describe(slot: usize, level: i32, begin: i32, end: i32): void {
    const rest = this.rest;
    const dimension = this.dimension;
    const size = f64(end - begin);
    let extent: f64 = 0;
    let roundOff: f64 = 0;
    for (let k = 0, axis = slot + AXES; k < dimension; k++, axis += AXIS_BYTES) {
      const first = this.coordinate(begin, k);
      let low: f64 = 0;
      let high: f64 = 0;
      let sumX: f64 = 0;
      let sumXX: f64 = 0;
      let sumG: f64 = 0;
      let sumXG: f64 = 0;
      for (let p = begin; p < end; p++) {
        const x = this.coordinate(p, k) - first;
        low = lesser(low, x);
        high = greater(high, x);
        sumX += x;
        sumXX += x * x;
        sumG += rest[p];
        sumXG += x * rest[p];
      }
      const variance = sumXX - (sumX * sumX) / size;
      const inherited = level < this.top ? this.slopes[(level + 1) * dimension + k] : 0;
      const slope = f64(f32(inherited + (variance > 0 ? (sumXG - (sumX * sumG) / size) / variance : 0)));
      const middle = f64(f32(first + (low + high) / 2));
      const radius = (high - low) / 2 + this.slack * (abs(middle) + high - low);
      for (let p = begin; p < end; p++) rest[p] -= (slope - inherited) * this.coordinate(p, k);
      this.slopes[level * dimension + k] = slope;
      store<f32>(axis, f32(middle));
      store<f32>(axis, f32(slope), SLOPES);
      store<f32>(axis, f32(radius), RADII);
      extent = max(extent, abs(middle) + radius);
      roundOff += this.slack * abs(slope) * radius;
    }
    let floor = Infinity;
    for (let p = begin; p < end; p++) {
      let height = this.heights[this.members[p]];
      for (let k = 0, axis = slot + AXES; k < dimension; k++, axis += AXIS_BYTES) {
        height -= f64(load<f32>(axis, SLOPES)) * (this.coordinate(p, k) - load<f32>(axis));
      }
      floor = lesser(floor, height);
    }
    store<f32>(slot, f32(floor - roundOff - this.slack * abs(floor)));
    store<f32>(slot, f32(extent), EXTENTS);
  }
}

/** How many points a child of a node of this level holds. */
function span(level: i32): i32 {
  return LEAF_SIZE << (3 * level);
}

/** The level of the lowest node that holds this many points. */
function topLevel(count: i32): i32 {
  let level = 0;
  while (span(level + 1) < count) level++;
  return level;
}
