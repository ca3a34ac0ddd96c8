// Takes the observations between each two knots, and gives fewer variables that state the same master as long as no
// pooled residual crosses a breakpoint of the loss. See "One dimension" in docs/internals/algorithm.md.
import { roughQuantile } from "../../../numeric/sizes.js";
import { type Loss, type LossPiece, weighted } from "../../problem/pieces.js";
import type { KnotPlace } from "../terms/basis.js";
import { intervalStarts, type Series } from "./series.js";

/** Of m observations between two knots, about this many times √m may cross a breakpoint when the fit moves. */
const BAND = 5;

/** One variable t of the master, for an observation or for a pool of them. */
export interface Multiplier extends LossPiece, KnotPlace {
  readonly y: number;
  /** The observation, or −1 for a pool. */
  readonly row: number;
}

/** Between two breakpoints a loss is linear, or quadratic with this curvature of its conjugate. */
class Regimes {
  private readonly breakpoints: number[];
  readonly curvatures: number[];

  constructor({ pieces }: Loss) {
    const ends = pieces.flatMap(({ lower, upper, curvature }) => [curvature * lower, curvature * upper]);
    this.breakpoints = [...new Set(ends.filter(Number.isFinite))].sort((a, b) => a - b);
    this.curvatures = [-Infinity, ...this.breakpoints].map(
      (start) =>
        pieces.find(({ lower, upper, curvature }) => curvature * lower <= start && start < curvature * upper)
          ?.curvature ?? 0,
    );
  }

  of(residual: number): number {
    let regime = 0;
    for (let k = 0; k < this.breakpoints.length; k++) regime += +(residual > this.breakpoints[k]);
    return regime;
  }

  margin(residual: number): number {
    let margin = Number.MAX_VALUE;
    for (let k = 0; k < this.breakpoints.length; k++)
      margin = Math.min(margin, Math.abs(residual - this.breakpoints[k]));
    return margin;
  }
}

/**
 * Shrinks the master from n variables to about √n. Between two knots the fit is a line, so the observations that stay in
 * one regime of the loss act together: as their centroid where the loss is linear, and as two points with the same
 * normal equations where it is quadratic. Only those near a breakpoint keep a variable of their own, and any that is
 * found to have crossed one keeps it from then on.
 */
export class Pooling {
  variables: Multiplier[] = [];
  private readonly regimes: Regimes;
  /** Each observation's pool, or −1. */
  private readonly poolOf: Int32Array;
  private readonly crossed: Uint8Array;
  private pools: { regime: number; weight: number; firstVariable: number }[] = [];

  constructor(private readonly series: Series) {
    this.regimes = new Regimes(series.loss);
    this.poolOf = new Int32Array(series.x.length);
    this.crossed = new Uint8Array(series.x.length);
  }

  /** Sets `variables` for these knots. Without residuals to go by, or where the fit depends on more than x, nothing is pooled. */
  group(knots: readonly number[], residuals: Float64Array | undefined): void {
    const { linear, terms, isLevel } = this.series;
    const dependsOnXAlone = linear.width === 0 && terms.length === (isLevel ? 1 : 0);
    const starts = intervalStarts(this.series, knots);
    this.variables = [];
    this.pools = [];
    this.poolOf.fill(-1);
    for (let interval = 0; interval + 1 < knots.length; interval++) {
      const [from, to] = [starts[interval], starts[interval + 1]];
      if (residuals && dependsOnXAlone && to - from > BAND ** 2)
        this.pool(interval, knots[interval], from, to, residuals);
      for (let row = from; row < to; row++)
        if (this.poolOf[row] < 0) this.addObservation(interval, knots[interval], row);
    }
  }

