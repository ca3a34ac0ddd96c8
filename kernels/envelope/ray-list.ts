import { Floats, Ints, ints } from "../memory";
import { parallel } from "../pool";
import { Level } from "./level";

/** Smaller weights in a convex combination are round-off. */
const LEAST_WEIGHT: f64 = 1e-13;
/** How exactly a ray must write its site as a combination of others, in standardized coordinates. */
const BLOCK_TOLERANCE: f64 = 2e-10;
/** A site this close to the envelope, relative to its height, is on it. */
const ON_ENVELOPE: f64 = 1e-13;
/** A key is its site times this, plus a hash of its supports. */
const KEYS_PER_SITE: f64 = 4294967296.0;
const POINTS_PER_TASK = 1024;

/** Lists one ray for each point above the envelope, as the columns of a sparse matrix, in the order of their keys. */
export class RayList {
  /** The local levels, smallest cells first, and then the whole one. */
  private levels: Level[] = [];
  /** For each point, the level that gives its ray, or −1. */
  private chosen: Ints;
  /** For each task, where its columns and their entries start. */
  private firstColumn: Ints;
  private firstEntry: Ints;
  private dimension: i32;

  constructor(
    private points: Floats,
    private heights: Floats,
    private slopeCosts: Floats,
    private apex: i32,
    /** For each site, by how much its height fell short of all allowed planes through the apex. Empty without one. */
    private shortfalls: Floats,
    private minHeights: Floats,
    private keys: Floats,
    private cost: Floats,
    private starts: Ints,
    private rows: Ints,
    private values: Floats,
  ) {
    const tasks = (heights.length + POINTS_PER_TASK - 1) / POINTS_PER_TASK;
    this.chosen = ints(heights.length);
    this.firstColumn = ints(tasks + 1);
    this.firstEntry = ints(tasks + 1);
    this.dimension = points.length / heights.length;
  }

  addLevel(level: Level): void {
    this.levels.push(level);
  }

  /** Returns the number of rays. */
  list(): i32 {
    const tasks = this.firstColumn.length - 1;
    parallel<RayList>(this, 0, tasks, (self, task) => self.choose(task));
    for (let task = 0; task < tasks; task++) {
      this.firstColumn[task + 1] += this.firstColumn[task];
      this.firstEntry[task + 1] += this.firstEntry[task];
    }
    parallel<RayList>(this, 0, tasks, (self, task) => self.write(task));
    return this.firstColumn[tasks];
  }

  /** Chooses the rays of a task's points, and counts them and their entries. */
  private choose(task: i32): void {
    const size = this.dimension + 1;
    let columns = 0;
    let entries = 0;
    for (let point = task * POINTS_PER_TASK; point < this.endOf(task); point++) {
      const best = (this.chosen[point] = this.bestLevel(point));
      columns += i32(this.isTooLow(point)) + i32(best >= 0);
      entries += i32(this.isTooLow(point));
      if (best < 0) continue;
      const level = this.levels[best];
      entries += i32(point != this.apex);
      for (let p = point * size; p < (point + 1) * size; p++) entries += i32(this.hasRow(level, p, point));
    }
    this.firstColumn[task + 1] = columns;
    this.firstEntry[task + 1] = entries;
  }

  /**
   * The deepest rays share the same few low sites, so they improve the master little and make its factorization dense.
   * A ray within a cell of neighbours is therefore preferred, unless it is much shallower.
   */
  private bestLevel(point: i32): i32 {
    const height = this.heights[point];
    let best = -1;
    let bestScore: f64 = 0;
    for (let k = 0; k < this.levels.length; k++) {
      const level = this.levels[k];
      const score = (height - level.lowered[point] - ON_ENVELOPE * (1 + abs(height))) * level.discount;
      if (score <= bestScore || !this.satisfiesBlock(level, point)) continue;
      bestScore = score;
      best = k;
    }
    return best;
  }

