// A restricted master for large fits on a backend. It takes rays and gives duals, as any master does, but solves
// inexactly and keeps its size down by dropping the columns of least leverage. See "Interior point" in
// docs/internals/algorithm.md.
import type { Session } from "../../../backends/backend.js";
import { leastOfLargest } from "../../../decomp/loop/column-pool.js";
import type { LoopState, MasterOutcome, MasterSolution, RoundEffect } from "../../../decomp/loop/roles.js";
import { type MasterOptions, SolverMaster } from "../../../decomp/loop/solver-master.js";
import type { Problem } from "../../../model/problem.js";
import { concat, gather } from "../../../numeric/vectors.js";
import type { Regression } from "../../problem/regression.js";
import { estimateBound } from "./bounds.js";

/**
 * The master is solved to feasibility, which proves a bound, whenever the proved gap is this many times the estimated
 * one. A stopped fit then still has a useful bound.
 */
const LAG = 16;
/** It is also solved so once the estimated gap is within this multiple of the goal. */
const ENDGAME = 4;
/** Otherwise its rows may be violated by this many times more, which saves a quarter of its iterations. */
const ROW_SLACK = 100;
/** Columns are dropped by leverage each time the estimated gap has fallen to this share, and so finitely often. */
const DROP_PROGRESS = 0.9;
/**
 * The columns kept for each row. Fewer make the factor sparser, so the number starts low, and grows by a step whenever
 * the round after a drop finds no better fit.
 */
const KEPT_PER_ROW = { atFirst: 3.3, step: 0.4 };
/** Within this gap, all columns that are handed over are kept, since the proof may need any of them. */
const NEAR_GAP = 1e-4;

/**
 * A large master on a backend. It steers by an estimate of the bound, which lets the solver miss the rows until the
 * end, and it drops columns by their leverage if the solver can tell that.
 */
export class LeverageMaster extends SolverMaster<number> {
  private estimate = Infinity;
  private start: Float64Array | undefined;
  private leverage: Float64Array | undefined;
  /** A running mean of each column's leverage, or NaN until that is first known. */
  private meanLeverage: Float64Array = new Float64Array();
  private keptPerRow = KEPT_PER_ROW.atFirst;
  private gapAtLastDrop = Infinity;
  private hasJustDropped = false;

  constructor(
    session: Session,
    problem: Problem,
    options: MasterOptions,
    private readonly regression: Regression,
  ) {
    super(session, problem, options);
  }

  /**
   * Takes over the columns and the point of another master, before it has any of its own. Near the optimum a proof may
   * need any of them, so room is made for all.
   */
  resume(solution: MasterSolution<number>, { lower, scale }: Pick<LoopState, "lower" | "scale">): void {
    this.add(solution.columns);
    this.start = concat(solution.values, solution.weights);
    this.estimate = lower + Math.abs(-estimateBound(this.regression, solution) - lower);
    if (this.estimate - lower > NEAR_GAP * scale) return;
    this.keptPerRow = Math.max(this.keptPerRow, solution.weights.length / solution.duals.length);
  }

  override async solve(state: LoopState): Promise<MasterOutcome<number>> {
    const gap = estimatedGap(this.estimate, state);
    const isFar = state.stalls === 0 && gap > ENDGAME * state.goal;
    const outcome = await this.solveTo(gap, state, {
      rowSlack: isFar && state.gap < LAG * gap ? ROW_SLACK : 1,
      feasibleDuals: state.priced,
      values: this.start,
      wantsLeverage: isFar && this.pool.columns.cost.length > this.keptCount,
    });
    this.start = undefined;
    this.leverage = outcome.status === "optimal" ? outcome.leverage?.subarray(this.firstGenerated) : undefined;
    const read = this.read(outcome);
    if (read.status === "solved") this.estimate = -estimateBound(this.regression, read.solution);
    return read;
  }

  override revise(solution: MasterSolution<number>, state: LoopState, effect: RoundEffect): boolean {
    if (this.hasJustDropped && state.lower === effect.before.lower) this.keptPerRow += KEPT_PER_ROW.step;
    this.hasJustDropped = false;
    return super.revise(solution, state, effect);
  }

  /**
   * On a degenerate face every column has a positive weight, so weights cannot rank them. Keeping those of high
   * leverage nearly preserves the master's normal equations, and so its duals, with much less fill-in. Leverages are
   * averaged over rounds, since each is an estimate. A dropped column may enter again.
   */
  protected override prune(solution: MasterSolution<number>, state: LoopState, effect: RoundEffect): void {
    const { leverage, meanLeverage } = this;
    if (!leverage) return super.prune(solution, state, effect);
    const gap = estimatedGap(this.estimate, state);
    if (!(gap < DROP_PROGRESS * this.gapAtLastDrop)) return;
    this.gapAtLastDrop = gap;
    this.hasJustDropped = true;
    const means = leverage.map((now, k) => (meanLeverage[k] >= 0 ? (meanLeverage[k] + now) / 2 : now));
    this.meanLeverage = means;
    const least = leastOfLargest(means, this.keptCount);
    this.drop((k) => means[k] < least);
  }

  protected override drop(leaves: (position: number) => boolean): Int32Array {
    const staying = super.drop(leaves);
    this.meanLeverage = gather(this.meanLeverage, staying);
    return staying;
  }

  private get keptCount(): number {
    return this.keptPerRow * this.problem.rowLower.length;
  }
}

/** The gap to steer by, from an estimate of the loop's upper bound. It proves nothing, so it stays above the goal. */
function estimatedGap(estimate: number, { lower, scale, gap, goal }: LoopState): number {
  return Math.min(gap, Math.max((estimate - lower) / scale, goal));
}
