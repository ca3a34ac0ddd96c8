// Takes a height at each site, and gives the lower convex envelope there, with the sites that support it. This is the
// pricing problem of Lim and Luo's decomposition: one LP with d + 1 rows for each site, solved in kernels/envelope. See
// "Decomposition" in docs/internals/algorithm.md.
import type { ColumnSet } from "../../../decomp/loop/roles.js";
import type { Clock } from "../../../numeric/clock.js";
import { rowOf } from "../../../numeric/dense.js";
import { Kernel, type Workspace } from "../../../numeric/kernel.js";
import { addConstant, concat } from "../../../numeric/vectors.js";
import type { Regression } from "../../problem/regression.js";
import type { Steepness } from "../../proof/dual-bound.js";
import { binaries } from "./kernel.generated.js";

/** The sizes of the cells of neighbouring sites that get envelopes of their own. Larger ones cost more than they gain. */
const CELL_SIZES = [128, 4096];
/** A ray's depth is divided by the size of its cell to this power, which favours local rays and so a sparse master. */
const LOCALITY = 0.8;
/**
 * Few rays cross the borders of cells, so violations there would be missed. In few dimensions each site therefore also
 * gets a cell of its nearest sites, itself included. In more dimensions those seldom surround it.
 */
const NEAREST = { count: 13, maxDimension: 3 };
/** Heights are kept this far above the lowest that a function through the origin allows, as a margin for round-off. */
const ORIGIN_MARGIN = 1e-11;
/** With this many coordinates in all, the work is worth starting threads for. */
const LARGE = 4000;
/** The most planes that `deepest` takes at once. */
export const BATCH_SIZE = 64;

interface EnvelopeFunctions {
  /** Returns the number of runs, the tasks into which the points are divided. */
  prepare(
    points: number,
    heights: number,
    slopeCosts: number,
    apex: number,
    queries: number,
    answers: number,
    nearestCount: number,
  ): number;
  /** The first level is the whole envelope. */
  addLevel(cellSize: number, discount: number, ...arrays: number[]): number;
  /** Takes the shortfalls and the least heights, and then the arrays that `listRays` fills. */
  prepareRays(slopeCosts: number, apex: number, ...arrays: number[]): void;
  /** Of equally good rays, that of the earlier level is taken. */
  takeRaysFrom(level: number): void;
  /** Returns their number. */
  listRays(): number;
  /** Readies the first levels' searches for the present heights. Sifting leaves out points that are above the envelope. */
  buildTrees(levelCount: number, isSifting: boolean): void;
  evaluate(level: number, fromRun: number, toRun: number): void;
  evaluateApex(): void;
  answerQueries(count: number): void;
  /** Takes its plane from the first query. */
  approach(reach: number, clearance: number): void;
}

const kernel = new Kernel<EnvelopeFunctions>(binaries);

/** An envelope at each site. Site i has `size` = d + 1 entries in each array, from i · size on. */
export interface Facets {
  /** What holds the envelope at the site: points, then from `pointCount` on the slope bounds of `slopeCosts`. */
  readonly supports: Int32Array;
  /** Their weights. Those of the points sum to 1, and only the origin's may be negative. */
  readonly weights: Float64Array;
  /** The envelope's height at the site, then the slopes of a plane that supports it there. */
  readonly planes: Float64Array;
}

/** The facets within cells of a size, as the kernel holds them. */
export interface Level extends Facets {
  /** The factor by which a depth in this level is weighted. A point skips a level that cannot beat those before it. */
  readonly discount: number;
  /** The height of each point's combination of supports. Its plane is lower only where the search for those failed. */
  readonly lowered: Float64Array;
  readonly address: number;
}

/** A copy of an evaluation: the heights at all points, and their whole envelope. */
export interface Surface extends Facets {
  readonly heights: Float64Array;
}

/** A plane, as its intercept and then its slopes, and how far a point may lie below it unnoticed. */
export interface Query {
  readonly plane: Float64Array;
  readonly tolerance: number;
}

/**
 * The lower convex envelope of heights at fixed sites: the highest convex function, with slopes in the shape's box,
 * that lies under them. Under constant returns the origin is one more point, of height 0, that lies on every plane.
 */