  /** Whether a point's weights satisfy its block's rows. A ray that does not would mislead the master. */
  private satisfiesBlock(level: Level, point: i32): bool {
    const dimension = this.dimension;
    const count = this.heights.length;
    const weights = level.weights;
    const first = point * (dimension + 1);
    // What the site holds of itself is no part of the ray, and the master may multiply the rest by any weight.
    let length: f64 = 0;
    for (let p = first; p <= first + dimension; p++) if (level.bases[p] != point) length += abs(weights[p]);
    const tolerance = BLOCK_TOLERANCE * min(1, length);
    for (let k = 0; k < dimension; k++) {
      const own = this.points[point * dimension + k];
      let moment: f64 = 0;
      for (let p = first; p <= first + dimension; p++) {
        const support = level.bases[p];
        if (weights[p] <= LEAST_WEIGHT && support != this.apex) continue;
        if (support < count) moment += weights[p] * (this.points[support * dimension + k] - own);
        else if (support == count + k) moment += weights[p];
        else if (support == count + dimension + k) moment -= weights[p];
      }
      if (!(abs(moment) <= tolerance)) return false;
    }
    return true;
  }

  private write(task: i32): void {
    let column = this.firstColumn[task];
    let entry = this.firstEntry[task];
    for (let point = task * POINTS_PER_TASK; point < this.endOf(task); point++) {
      if (this.isTooLow(point)) {
        this.rows[entry] = point;
        this.values[entry++] = -1;
        this.keys[column] = KEYS_PER_SITE * point;
        this.cost[column++] = -this.minHeights[point];
        this.starts[column] = entry;
      }
      if (this.chosen[point] >= 0) entry = this.writeRay(this.levels[this.chosen[point]], point, column++, entry);
    }
  }

  /** The site comes first among the rows of its ray. The apex has no row. Returns where the entries end. */
  private writeRay(level: Level, point: i32, column: i32, first: i32): i32 {
    const count = this.heights.length;
    const size = this.dimension + 1;
    let end = point == this.apex ? first : first + 1;
    let cost: f64 = 0;
    // Summing the weights again makes the column exactly indifferent to a constant.
    let outflow: f64 = 0;
    let hash: u32 = 0;
    for (let p = point * size; p < (point + 1) * size; p++) {
      const support = level.bases[p];
      const weight = level.weights[p];
      if (support == this.apex) outflow += weight;
      if (support == this.apex || weight <= LEAST_WEIGHT || support >= count + this.slopeCosts.length) continue;
      hash += scramble(support + 1);
      if (support >= count) cost += weight * this.slopeCosts[support - count];
      if (!this.hasRow(level, p, point)) continue;
      this.rows[end] = support;
      this.values[end++] = -weight;
      outflow += weight;
    }
    if (point != this.apex) {
      this.rows[first] = point;
      this.values[first] = outflow;
    }
    this.keys[column] = KEYS_PER_SITE * point + f64(max<u32>(hash, 1));
    this.cost[column] = cost;
    this.starts[column + 1] = end;
    return end;
  }

  @inline
  private hasRow(level: Level, position: i32, point: i32): bool {
    const support = level.bases[position];
    const isOtherSite = support < this.heights.length && support != point && support != this.apex;
    return isOtherSite && !(level.weights[position] <= LEAST_WEIGHT);
  }

  /** Such a site gets a ray of one entry, which holds it up. */
  @inline
  private isTooLow(point: i32): bool {
    return point < this.shortfalls.length && this.shortfalls[point] > 0;
  }

  @inline
  private endOf(task: i32): i32 {
    return min((task + 1) * POINTS_PER_TASK, this.heights.length);
  }
}

function scramble(value: u32): u32 {
  const once = value * 0x9e3779b1;
  const twice = (once ^ (once >> 15)) * 0x85ebca6b;
  return twice ^ (twice >> 13);
}
