// A restricted master that takes rays and gives approximate duals and weights without factoring a matrix. See "First
// order" in docs/internals/algorithm.md.
import { noColumns } from "../../../../decomp/loop/column-pool.js";
import type {
  ColumnSet,
  LoopState,
  Master,
  MasterOutcome,
  MasterSolution,
  RoundEffect,
} from "../../../../decomp/loop/roles.js";
import type { Problem } from "../../../../model/problem.js";
import type { Clock } from "../../../../numeric/clock.js";
import { clamp, filled, gather, indicesWhere } from "../../../../numeric/vectors.js";
import { type Regression, residualsOf, sumBySite, sumOverPieces } from "../../../problem/regression.js";
import { type DualBound, matchOutflows, prove } from "../../../proof/dual-bound.js";
import type { Envelope } from "../../envelope/envelope.js";
import { ownLagrangian } from "../bounds.js";
import { Annealing } from "./annealing.js";
import { Convergence } from "./convergence.js";
import { HybridGradient, type RayTotals } from "./hybrid-gradient.js";
import { Intake } from "./intake.js";

/** A round has `least` steps times the remaining gap to the power −`growth`. Early on, new columns matter more. */
const STEPS = { least: 75, growth: 0.12, most: 600 };
/** Only a start: each round moves the primal weight toward the one that balances its primal and dual steps. */
const FIRST_PRIMAL_WEIGHT = 0.4;
/** On a degenerate face the weights spread over all columns, and each slows the steps. So the lightest leave. */
const COLUMNS_PER_ROW = 4;
/** A column also leaves after so many rounds at weight 0, except below this gap, where the proof may need it. */
const IDLE = { rounds: 5, leastGap: 1e-5 };
/** A repair has up to so many runs of so many steps. Each run starts from the last, in double precision. */
const REPAIR = { runs: 3, steps: 120 };
/** It costs about this multiple of Σ |residual × what the multiplier misses its row by|. */
const REPAIR_COST = 1.2;
/** A stopped fit repairs its weights for this share of its grace period. */
const REPAIR_OVERTIME = 0.15;
/**
 * Under a deviance, a site that is fitted as almost certain weighs next to nothing and must move far, so its steps are
 * scaled by the inverse of its weight. The last digits of such a fit still come slowly, so it is handed over sooner.
 */
const LIGHT_SITES = { mostScale: 1e8, weight: 1e-4, patience: 3 };

export interface FirstOrderOptions {
  /** The duals to start from. */
  readonly guess: Float64Array;
  /** How many rounds annealing may waste before the master gives up. */
  readonly patience: number;
  readonly envelope: Pick<Envelope, "mostRays" | "rayWidth">;
  readonly clock: Clock;
}

/** The values of the master's own variables, and the weights of its rays. */
type Point = Pick<MasterSolution<number>, "values" | "weights">;

/**
 * A master that factors nothing: each round takes some hundred steps of a first-order method from where the last one
 * ended. Its duals converge to the fit long before its weights meet the rows. Lowering the primal weight, slowly and
 * while pricing goes on, then trades the accuracy of the duals for that of the rows, and a repair does the rest.
 *
 * The rays stay in the kernel, so the solutions that the loop gets hold none. `bound` says what they prove.
 */
export class FirstOrderMaster implements Master<number> {
  generated = 0;
  /** What the last round's weights prove, but for the round-off of their rays. */
  bound: DualBound | undefined;
  private readonly convergence = new Convergence();
  private readonly intake: Intake;
  private primalWeight = FIRST_PRIMAL_WEIGHT;
  private hasLightSites = false;
  private annealing: Annealing | undefined;
  /** The last round's Lagrangian, as the loop's upper bound, and the relative cost of repairing its weights. */
  private last: { readonly estimate: number; readonly repair: number } | undefined;
  /** The point behind `bound`, if it is not the one that the steps go on from. */
  private repaired: Point | undefined;

