import { addressOf, Floats } from "../memory";
import { BlockSimplex } from "./block-simplex";
import { Level } from "./level";
import { LiftedTree } from "./lifted-tree";
import { NeighbourSearch } from "./neighbours";
import { PointTree } from "./point-tree";
import { Probe } from "./probe";
import { RecentVertices } from "./recent";

/** A plane supports the points when none is further below it than this, plus the round-off of its coefficients. */
const SUPPORT_TOLERANCE: f64 = 1e-13;
const ROUND_OFF: f64 = 1e-15;
/** Far more than any block needs. A block that still has not ended lowers its plane under all points. */
const PIVOTS_PER_ROW = 200;
/** A power of two. */
export const LONGEST_RUN = 512;

/** Solves the pricing problems of a run of points, each from its last basis and with hints from those before it. */
export class Sweep {
  private cell: i32 = 1;
  /** Hashes of the bases proven optimal in this run. Points under one facet share one proof. */
  private proven: StaticArray<u64> = new StaticArray<u64>(2 * LONGEST_RUN);

  constructor(
    private tree: PointTree,
    public simplex: BlockSimplex,
    public probe: Probe,
    private recent: RecentVertices,
    private nearest: NeighbourSearch,
    private heights: Floats,
    /** For each point, the best discounted depth among the local levels so far. */
    private scores: Floats,
    private apex: i32,
  ) {}

  /** Prices the points of a node of the k-d tree, but for the apex. Nothing is carried over from other runs. */
  run(node: i32, level: Level, whole: Level): void {
    const tree = this.tree;
    const levelsBelow = clz(node) - clz(tree.firstCell(level.cellSize));
    const firstCell = levelsBelow > 0 ? node << levelsBelow : node >> -levelsBelow;
    this.proven.fill(0);
    for (let cell = firstCell; cell < firstCell + (1 << max(0, levelsBelow)); cell++) {
      const part = max(cell, node);
      this.enter(cell);
      for (let p = tree.begin[part]; p < tree.end[part]; p++) {
        const point = tree.order[p];
        if (point == this.apex) continue;
        if (level == whole) this.priceWhole(point, whole);
        else this.priceLocally(point, level, whole);
      }
    }
  }

  /** The same for the apex alone, under the envelope of all points. */
  runApex(whole: Level): void {
    this.proven.fill(0);
    this.enter(1);
    this.price(this.apex, whole);
  }

  private enter(cell: i32): void {
    this.cell = cell;
    this.recent.forget();
  }

  private priceWhole(point: i32, whole: Level): void {
    this.price(point, whole);
    this.scores[point] = 0;
  }

  /** No local envelope is lower than the whole one, which often shows that a level cannot give the best score. */
  private priceLocally(point: i32, level: Level, whole: Level): void {
    const height = this.heights[point];
    const greatestDepth = height - whole.lowered[point] - SUPPORT_TOLERANCE;
    level.lowered[point] = height;
    if (greatestDepth * level.discount <= this.scores[point]) return;
    this.price(point, level);
    this.scores[point] = max(this.scores[point], (height - level.lowered[point]) * level.discount);
  }

  private price(point: i32, level: Level): void {
    const simplex = this.simplex;
    const bases = level.bases;
    const size = simplex.basis.length;
    const offset = point * size;
    const hasOwnCell = level.neighbours.length > 0;
    if (hasOwnCell && bases[offset] < 0) this.nearest.list(point, level.neighbours);
    if (bases[offset] < 0 || !simplex.startWarm(point, bases, offset)) simplex.startCold(point);
    let shortfall: f64 = 0;
    if (hasOwnCell) this.optimizeAmongNearest(point, level);
    else shortfall = this.optimize(level.trees[this.cell - level.trees.length]);
    level.lowered[point] = simplex.height;
    for (let row = 0; row < size; row++) {
      bases[offset + row] = simplex.basis[row];
      level.weights[offset + row] = simplex.weight(row);
      level.planes[offset + row] = row == 0 ? simplex.height - shortfall : simplex.plane[row];
      if (!hasOwnCell && simplex.basis[row] < this.heights.length) this.recent.remember(simplex.basis[row]);
    }
  }

  /** Pivots to the optimum. Returns how far the final plane must be lowered to pass under every point. */
  private optimize(tree: LiftedTree): f64 {
    const simplex = this.simplex;
    const plane = addressOf(simplex.plane, 0);
    for (let pivots = 0; pivots < PIVOTS_PER_ROW * simplex.basis.length; pivots++) {
      const tolerance = this.tolerance;
      let column = simplex.violatedBound(tolerance);
      if (column < 0) column = this.recent.deepest(plane, tolerance);
      if (column < 0 || simplex.isBasic(column)) {
        const hash = this.hashBasis();
        const slot = i32(hash >> 40) & (this.proven.length - 1);
        if (this.proven[slot] == hash) return 0;
        column = this.probe.deepest(tree, plane, tolerance);
        if (column < 0) {
          this.proven[slot] = hash;
          return 0;
        }
        // Only round-off puts a basic point below the plane.
        if (simplex.isBasic(column)) return this.probe.depth;
      }
      if (!simplex.enter(column)) break;
    }
    this.probe.deepest(tree, plane, 0);
    return this.probe.depth;
  }

  private optimizeAmongNearest(point: i32, level: Level): void {
    const simplex = this.simplex;
    for (let pivots = 0; pivots < PIVOTS_PER_ROW * simplex.basis.length; pivots++) {
      let deepest = this.tolerance;
      let column = simplex.violatedBound(deepest);
      for (let k = point * level.cellSize, end = column < 0 ? k + level.cellSize : k; k < end; k++) {
        const depth = simplex.depthOf(level.neighbours[k]);
        if (depth <= deepest || simplex.isBasic(level.neighbours[k])) continue;
        deepest = depth;
        column = level.neighbours[k];
      }
      if (column < 0 || !simplex.enter(column)) return;
    }
  }

  @inline
  private get tolerance(): f64 {
    const plane = this.simplex.plane;
    let magnitude: f64 = 0;
    for (let k = 0, size = this.simplex.basis.length; k < size; k++) magnitude += abs(plane[k]);
    return SUPPORT_TOLERANCE + ROUND_OFF * magnitude;
  }

  /** A sum of scrambled column numbers, so that their order does not matter. */
  private hashBasis(): u64 {
    const basis = this.simplex.basis;
    let hash = u64(this.cell) << 40;
    for (let row = 0; row < basis.length; row++) {
      let bits = u64(basis[row] + 1);
      for (let pass = 0; pass < 3; pass++) bits = (bits ^ (bits >> 15)) * 0x2545f491 + (bits << 33) * 0x4f6cdd1d;
      hash += bits;
    }
    return hash | 1;
  }
}
