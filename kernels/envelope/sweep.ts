import { addressOf, Floats, Ints, ints } from "../memory";
import { BlockSimplex } from "./block-simplex";
import { NeighbourSearch } from "./neighbours";
import { PointTree } from "./point-tree";
import { Probe } from "./probe";

/** A plane supports the points when none is further below it than this, plus the round-off of its coefficients. */
const SUPPORT_TOLERANCE: f64 = 1e-13;
const ROUND_OFF: f64 = 1e-15;
/** The vertices of recent facets are tried before the tree is searched. */
const RECENT_PER_ROW = 6;
/** Far more than any block needs. A block that still has not ended lowers its plane under all points. */
const PIVOTS_PER_ROW = 200;
/** A power of two. */
export const LONGEST_RUN = 512;

/** For each point: d + 1 basic columns, their weights, and the plane as its height at the point and its slopes. */
export class Facets {
  constructor(
    /** Each cell of at most this many neighbouring points has an envelope of its own. */
    public cellSize: i32,
    public bases: Ints,
    public weights: Floats,
    public planes: Floats,
    /** Unless this is empty, a point's cell is its own: these `cellSize` nearest points, found when first needed. */
    public neighbours: Ints,
  ) {}
}

/** Solves the pricing problems of a run of points, each from its last basis and with hints from those before it. */
export class Sweep {
  probe: Probe;
  private nearest: NeighbourSearch;
  private cell: i32 = 1;
  private recent: Ints;
  private nextRecent: i32 = 0;
  /** Hashes of the bases proven optimal in this run. Points under one facet share one proof. */
  private proven: StaticArray<u64> = new StaticArray<u64>(2 * LONGEST_RUN);

  constructor(
    private tree: PointTree,
    private simplex: BlockSimplex,
    private count: i32,
    private size: i32,
    private apex: i32,
    neighbourCount: i32,
  ) {
    this.nearest = new NeighbourSearch(tree, neighbourCount);
    this.probe = new Probe(tree);
    this.recent = ints(RECENT_PER_ROW * size);
  }

  /** Prices the points of a node of the tree, but for the apex. Nothing is carried over from other runs. */
  run(node: i32, facets: Facets): void {
    const tree = this.tree;
    const levelsBelow = clz(node) - clz(tree.firstCell(facets.cellSize));
    const firstCell = levelsBelow > 0 ? node << levelsBelow : node >> -levelsBelow;
    this.proven.fill(0);
    for (let cell = firstCell; cell < firstCell + (1 << max(0, levelsBelow)); cell++) {
      const part = max(cell, node);
      this.enter(cell, tree.order[tree.begin[part]]);
      for (let p = tree.begin[part]; p < tree.end[part]; p++) {
        if (tree.order[p] != this.apex) this.price(tree.order[p], facets);
      }
    }
  }

  /** The same for the apex alone, under the envelope of all points. */
  runApex(facets: Facets): void {
    this.proven.fill(0);
    this.enter(1, this.apex);
    this.price(this.apex, facets);
  }

  private enter(cell: i32, firstPoint: i32): void {
    this.cell = cell;
    this.recent.fill(firstPoint);
    this.nextRecent = 0;
  }

  private price(point: i32, facets: Facets): void {
    const simplex = this.simplex;
    const bases = facets.bases;
    const offset = point * this.size;
    const hasOwnCell = facets.neighbours.length > 0;
    if (hasOwnCell && bases[offset] < 0) this.nearest.list(point, facets.neighbours);
    if (bases[offset] < 0 || !simplex.startWarm(point, bases, offset)) simplex.startCold(point);
    let shortfall: f64 = 0;
    if (hasOwnCell) this.optimizeAmong(facets.neighbours, point * facets.cellSize, (point + 1) * facets.cellSize);
    else shortfall = this.optimize();
    for (let row = 0; row < this.size; row++) {
      bases[offset + row] = simplex.basis[row];
      facets.weights[offset + row] = simplex.weight(row);
      facets.planes[offset + row] = row == 0 ? simplex.height - shortfall : simplex.plane[row];
      if (!hasOwnCell && simplex.basis[row] < this.count) this.remember(simplex.basis[row]);
    }
  }

  /** Pivots to the optimum. Returns how far the final plane must be lowered to pass under every point. */
  private optimize(): f64 {
    const simplex = this.simplex;
    for (let pivots = 0; pivots < PIVOTS_PER_ROW * this.size; pivots++) {
      const hash = this.hashBasis();
      const slot = (<i32>(hash >> 40)) & (this.proven.length - 1);
      if (this.proven[slot] == hash) return 0;
      const tolerance = this.tolerance;
      let column = this.mostViolated(this.recent, 0, this.recent.length, tolerance);
      if (column < 0) column = this.probe.deepest(this.cell, addressOf(simplex.plane, 0), tolerance);
      if (column < 0) {
        this.proven[slot] = hash;
        return 0;
      }
      if (simplex.basis.includes(column) || !simplex.enter(column)) break;
    }
    this.probe.deepest(this.cell, addressOf(simplex.plane, 0), 0);
    return this.probe.depth;
  }

  /** The same with only some of a list's points to choose from. */
  private optimizeAmong(points: Ints, from: i32, to: i32): void {
    for (let pivots = 0; pivots < PIVOTS_PER_ROW * this.size; pivots++) {
      const column = this.mostViolated(points, from, to, this.tolerance);
      if (column < 0 || !this.simplex.enter(column)) return;
    }
  }

  @inline
  private get tolerance(): f64 {
    let magnitude: f64 = 0;
    for (let k = 0; k < this.size; k++) magnitude += abs(this.simplex.plane[k]);
    return SUPPORT_TOLERANCE + ROUND_OFF * magnitude;
  }

  /** Among the slope bounds first, and then some of a list's points. */
  private mostViolated(points: Ints, from: i32, to: i32, tolerance: f64): i32 {
    const simplex = this.simplex;
    for (let column = this.count; !simplex.isArtificial(column); column++) {
      if (simplex.violation(column) > tolerance && !simplex.basis.includes(column)) return column;
    }
    let best = -1;
    for (let k = from; k < to; k++) {
      const violation = simplex.depthOf(points[k]);
      if (violation <= tolerance || simplex.basis.includes(points[k])) continue;
      tolerance = violation;
      best = points[k];
    }
    return best;
  }

  private remember(vertex: i32): void {
    if (this.recent.includes(vertex)) return;
    this.recent[this.nextRecent] = vertex;
    this.nextRecent = (this.nextRecent + 1) % this.recent.length;
  }

  /** A sum of scrambled column numbers, so that their order does not matter. */
  private hashBasis(): u64 {
    let hash = (<u64>this.cell) << 40;
    for (let row = 0; row < this.size; row++) {
      let bits = <u64>(this.simplex.basis[row] + 1);
      for (let pass = 0; pass < 3; pass++) bits = (bits ^ (bits >> 15)) * 0x2545f491 + (bits << 33) * 0x4f6cdd1d;
      hash += bits;
    }
    return hash | 1;
  }
}