export class Envelope {
  readonly size: number;
  /** The sites, and then any origin. */
  readonly points: Float64Array;
  readonly pointCount: number;
  /** The origin's number among the points, or −1. */
  readonly origin: number;
  /** Under constant returns, the least height that the bounds on the slopes allow at each site. */
  readonly minHeights: Float64Array;
  /** The envelope of all sites. */
  readonly global: Level;
  /** The envelopes within cells of neighbouring sites, smallest cells first. */
  readonly local: readonly Level[];
  /** The heights last evaluated. */
  readonly heights: Float64Array;
  /** The upper bounds on the slopes, then the negated lower bounds. */
  readonly slopeCosts: Float64Array;
  /** The height of each point above the nearest plane that has approached it. */
  readonly clearance: Float64Array;
  /** By how much the heights last given fell short of `minHeights`. */
  private readonly shortfalls: Float64Array;
  /** Where the kernel lists the rays. */
  private readonly listed: Record<"keys" | "cost" | "values", Float64Array> & Record<"starts" | "rows", Int32Array>;
  private readonly queries: Float64Array;
  private readonly answers: Int32Array;
  private readonly runCount: number;
  private readonly call: EnvelopeFunctions;

  private constructor(
    private readonly workspace: Workspace<EnvelopeFunctions>,
    { sites, siteCount, shape }: EnvelopeSites,
    private readonly clock: Clock,
  ) {
    const { call } = workspace;
    this.call = call;
    this.size = sites.width + 1;
    this.slopeCosts = concat(
      shape.upper,
      shape.lower.map((bound) => -bound),
    );
    this.origin = shape.throughOrigin ? siteCount : -1;
    this.points = shape.throughOrigin ? concat(sites.values, new Float64Array(sites.width)) : sites.values;
    this.minHeights = Float64Array.from({ length: shape.throughOrigin ? siteCount : 0 }, (_, site) =>
      rowOf(sites, site).reduce((sum, x, k) => sum + (x && x * (x > 0 ? shape.lower[k] : shape.upper[k])), 0),
    );
    const count = (this.pointCount = this.points.length / sites.width);
    const length = count * this.size;
    const [heights, clearance] = [call.floats(count), call.floats(count)];
    const [queries, answers] = [call.floats(BATCH_SIZE * (this.size + 1)), call.ints(BATCH_SIZE)];
    const [points, slopeCosts] = [workspace.copyFloats(this.points), workspace.copyFloats(this.slopeCosts)];
    this.runCount = call.prepare(points, heights, slopeCosts, this.origin, queries, answers, NEAREST.count);
    const levels = listCells(count, sites.width).map(({ size, isNearest }) => {
      const arrays = [call.ints(length), call.floats(length), call.floats(count), call.floats(length)] as const;
      const discount = size ** -LOCALITY;
      const address = call.addLevel(size, discount, ...arrays, call.ints(isNearest ? count * size : 0));
      return { arrays, discount, address };
    });
    const { mostRays, rayWidth } = this;
    const shortfalls = call.floats(this.minHeights.length);
    const [keys, cost, starts] = [call.floats(mostRays), call.floats(mostRays), call.ints(mostRays + 1)];
    const [rows, values] = [call.ints(mostRays * rayWidth), call.floats(mostRays * rayWidth)];
    const minHeights = workspace.copyFloats(this.minHeights);
    call.prepareRays(slopeCosts, this.origin, shortfalls, minHeights, keys, cost, starts, rows, values);
    for (const { address } of [...levels.slice(1), levels[0]]) call.takeRaysFrom(address);

    this.shortfalls = workspace.floats(shortfalls, this.minHeights.length);
    this.listed = {
      keys: workspace.floats(keys, mostRays),
      cost: workspace.floats(cost, mostRays),
      starts: workspace.ints(starts, mostRays + 1),
      rows: workspace.ints(rows, mostRays * rayWidth),
      values: workspace.floats(values, mostRays * rayWidth),
    };
    [this.global, ...this.local] = levels.map(({ arrays: [supports, weights, lowered, planes], ...level }) => ({
      ...level,
      supports: workspace.ints(supports, length).fill(-1),
      weights: workspace.floats(weights, length),
      lowered: workspace.floats(lowered, count),
      planes: workspace.floats(planes, length),
    }));
    this.heights = workspace.floats(heights, count);
    this.clearance = workspace.floats(clearance, count);
    this.queries = workspace.floats(queries, BATCH_SIZE * (this.size + 1));
    this.answers = workspace.ints(answers, BATCH_SIZE);
  }

  /** The envelope lives in the kernel's memory, and only as long as `work` runs. */
  static use<T>(
    { regression, clock }: { regression: EnvelopeSites; clock: Clock },
    work: (envelope: Envelope) => T | Promise<T>,
  ): Promise<T> {
    const { threads } = clock.remaining;
    const isLarge = regression.sites.values.length >= LARGE;
    return kernel.use((workspace) => work(new Envelope(workspace, regression, clock)), { isLarge, threads });
  }

  /** The most rays that one evaluation gives. */
  get mostRays(): number {
    return this.pointCount + this.minHeights.length;
  }

  /** The most entries of a ray. */
  get rayWidth(): number {
    return this.size + 1;
  }

