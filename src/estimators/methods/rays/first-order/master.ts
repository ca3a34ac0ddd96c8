// A restricted master that takes rays and gives approximate duals and weights without factoring a matrix. See "First
// order" in docs/internals/algorithm.md.
import { ColumnPool, leastOfLargest, reducedCost, selectFrom } from "../../../../decomp/loop/column-pool.js";
import type { ColumnSet, LoopState, Master, MasterOutcome, MasterSolution } from "../../../../decomp/loop/roles.js";
import type { Problem } from "../../../../model/problem.js";
import type { Clock } from "../../../../numeric/clock.js";
import { multiply } from "../../../../numeric/sparse.js";
import { concat, filled, gather, indicesWhere, maxNorm } from "../../../../numeric/vectors.js";
import type { Regression } from "../../../problem/regression.js";
import { estimateBound } from "../bounds.js";
import { Annealing } from "./annealing.js";
import { Convergence } from "./convergence.js";
import { firstOrderKernel, type PrimalDualIterate, type ScaledProgram, takeSteps } from "./hybrid-gradient.js";

/** A round has `least` steps times the remaining gap to the power −`growth`. Early on, new columns matter more. */
const STEPS = { least: 60, growth: 0.15, most: 600 };
/** Only a start: each round moves the primal weight toward the one that balances its primal and dual steps. */
const FIRST_PRIMAL_WEIGHT = 0.4;
/** On a degenerate face the weights spread over all columns, and each slows the steps. So the lightest leave. */
const COLUMNS_PER_ROW = 4;
/** A column also leaves after so many rounds at weight 0, except below this gap, where the proof may need it. */
const IDLE = { rounds: 5, leastGap: 1e-5 };
/** Below this gap, most new rays nearly repeat ones in the master, so only the deepest few for each row enter. */
const ENTERING = { gap: 1e-2, perRow: 0.3 };
/** A stopped fit divides the primal weight by this at once, and takes steps for this share of its grace period. */
const QUENCH = { divisor: 100, overtime: 0.15 };

export interface FirstOrderOptions {
  /** The duals to start from. */
  readonly guess: Float64Array;
  /** Whether to go on to feasible weights once the fit is found, rather than leave that to another master. */
  readonly anneals: boolean;
  readonly clock: Clock;
}

/**
 * A master that factors nothing: each round takes some hundred steps of a first-order method from where the last one
 * ended. Its duals converge to the fit long before its weights meet the rows. Lowering the primal weight, slowly and
 * while pricing goes on, then trades the accuracy of the duals for that of the rows.
 */