  private constructor(
    private readonly program: HybridGradient,
    private readonly regression: Regression,
    private readonly options: FirstOrderOptions,
  ) {
    this.intake = new Intake(regression.sites.width);
  }

  /** The master lives in a kernel's memory, and only as long as `work` runs. */
  static use<T>(
    problem: Problem,
    regression: Regression,
    options: FirstOrderOptions,
    work: (master: FirstOrderMaster) => Promise<T>,
  ): Promise<T> {
    const { guess, clock, envelope } = options;
    const { mostRays: mostOffered, rayWidth } = envelope;
    // Each observation is in the rows of all linear terms. Together they weigh as much as the row of its site.
    const rowScales = filled(guess.length, 1).fill(1 / regression.linear.width, regression.siteCount);
    const capacity = (COLUMNS_PER_ROW + 1) * guess.length + mostOffered;
    return HybridGradient.use(problem, { guess, rowScales, capacity, mostOffered, rayWidth, clock }, (program) =>
      work(new FirstOrderMaster(program, regression, options)),
    );
  }

  /** The last point, with all rays, for another master to go on from. */
  get solution(): MasterSolution<number> {
    return this.copySolution(this.program, () => true);
  }

  /** The point behind `bound`, with the rays that it uses. */
  get witness(): MasterSolution<number> {
    const { values, weights } = this.repaired ?? this.program;
    return this.copySolution({ values, weights }, (ray) => weights[ray] > 0);
  }

  /** Gives the multipliers the costs and curvatures that they have in `own`. The steps go on from the same point. */
  setObjective(own: Problem): void {
    const weights = sumBySite(this.regression, own.hessian?.values.map((curvature) => 1 / (2 * curvature)) ?? []);
    this.hasLightSites = weights.some((weight) => weight < LIGHT_SITES.weight);
    this.program.setObjective(
      own,
      weights.map((weight) => clamp(1 / weight, 1, LIGHT_SITES.mostScale)),
    );
  }

  add(candidates: ColumnSet<number>, duals?: Float64Array): number {
    // The repaired weights belong to the rays as they were.
    this.repaired = undefined;
    const added = this.program.add(candidates, duals && this.intake.perRow * duals.length);
    this.generated += added;
    return added;
  }

  async solve(state: LoopState): Promise<MasterOutcome<number>> {
    const { convergence, options } = this;
    if (convergence.hasEnded(state.goal)) this.annealing ??= new Annealing(state.goal);
    const patience = this.hasLightSites ? LIGHT_SITES.patience : options.patience;
    if (this.annealing && this.annealing.wastedRounds >= patience) return { status: "exhausted" };
    const isFinite = await this.program.withHelpers(() => this.takeRound(state));
    // Single precision overflows on data that spans too many orders of magnitude.
    if (!isFinite) return { status: "exhausted" };
    const [values, duals] = [this.program.values.slice(), this.program.duals.slice()];
    return { status: "solved", solution: { values, duals, columns: noColumns(duals.length), weights: filled(0, 0) } };
  }

  /** More steps make progress even without new columns, and the master says itself when it is exhausted. */
  revise(_: MasterSolution<number>, state: LoopState, { added }: RoundEffect): boolean {
    const { annealing, convergence, last, program } = this;
    if (last && annealing) annealing.record({ loss: (last.estimate - state.lower) / state.scale, repair: last.repair });
    else if (last) convergence.record(last.estimate, state);
    if (last) this.intake.record(annealing ? 0 : convergence.remaining, last.repair, state.goal);
    const patience = convergence.remaining < IDLE.leastGap ? Infinity : IDLE.rounds;
    this.repaired = undefined;
    program.prune(COLUMNS_PER_ROW * program.duals.length + added, patience);
    return true;
  }

  /** For when the clock has expired: makes `witness` as good as a part of the grace period allows. */
  async repairInOvertime(): Promise<void> {
    const isLate = (): boolean => this.options.clock.overtime > REPAIR_OVERTIME;
    this.repaired = undefined;
    if (isLate()) return;
    this.bound = this.boundOf(this.program.measureRays(this.program.duals)).bound;
    await this.program.withHelpers(() => this.repair(() => false, isLate));
  }

