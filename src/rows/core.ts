import type { Problem } from "../model/problem.js";

/** A core starts with this many columns for each that the root leaves undecided, and at least `least`. */
const SIZE = { perOpenColumn: 4, least: 200 };
/** A core that is too narrow grows to this multiple of the rise that a search has shown. */
const MARGIN = 1.25;

/**
 * The integer columns of least reduced cost at the root. Moving any other off its bound raises the cost by at least its
 * reduced cost, so a search of the core alone is exact up to `ceiling`. Each round's search is then a small one.
 */
export class Core {
  /** The reduced cost of each integer column that rests on a whole bound, and otherwise 0. */
  private readonly penalties: Float64Array;
  private readonly sorted: Float64Array;
  private width: number;

  constructor(
    private readonly problem: Problem,
    private readonly root: {
      readonly cost: number;
      readonly values: Float64Array;
      readonly reducedCosts: Float64Array;
    },
  ) {
    const { integer, lower, upper } = problem;
    const rests = (value: number, j: number): boolean =>
      Number.isInteger(value) && (value === lower[j] || value === upper[j]);
    this.penalties = root.values.map((value, j) =>
      integer?.[j] && rests(value, j) ? Math.abs(root.reducedCosts[j]) : 0,
    );
    this.sorted = this.penalties.filter((_, j) => integer?.[j]).sort();
    const open = root.values.filter(
      (value, j) => integer?.[j] && (value !== lower[j] || this.penalties[j] === 0),
    ).length;
    this.width = this.widthFor(Math.max(SIZE.least, SIZE.perOpenColumn * open));
  }

  /** No point outside the core costs less. */
  get ceiling(): number {
    return this.root.cost + this.width;
  }

  /** The problem with the other columns fixed. */
  get stage(): Problem {
    const { problem, penalties, width, root } = this;
    const fix = (bounds: Float64Array): Float64Array =>
      bounds.map((bound, j) => (penalties[j] > width ? root.values[j] : bound));
    return width < Infinity ? { ...problem, lower: fix(problem.lower), upper: fix(problem.upper) } : problem;
  }

  /** Makes room for points of this cost, which is infinite if the core held none. Returns whether the core has grown. */
  reach(cost: number): boolean {
    if (cost <= this.ceiling) return false;
    const countWithin = (width: number): number => this.sorted.findLastIndex((penalty) => penalty <= width) + 1;
    this.width = this.widthFor(
      cost < Infinity ? countWithin(MARGIN * (cost - this.root.cost)) : 2 * countWithin(this.width),
    );
    return true;
  }

  /** A core of more than half of the columns saves too little. */
  private widthFor(count: number): number {
    return 2 * count < this.sorted.length ? this.sorted[count] : Infinity;
  }
}