export class FirstOrderMaster implements Master<number> {
  private readonly pool: ColumnPool<number>;
  private readonly kernel = firstOrderKernel.lease();
  private readonly convergence = new Convergence();
  private readonly curvature: Float64Array;
  private readonly rowScales: Float64Array;
  /** Its values are those of the master's own variables, and then the weights. */
  private iterate: PrimalDualIterate;
  private idleRounds: Float64Array = new Float64Array();
  private annealing: Annealing | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly regression: Regression,
    private readonly options: FirstOrderOptions,
  ) {
    const { cost, hessian, rowLower } = problem;
    this.pool = new ColumnPool(rowLower.length);
    this.curvature = hessian ? multiply(hessian, filled(cost.length, 1)) : filled(cost.length, 0);
    // Each observation is in the rows of all linear terms. Together they weigh as much as the row of its site.
    this.rowScales = filled(rowLower.length, 1).fill(1 / regression.linear.width, regression.siteCount);
    this.iterate = { values: filled(cost.length, 0), duals: options.guess, primalWeight: FIRST_PRIMAL_WEIGHT };
  }

  get generated(): number {
    return this.pool.generated;
  }

  /** The last solution, with any columns that have entered since. */
  get solution(): MasterSolution<number> {
    return this.read(this.iterate);
  }

  add(candidates: ColumnSet<number>, duals?: Float64Array): number {
    const isNear = duals && this.convergence.remaining < ENTERING.gap;
    const offered = isNear ? deepest(candidates, duals, ENTERING.perRow * duals.length) : candidates;
    const zeros = filled(this.pool.add(offered, duals).cost.length, 0);
    this.iterate = { ...this.iterate, values: concat(this.iterate.values, zeros) };
    this.idleRounds = concat(this.idleRounds, zeros);
    return zeros.length;
  }

  async solve({ goal }: LoopState): Promise<MasterOutcome<number>> {
    const { convergence, options } = this;
    if (convergence.hasEnded(goal) && options.anneals) this.annealing ??= new Annealing(goal);
    const { annealing } = this;
    if (annealing ? annealing.hasEnded : convergence.hasEnded(goal)) return { status: "exhausted" };

    const gap = annealing ? goal : Math.min(1, convergence.remaining);
    const count = Math.min(STEPS.most, Math.round(STEPS.least * gap ** -STEPS.growth));
    const weight = this.iterate.primalWeight * (annealing?.factor ?? 1);
    const next = await this.step(weight, count, () => options.clock.expired);
    // Single precision overflows on data that spans too many orders of magnitude.
    if (!Number.isFinite(maxNorm(next.values) + maxNorm(next.duals))) return { status: "exhausted" };
    // Halfway, in logarithms, to the weight that would have balanced this round.
    const balanced = Math.sqrt(weight * next.primalWeight);
    this.iterate = { ...next, primalWeight: !annealing && balanced > 0 && balanced < Infinity ? balanced : weight };
    return { status: "solved", solution: this.solution };
  }

  /** More steps make progress even without new columns, and the master says itself when it is exhausted. */
  revise(solution: MasterSolution<number>, state: LoopState): boolean {
    const { annealing, regression } = this;
    const { lower, scale, center = solution.duals } = state;
    // Annealing lets the duals wander, so the weights are then judged at the best fit.
    if (annealing) annealing.record((-estimateBound(regression, { ...solution, duals: center }) - lower) / scale);
    else this.convergence.record(-estimateBound(regression, solution), state);
    this.prune(solution.weights);
    return true;
  }

  /** For when the clock has expired: a solution that meets the rows as well as a part of the grace period allows. */
  async quench(): Promise<MasterSolution<number>> {
    const isLate = (): boolean => this.options.clock.overtime > QUENCH.overtime;
    if (isLate()) return this.solution;
    return this.read(await this.step(this.iterate.primalWeight / QUENCH.divisor, STEPS.most, isLate));
  }

  dispose(): void {
    this.kernel.end();
  }

  /** Takes the weights of the last solve. Columns that have entered since then stay. */
  private prune(solved: Float64Array): void {
    const { idleRounds } = this;
    const { values, weights, duals } = this.solution;
    // Among the idle, the longest idle and then the newest leave first.
    const worth = solved.slice();
    for (let k = 0; k < solved.length; k++) {
      idleRounds[k] = solved[k] > 0 ? 0 : idleRounds[k] + 1;
      if (idleRounds[k] > 0) worth[k] = -idleRounds[k] - k / solved.length;
    }
    const patience = this.convergence.remaining < IDLE.leastGap ? Infinity : IDLE.rounds;
    const least = leastOfLargest(worth, COLUMNS_PER_ROW * duals.length);
    const staying = this.pool.drop((k) => k < solved.length && (idleRounds[k] >= patience || worth[k] < least));
    this.iterate = { ...this.iterate, values: concat(values, gather(weights, staying)) };
    this.idleRounds = gather(idleRounds, staying);
  }

  private step(primalWeight: number, count: number, stop: () => boolean): Promise<PrimalDualIterate> {
    const { problem: own, curvature, rowScales } = this;
    const program: ScaledProgram = { own, curvature, generated: this.pool.columns, rowScales };
    return takeSteps(
      this.kernel,
      program,
      { ...this.iterate, primalWeight },
      { count, stop, clock: this.options.clock },
    );
  }

  private read({ values, duals }: PrimalDualIterate): MasterSolution<number> {
    const own = this.problem.cost.length;
    return { values: values.subarray(0, own), columns: this.pool.columns, weights: values.subarray(own), duals };
  }
}

/** About `count` of the columns, those of the lowest reduced cost. */
function deepest(columns: ColumnSet<number>, duals: Float64Array, count: number): ColumnSet<number> {
  const depths = columns.cost.map((_, k) => -reducedCost(columns, k, duals));
  const least = leastOfLargest(depths, count);
  return selectFrom(
    columns,
    indicesWhere(depths.length, (k) => depths[k] >= least),
  );
}
