import { SolverError } from "../../errors.js";
import { senseSign } from "../../model/algebra/objective.js";
import type { Problem } from "../../model/problem.js";
import { accurateProduct } from "../../numeric/compensated.js";
import { less, SparseLu } from "../../numeric/sparse-lu.js";
import { forEachEntry, joinColumns, selectColumns, type SparseMatrix, unitColumns } from "../../numeric/sparse.js";
import { concat, filled } from "../../numeric/vectors.js";
import { balance } from "../bridges/rescaled.js";
import { reducedCosts } from "../verify/optimality.js";

/** The least and the greatest value of one number for which the basis stays optimal. Either may be infinite. */
export type Range = readonly [lower: number, upper: number];

/** An optimal basis. Its indices count the variables and then the rows, whose activities are variables too. */
export interface Vertex {
  readonly values: Float64Array;
  readonly duals: Float64Array;
  readonly basic: Int32Array;
}

/**
 * The ratio tests of the simplex method at an optimal vertex, made on demand and in the model's own numbers. A solver's
 * own ranging ignores small pivots, which in mixed units are the ones that end a range.
 */
export class Ranging {
  /** [A −I], and for each of its columns the value, the bounds, the reduced cost, and the place in the basis or −1. */
  private readonly matrix: SparseMatrix;
  private readonly values: Float64Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly rates: Float64Array;
  private readonly places: Int32Array;
  private factors: SparseLu | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly vertex: Vertex,
  ) {
    const { matrix, rowLower } = problem;
    const { values, duals, basic } = vertex;
    this.matrix = joinColumns(matrix, unitColumns(matrix.rowCount, Int32Array.from(rowLower.keys()), -1));
    this.values = concat(values, accurateProduct(matrix, values).toArray());
    this.lower = concat(problem.lower, rowLower);
    this.upper = concat(problem.upper, problem.rowUpper);
    this.rates = concat(reducedCosts(problem, values, duals), duals);
    this.places = new Int32Array(this.values.length).fill(-1);
    basic.forEach((k, place) => (this.places[k] = place));
  }

  costRange(column: number): Range {
    const { places } = this;
    // How each reduced cost moves with this cost.
    const slopes = filled(places.length, 0);
    if (places[column] < 0) slopes[column] = 1;
    else {
      const prices = this.basis.solveTransposed(this.unitVector(places[column]));
      forEachEntry(this.matrix, (i, k, entry) => (slopes[k] = less(slopes[k], entry * prices[i])));
    }
    const sign = senseSign(this.problem.sense);
    const range = new Interval(this.problem.cost[column]);
    slopes.forEach((slope, k) => {
      if (places[k] >= 0 || this.lower[k] === this.upper[k]) return;
      const side = this.nearerSide(k);
      range.keep(sign * this.rates[k], sign * slope, side === "upper" ? -Infinity : 0, side === "lower" ? Infinity : 0);
    });
    return range.ends;
  }

  rhsRange(row: number): Range {
    const { values, lower, upper } = this;
    const own = this.problem.cost.length + row;
    const side = this.nearerSide(own);
    const isEquation = lower[own] === upper[own];
    if (this.places[own] >= 0 || !side) {
      // A bound that does not bind can move away without end, and closer as far as the row's activity.
      if (isEquation) return [lower[own], upper[own]];
      return side === "upper" ? [values[own], Infinity] : [-Infinity, values[own]];
    }
    const range = new Interval(this[side][own]);
    const steps = this.basis.solve(this.unitVector(row));
    this.vertex.basic.forEach((k, place) => range.keep(values[k], steps[place], lower[k], upper[k]));
    // One side of a range cannot pass the other.
    const [from, to] = range.ends;
    if (isEquation) return [from, to];
    return side === "upper" ? [Math.max(from, lower[own]), to] : [from, Math.min(to, upper[own])];
  }

  private get basis(): SparseLu {
    this.factors ??= SparseLu.factor(
      selectColumns(this.matrix, this.vertex.basic),
      balance(this.problem).rows.map((factor) => 1 / factor),
    );
    if (this.factors) return this.factors;
    throw new SolverError("The optimal basis is too near to singular to range; look for rows that nearly repeat.");
  }

  /** Undefined if there is no bound. */
  private nearerSide(k: number): "lower" | "upper" | undefined {
    const [above, below] = [this.values[k] - this.lower[k], this.upper[k] - this.values[k]];
    return below < above ? "upper" : above < Infinity ? "lower" : undefined;
  }

  private unitVector(index: number): Float64Array {
    return filled(this.matrix.rowCount, 0).fill(1, index, index + 1);
  }
}

/** How far a number can move from `origin` while quantities that move with it stay within their bounds. */
class Interval {
  private down = -Infinity;
  private up = Infinity;

  constructor(private readonly origin: number) {}

  keep(value: number, slope: number, lower: number, upper: number): void {
    if (slope === 0) return;
    const steps = [Math.min(0, lower - value) / slope, Math.max(0, upper - value) / slope];
    this.down = Math.max(this.down, Math.min(...steps));
    this.up = Math.min(this.up, Math.max(...steps));
  }

  get ends(): Range {
    return [this.origin + this.down, this.origin + this.up];
  }
}