  /** Returns false, and keeps the point as it was, if the steps overflow. */
  private async takeRound({ goal, lower, scale, center }: LoopState): Promise<boolean> {
    const { annealing, program, regression } = this;
    const stop = (): boolean => this.options.clock.expired;
    const gap = annealing ? goal : Math.min(1, this.convergence.remaining);
    const count = Math.min(STEPS.most, Math.round(STEPS.least * gap ** -STEPS.growth));
    const weight = this.primalWeight * (annealing?.factor ?? 1);
    this.repaired = undefined;
    const balancing = await program.optimize(weight, count, stop);
    if (balancing === undefined) return false;
    // Halfway, in logarithms, to the weight that would have balanced this round.
    const balanced = Math.sqrt(weight * balancing);
    this.primalWeight = !annealing && balanced > 0 && balanced < Infinity ? balanced : weight;

    // Annealing lets the duals wander, so the weights are then judged at the best fit.
    const duals = annealing && center ? center : program.duals;
    const residuals = residualsOf(regression, duals, duals.subarray(regression.siteCount));
    const totals = program.measureRays(duals);
    const estimate = totals.slack - ownLagrangian(regression, program.values, residuals);
    const { bound, displaced } = this.boundOf(totals, residuals);
    this.bound = bound;
    const gapOf = (upper: number): number => (upper - lower) / scale;
    const closes = ({ bound, isFeasible }: DualBound): boolean => isFeasible && gapOf(-bound) <= goal;
    // Scaling the weights into their box is a repair too, and for a quadratic loss the better one.
    const repair = Math.min(REPAIR_COST * displaced, Math.abs(-bound.bound - estimate)) / scale;
    this.last = { estimate, repair };
    if (!closes(bound) && Math.abs(gapOf(estimate)) + repair <= goal) await this.repair(closes, stop);
    return true;
  }

  /**
   * Scaling all weights into the box costs as much as the worst row is missed by. Moving them to a nearby point that
   * meets the rows costs only the mean, which is some tens of times less. The steps go on from the point before that.
   */
  private async repair(suffices: (bound: DualBound) => boolean, stop: () => boolean): Promise<void> {
    const { program } = this;
    const copyPoint = (): Point => ({ values: program.values.slice(), weights: program.weights.slice() });
    const before = copyPoint();
    for (let run = 0; run < REPAIR.runs && !stop(); run++) {
      await program.approachRows(REPAIR.steps, stop);
      const { bound } = this.boundOf(program.measureRays(program.duals));
      const improves = !this.bound?.isFeasible || (bound.isFeasible && bound.bound > this.bound.bound);
      if (improves) [this.bound, this.repaired] = [bound, copyPoint()];
      if (!improves || suffices(bound)) break;
    }
    program.values.set(before.values);
    program.weights.set(before.weights);
  }

  /** Also gives the sum that `REPAIR_COST` describes, for any residuals. */
  private boundOf({ outflows, cost }: RayTotals, residuals = filled(0, 0)): { bound: DualBound; displaced: number } {
    const { regression, program } = this;
    const own = sumOverPieces(program.values, regression.y.length);
    const multipliers = matchOutflows(regression, own, outflows);
    let displaced = 0;
    for (let i = 0; i < residuals.length; i++) displaced += Math.abs(residuals[i] * (multipliers[i] - own[i]));
    const coefficients = program.duals.subarray(regression.siteCount);
    return { bound: prove(regression, { multipliers, cost, coefficients }), displaced };
  }

  private copySolution({ values, weights }: Point, isCopied: (ray: number) => boolean): MasterSolution<number> {
    const positions = indicesWhere(weights.length, isCopied);
    const { program } = this;
    const columns = program.copyRays(positions);
    return { values: values.slice(), columns, weights: gather(weights, positions), duals: program.duals.slice() };
  }
}