  /** What `work` asks of the envelope is shared among the threads. */
  withHelpers<T>(work: () => Promise<T>): Promise<T> {
    return this.workspace.withHelpers(work);
  }

  /**
   * Updates `global`, and returns its height at each site, or undefined if the clock stopped it.
   * Each site starts from its supports of the last call.
   */
  async evaluate(heights: Float64Array): Promise<Float64Array | undefined> {
    this.heights.set(heights);
    if (this.origin >= 0) this.clearOrigin();
    // The tree of all sites is one long task, so the other threads build those of the cells meanwhile.
    this.call.buildTrees(1 + this.local.length, true);
    return (await this.update(this.global)) ? this.global.lowered.slice(0, heights.length) : undefined;
  }

  /**
   * A ray for each site above the envelope, from the levels as they were last updated. Their labels increase, and pack
   * the site with its supports. The arrays are valid until the next call.
   */
  listRays(rowCount: number): ColumnSet<number> {
    const columnCount = this.call.listRays();
    const { keys, cost, starts, rows, values } = this.listed;
    const labels = new Array<number>(columnCount);
    for (let k = 0; k < columnCount; k++) labels[k] = keys[k];
    const entries = { rows: rows.subarray(0, starts[columnCount]), values: values.subarray(0, starts[columnCount]) };
    const matrix = { rowCount, columnCount, starts: starts.subarray(0, columnCount + 1), ...entries };
    return { labels, cost: cost.subarray(0, columnCount), matrix };
  }

  /** Sets the heights that searches see. */
  load(heights: Float64Array, points: "all" | "vertices"): void {
    this.heights.set(heights);
    this.call.buildTrees(1, points === "vertices");
  }

  /** The last evaluation, raised by a constant. */
  capture(shift = 0): Surface {
    const { supports, weights, planes } = this.global;
    const raised = planes.slice();
    for (let start = 0; start < raised.length; start += this.size) raised[start] += shift;
    const heights = this.heights.slice();
    addConstant(heights, shift);
    return { heights, supports: supports.slice(), weights: weights.slice(), planes: raised };
  }

  /**
   * Raises the heights until some plane through the origin lies under them all. The origin's entry in `global` then
   * shows by how much they fell short, and which sites did.
   */
  private clearOrigin(): void {
    const { heights, origin, minHeights, global } = this;
    for (let site = 0; site < origin; site++) {
      this.shortfalls[site] = minHeights[site] - heights[site];
      heights[site] = Math.max(heights[site], minHeights[site]);
    }
    heights[origin] = ORIGIN_MARGIN;
    this.load(heights, "all");
    this.call.evaluateApex();
    const lift = ORIGIN_MARGIN - global.planes[origin * this.size];
    for (let site = 0; site < origin; site++) heights[site] += lift;
    heights[origin] = 0;
  }

  /** Brings a level up to date with the heights last evaluated. Returns false if the clock stopped it. */
  update({ address }: Level): Promise<boolean> {
    return this.clock.inSlices(this.runCount, this.workspace.threads, (from, to) =>
      this.call.evaluate(address, from, to),
    );
  }

  /** The size of the whole envelope's slope at a site. */
  readonly steepness: Steepness = (site, axis) => Math.abs(this.global.planes[site * this.size + axis + 1]);

  /** For each query, the point furthest below its plane, or −1. The answers are valid until the next call. */
  deepest(queries: readonly Query[]): Int32Array {
    queries.forEach(({ plane, tolerance }, k) => {
      this.queries[k * (this.size + 1)] = tolerance;
      this.queries.set(plane, k * (this.size + 1) + 1);
    });
    this.call.answerQueries(queries.length);
    return this.answers;
  }

  /** Lowers `clearance` at the points, at least, that lie less than `reach` above a plane. */
  approach(plane: Float64Array, reach: number): void {
    this.queries.set(plane, 1);
    this.call.approach(reach, this.clearance.byteOffset);
  }
}

/** The cells of each level: all points, and then ever larger groups of neighbours. */
function listCells(count: number, dimension: number): { size: number; isNearest?: boolean }[] {
  const hasNearest = dimension <= NEAREST.maxDimension && 2 * NEAREST.count < count;
  const cells = [{ size: count }, ...(hasNearest ? [{ size: NEAREST.count, isNearest: true }] : [])];
  return [...cells, ...CELL_SIZES.filter((size) => 2 * size < count).map((size) => ({ size }))];
}

/** The envelope's height at each of the first `count` points. */
export function heightsOf({ planes }: Facets, count: number, size: number): Float64Array {
  const heights = new Float64Array(count);
  for (let site = 0; site < count; site++) heights[site] = planes[site * size];
  return heights;
}

type EnvelopeSites = Pick<Regression, "sites" | "siteCount" | "shape">;
