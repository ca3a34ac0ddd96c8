import type { MatrixBuilder } from "../../../numeric/sparse.js";
import { dot, gather, rangeOf } from "../../../numeric/vectors.js";
import { knotBefore, type KnotCurve, shapedCurve } from "../../problem/curve.js";
import { isShapeless, type TermSigns } from "../../problem/term-shape.js";

/**
 * A term's size is first held to this many times the range of y. A limit that binds grows by a factor, until round-off
 * would hide the residuals.
 */
const LIMIT = { first: 1.5, growth: 4, most: 1e10 };

/** A constraint Σ weights_j · (the height at knot j) ≤ cost, which is a column of the dual. */
interface Ray {
  readonly knots: readonly number[];
  readonly weights: readonly number[];
  readonly cost: number;
}

/** A point by the knot before it and its distance from there, which keeps its digits in a column far from zero. */
export interface KnotPlace {
  readonly interval: number;
  readonly along: number;
}

/** A term's part of a master's solution: the height at each knot, and the weight of each ray. */
export interface TermSolution {
  readonly heights: readonly number[];
  readonly rayWeights: Float64Array;
}

export function firstLimit(y: Float64Array): number {
  return LIMIT.first * (rangeOf(y) || 1);
}

/**
 * The functions of a term's shape that change course only at some knots. Between the knots they are straight, or if
 * `isStepped` level from each knot up to the next. A master has a row for each knot, whose dual is the height there,
 * but for the knot at `anchor`: f holds the constant, so the height there is 0.
 *
 * Their size has a `limit`. Where f or another term can cancel a step or hinge, the optima are otherwise unbounded, and
 * an interior-point method drifts far along them.
 */
export class KnotBasis {
  /** Ray k − 1 belongs to knot k, and the limit comes last. */
  readonly rays: readonly Ray[];
  private readonly pinned: number;

  /** A term's median is a good anchor. At an end, a single observation would tie all its heights to f. */
  constructor(
    private readonly signs: TermSigns,
    readonly knots: readonly number[],
    readonly isStepped: boolean,
    anchor: number,
    readonly limit: number,
  ) {
    this.pinned = knotBefore(knots, anchor);
    this.rays = raysOf(signs, knots, limit);
  }

  get rowCount(): number {
    return this.knots.length - 1;
  }

  /** Adds to the open column the rows that give the height at z, negated as for any multiplier. */
  addObservation(matrix: MatrixBuilder, firstRow: number, z: number): void {
    const interval = knotBefore(this.knots, z);
    this.addPlace(matrix, firstRow, { interval, along: z - this.knots[interval] });
  }

  addPlace(matrix: MatrixBuilder, firstRow: number, { interval: k, along }: KnotPlace): void {
    const { knots } = this;
    const share = this.isStepped || k === knots.length - 1 ? 0 : along / (knots[k + 1] - knots[k]);
    this.add(matrix, firstRow, k, share - 1);
    this.add(matrix, firstRow, k + 1, -share);
  }

  addRays(matrix: MatrixBuilder, firstRow: number): void {
    for (const { knots, weights } of this.rays) {
      knots.forEach((knot, j) => this.add(matrix, firstRow, knot, weights[j]));
      matrix.endColumn();
    }
  }

  /** The step or kink that some heights have at knot k. */
  kinkAt(k: number, heights: readonly number[]): number {
    const { knots, weights } = this.rays[k - 1];
    return -dot(weights, gather(heights, knots));
  }

  /** A greater limit if doubling this one promises more than the gap to which the master was solved, or else the same. */
  nextLimit({ rayWeights }: TermSolution, absoluteGap: number): number {
    const { limit } = this;
    const binds = (rayWeights.at(-1) ?? 0) * limit > absoluteGap;
    return binds && limit < LIMIT.most ? LIMIT.growth * limit : limit;
  }

  /** The height at each knot, from the duals of its rows. */
  heightsOf(duals: Float64Array): number[] {
    return this.knots.map((_, k) => (k === this.pinned ? 0 : duals[k < this.pinned ? k : k - 1]));
  }

  /** The duals of its rows for a function, and the height that they leave to f. */
  dualsOf(heightAt: (z: number) => number): { duals: number[]; constant: number } {
    const constant = heightAt(this.knots[this.pinned]);
    return { duals: this.knots.filter((_, k) => k !== this.pinned).map((z) => heightAt(z) - constant), constant };
  }

  /** A master's heights have the shape only up to its accuracy. The curve has it exactly. */
  curveOf(heights: readonly number[]): KnotCurve {
    return shapedCurve({ knots: this.knots, heights }, this.signs);
  }

  private add(matrix: MatrixBuilder, firstRow: number, knot: number, value: number): void {
    if (knot !== this.pinned) matrix.add(firstRow + (knot < this.pinned ? knot : knot - 1), value);
  }
}

/**
 * A curve that bends has its direction if its flattest end has. Its size is its rise, or without a direction how far
 * its middle lies from the chord. A term without a shape has no rays, and no limit.
 */
function raysOf({ curvature, direction }: TermSigns, knots: readonly number[], limit: number): Ray[] {
  const last = knots.length - 1;
  if (isShapeless({ curvature, direction }) || last < (direction === 0 ? 2 : 1)) return [];
  const rise = (from: number, to: number): Ray => ({ knots: [from, to], weights: [direction, -direction], cost: 0 });
  const bend = (from: number, at: number, to: number): Ray => {
    const width = knots[to] - knots[from];
    const weights = [(knots[at] - knots[to]) / width, 1, (knots[from] - knots[at]) / width];
    return { knots: [from, at, to], weights: weights.map((weight) => curvature * weight), cost: 0 };
  };
  const limited = (ray: Ray): Ray => ({ ...ray, weights: ray.weights.map((weight) => -weight), cost: limit });

  if (curvature === 0) return [...knots.slice(1).map((_, k) => rise(k, k + 1)), limited(rise(0, last))];
  const bends = knots.slice(2).map((_, k) => bend(k, k + 1, k + 2));
  if (direction === 0) {
    const middle = Math.max(1, knotBefore(knots, knots[0] / 2 + knots[last] / 2));
    return [...bends, limited(bend(0, middle, last))];
  }
  return [...bends, direction === curvature ? rise(0, 1) : rise(last - 1, last), limited(rise(0, last))];
}