  /** The multiplier of each observation, from the variables' values and the master's residuals. */
  spread(values: Float64Array, residuals: Float64Array): Float64Array {
    const { weights } = this.series;
    const multipliers = new Float64Array(weights.length);
    this.variables.forEach(({ row }, k) => row >= 0 && (multipliers[row] += values[k]));
    for (let row = 0; row < weights.length; row++) {
      if (this.poolOf[row] < 0) continue;
      const { regime, weight, firstVariable } = this.pools[this.poolOf[row]];
      const curvature = this.regimes.curvatures[regime];
      multipliers[row] = weights[row] * (curvature > 0 ? residuals[row] / curvature : values[firstVariable] / weight);
    }
    return multipliers;
  }

  /** Takes the observations that have left their pool's regime out of all later pools. Returns their number. */
  releaseCrossed(residuals: Float64Array): number {
    let count = 0;
    for (let row = 0; row < residuals.length; row++) {
      if (this.poolOf[row] < 0 || this.regimes.of(residuals[row]) === this.pools[this.poolOf[row]].regime) continue;
      this.crossed[row] = 1;
      count++;
    }
    return count;
  }

  private addObservation(interval: number, knot: number, row: number): void {
    const { x, y, weights, loss } = this.series;
    for (const piece of loss.pieces)
      this.addVariable(weighted(piece, weights[row]), interval, x[row] - knot, y[row], row);
  }

  private addVariable(
    { lower, upper, curvature }: LossPiece,
    interval: number,
    along: number,
    y: number,
    row = -1,
  ): void {
    this.variables.push({ lower, upper, curvature, interval, along, y, row });
  }

  private pool(interval: number, knot: number, from: number, to: number, residuals: Float64Array): void {
    const { regimes, poolOf, crossed } = this;
    const count = to - from;
    const band = roughQuantile(count, (k) => regimes.margin(residuals[from + k]), BAND / Math.sqrt(count));
    const firstPool = this.pools.length;
    for (let row = from; row < to; row++) {
      const isSettled = !crossed[row] && (regimes.margin(residuals[row]) > band || band === Number.MAX_VALUE);
      if (isSettled) poolOf[row] = firstPool + regimes.of(residuals[row]);
    }
    regimes.curvatures.forEach((curvature, regime) => {
      const { weight, along, y, spread, rise } = this.summarize(firstPool + regime, knot, from, to);
      this.pools.push({ regime, weight, firstVariable: this.variables.length });
      if (weight === 0) return;
      if (curvature === 0) return this.addVariable(weighted(this.series.loss.pieces[0], weight), interval, along, y);
      const half = weighted({ lower: -Infinity, upper: Infinity, curvature }, weight / 2);
      for (const side of [-1, 1]) this.addVariable(half, interval, along + side * spread, y + side * rise);
    });
  }

  /** A pool's weight and centroid, the standard deviation of its x, and how far its regression line rises over that. */
  private summarize(
    pool: number,
    knot: number,
    from: number,
    to: number,
  ): Record<"weight" | "along" | "y" | "spread" | "rise", number> {
    const { x, y, weights } = this.series;
    // Sums are taken from the interval's first point, so that they do not cancel.
    const [originX, originY] = [x[from], y[from]];
    let weight = 0;
    let sumX = 0;
    let sumY = 0;
    let squares = 0;
    let products = 0;
    for (let row = from; row < to; row++) {
      // Multiplying by the membership spares a branch that could not be predicted.
      const share = weights[row] * +(this.poolOf[row] === pool);
      const dx = x[row] - originX;
      const dy = y[row] - originY;
      weight += share;
      sumX += share * dx;
      sumY += share * dy;
      squares += share * dx * dx;
      products += share * dx * dy;
    }
    const [meanX, meanY] = [sumX / weight, sumY / weight];
    const spread = Math.sqrt(Math.max(0, squares / weight - meanX ** 2));
    const rise = spread > 0 ? (products / weight - meanX * meanY) / spread : 0;
    return { weight, along: originX - knot + meanX, y: originY + meanY, spread, rise };
  }
}
