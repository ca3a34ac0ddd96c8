import { openSession } from "../../../backends/sessions/open-session.js";
import { totalLoss } from "../../problem/regression.js";
import { type Proof, trivialProof } from "../../proof/certificate.js";
import { prove } from "../../proof/dual-bound.js";
import type { GapMeasure } from "../../proof/gap.js";
import type { Task } from "../method.js";
import { Hinges } from "./hinges.js";
import { knotMaster } from "./master.js";
import { makeConvex, type Polyline, residualsFrom } from "./polyline.js";
import { Pooling } from "./pooling.js";
import type { Series } from "./series.js";

/** The master is solved to this share of the gap that is sought: its t must be accurate to price well. */
const MASTER_GAP_SHARE = 1e-2;
/** A round that changes nothing tightens the master by this factor, at most `MOST_STALLED_ROUNDS` times. */
const STALL_TIGHTENING = 1e-2;
const MOST_STALLED_ROUNDS = 2;
/** The observations this far from either end start as knots. */
const END_RANKS = [1, 2, 3, 5, 8, 13, 21];

/** Generates knots for one series: solve the master on the knots so far, price all hinges, add the best. */
export class KnotSearch {
  best: { line: Polyline; residuals: Float64Array; loss: number; scale: number };
  proof: Proof;
  private knots: readonly number[];
  /** The residuals that decide what is pooled. */
  private poolingResiduals: Float64Array | undefined;
  private stalls = 0;
  private readonly dropped = new Set<number>();
  private readonly pooling: Pooling;
  private readonly hinges: Hinges;

  /** `start` gives the first knots. If it is a fit of similar data, it also guides the first pooling. */
  constructor(
    private readonly task: Task,
    private readonly series: Series,
    private readonly measure: GapMeasure,
    start: Polyline,
    isFitted: boolean,
  ) {
    // The fit bends most near its ends, where a coarser sample has missed all but the last point.
    const { x } = series;
    const nearEnds = (isFitted ? END_RANKS : []).flatMap((rank) => [x[rank], x[x.length - 1 - rank]]);
    this.knots = [...new Set([...Array.from(start.knots), ...nearEnds])].sort((a, b) => a - b);
    const residuals = residualsFrom(series, start);
    this.best = { line: start, residuals, loss: totalLoss(series, residuals), scale: measure.scale(residuals) };
    this.poolingResiduals = isFitted ? this.best.residuals : undefined;
    this.proof = trivialProof(series.x.length);
    this.pooling = new Pooling(series);
    this.hinges = new Hinges(series);
  }

  get gap(): number {
    return Math.max(0, this.best.loss - this.proof.bound) / this.best.scale;
  }

  get isFinished(): boolean {
    return this.gap <= this.measure.searchTolerance || this.stalls > MOST_STALLED_ROUNDS;
  }

  offer(line: Polyline): void {
    const convex = makeConvex(this.series, line);
    const residuals = residualsFrom(this.series, convex);
    const loss = totalLoss(this.series, residuals);
    if (loss < this.best.loss) this.best = { line: convex, residuals, loss, scale: this.measure.scale(residuals) };
  }

  async round(): Promise<void> {
    const { clock } = this.task;
    this.pooling.group(this.knots, this.poolingResiduals);
    const outcome = await clock.time("master", () => this.solveMaster());
    if (outcome) await clock.time("pricing", () => this.price(outcome.values, outcome.duals));
    else this.stalls = Infinity;
  }

  /** Improves both bounds from a master's solution, and chooses the next knots. */
  private price(values: Float64Array, duals: Float64Array): void {
    const { series, knots, pooling } = this;
    const line = { knots, heights: duals.subarray(0, knots.length), coefficients: duals.slice(knots.length) };
    const residuals = residualsFrom(series, line);
    const multipliers = pooling.spread(values, residuals);
    const { entering, cost } = this.hinges.price(multipliers, knots);
    const proof = prove(series, { multipliers, cost, coefficients: line.coefficients });
    if (proof.isBalanced && proof.bound > this.proof.bound) this.proof = proof;
    this.offer(line);
    this.poolingResiduals = this.best.residuals;
    const rayWeights = values.subarray(pooling.terms.length);
    if (entering.length + pooling.releaseCrossed(residuals) === 0) this.stalls++;
    else this.knots = [...this.knotsToKeep(line, rayWeights), ...entering].sort((a, b) => a - b);
  }

  private async solveMaster(): Promise<{ values: Float64Array; duals: Float64Array } | undefined> {
    const { backend, algorithm, clock } = this.task;
    const absoluteGap = this.best.scale * this.measure.tolerance * MASTER_GAP_SHARE * STALL_TIGHTENING ** this.stalls;
    const session = await openSession(backend, knotMaster(this.series, this.knots, this.pooling.terms));
    try {
      const outcome = await session.solve({ algorithm, absoluteGap, ...clock.remaining });
      if (outcome.status !== "optimal" && outcome.status !== "undecided") return undefined;
      return outcome.values && outcome.duals && { values: outcome.values, duals: outcome.duals };
    } finally {
      session.dispose();
    }
  }

  /** Drops a knot whose ray weight exceeds its kink, as it is then straight. Doing so only once prevents cycling. */
  private knotsToKeep({ knots, heights }: Polyline, rayWeights: Float64Array): number[] {
    return Array.from(knots).filter((knot, k) => {
      if (k === 0 || k === knots.length - 1 || this.dropped.has(knot)) return true;
      const share = (knot - knots[k - 1]) / (knots[k + 1] - knots[k - 1]);
      if (heights[k - 1] + share * (heights[k + 1] - heights[k - 1]) - heights[k] >= rayWeights[k - 1]) return true;
      this.dropped.add(knot);
      return false;
    });
  }
}
