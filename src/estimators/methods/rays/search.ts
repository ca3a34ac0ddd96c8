// Takes the master without rays and a plan, and runs the column-generation loop of decomp/loop on one master or on two
// in turn. It gives the best fit and the best proof.
import { openSession } from "../../../backends/sessions/open-session.js";
import { generateColumns, type LoopResult } from "../../../decomp/loop/generate-columns.js";
import type { Decomposition, Master, MasterSolution, Stabilization } from "../../../decomp/loop/roles.js";
import { cautiousSmoothing, smoothing } from "../../../decomp/loop/smoothing.js";
import { SolverMaster } from "../../../decomp/loop/solver-master.js";
import { UnsupportedError } from "../../../errors.js";
import type { Problem } from "../../../model/problem.js";
import { concat } from "../../../numeric/vectors.js";
import { Deviance } from "../../problem/deviance.js";
import type { Expansion } from "../../problem/expansion.js";
import { coefficientCount, meanResponses } from "../../problem/regression.js";
import { NO_FLOWS, type BoundProof, trivialProof } from "../../proof/certificate.js";
import { type DualBound, recharged } from "../../proof/dual-bound.js";
import { Envelope } from "../envelope/envelope.js";
import type { MethodTask } from "../method.js";
import { TermSession } from "../terms/term-session.js";
import { withUnitCurvature } from "../unit-curvature.js";
import { proveByRays } from "./bounds.js";
import { Fallback } from "./fallback.js";
import type { FirstOrderMaster } from "./first-order/master.js";
import { LeverageMaster } from "./leverage-master.js";
import { FEW_SITES, type Plan } from "./plan.js";
import { EnvelopePricer, type PricingEnvelope } from "./pricer.js";
import { stateMaster } from "./state-master.js";

/** Dual smoothing: the weight of the best fit in the point that is priced. It keeps rough duals from oscillating. */
const SMOOTHING = { firstOrder: 0.35, backend: 0.3 };

/** The first-order master's bound is made into a proof once it is within this many times the tolerance. */
const WORTH_PROVING = 3;

/** Newton's steps still gain if they lower the loss by this share of the tolerance. */
const NEWTON_GAIN = 1e-2;

type Evaluate = Decomposition<number>["evaluate"];

/** Generates rays, with one master and perhaps then another. It keeps the best fit and the best proof. */
export class RaySearch {
  readonly pricer: EnvelopePricer;
  readonly fallback: Fallback;
  proof: BoundProof;
  rounds = 0;
  private readonly guess: Float64Array;
  private last: LoopResult<number> | undefined;
  /** Under a deviance: gives the master in use the objective of a master without rays, and the last that it got. */
  private restating: { readonly setObjective: (own: Problem) => void; expansion?: Expansion } | undefined;

  /** `problem` is the master without rays. */
  constructor(
    private readonly task: MethodTask,
    private readonly problem: Problem,
    private readonly envelope: PricingEnvelope,
  ) {
    const { regression } = task;
    this.pricer = new EnvelopePricer(task, envelope);
    this.fallback = new Fallback(task);
    this.proof = trivialProof(regression.y.length, NO_FLOWS);
    this.guess = concat(meanResponses(regression), new Float64Array(coefficientCount(regression)));
  }

  async run({ startsFirstOrder, patience }: Plan): Promise<void> {
    if (!startsFirstOrder || !(this.envelope instanceof Envelope)) return this.runOnBackend();
    const handedOver = await this.runFirstOrder(this.envelope, patience);
    if (!handedOver) return;
    try {
      await this.runOnBackend(handedOver);
    } catch (error) {
      // The factorization does not fit in memory. The first-order master's fit and bound are returned instead.
      if (!(error instanceof UnsupportedError)) throw error;
    }
  }

  /** Returns the last solution if the gap is still open and time is left. */
  private async runFirstOrder(envelope: Envelope, patience: number): Promise<MasterSolution<number> | undefined> {
    const { regression, clock } = this.task;
    const { FirstOrderMaster } = await import("./first-order/master.js");
    const options = { guess: this.guess, patience, envelope, clock };
    return FirstOrderMaster.use(this.problem, regression, options, async (master) => {
      this.restating = { setObjective: (own) => master.setObjective(own) };
      const { status } = await this.generate(master, cautiousSmoothing(SMOOTHING.firstOrder), () =>
        this.evaluateFirstOrder(master),
      );
      if (status === "converged") return undefined;
      if (status === "limit" && this.rounds > 0) await master.repairInOvertime();
      if (master.bound) this.evaluate(master.witness);
      return status === "limit" ? undefined : master.solution;
    });
  }

  private async runOnBackend(handedOver?: MasterSolution<number>): Promise<void> {
    const { regression, backend: given, algorithm, clock } = this.task;
    // In other units, `interior` would lose its warm starts.
    const backend = regression.loss instanceof Deviance && given.name !== "interior" ? withUnitCurvature(given) : given;
    const options = { clock, settings: { algorithm } };
    const session =
      regression.terms.length > 0 || regression.loss instanceof Deviance
        ? new TermSession(this.problem, regression, backend, clock)
        : await openSession(backend, this.problem);
    if (session instanceof TermSession) this.restating = { setObjective: (own) => session.setObjective(own) };
    try {
      const { loss, scale } = this.pricer.best;
      const evaluate: Evaluate = (solution) => this.evaluate(solution);
      const isLarge = handedOver !== undefined || regression.siteCount > FEW_SITES;
      const large = isLarge ? new LeverageMaster(session, this.problem, options, regression) : undefined;
      if (handedOver) large?.resume(handedOver, { lower: -loss, scale });
      await this.generate(
        large ?? new SolverMaster(session, this.problem, options),
        smoothing(SMOOTHING.backend),
        evaluate,
      );
    } finally {
      session.dispose();
    }
  }

  /**
   * Runs the loop again if it ended on an estimated bound, which a later fit can undercut, rather than on a proved one.
   * It also goes on if it stalled for want of columns while Newton's steps still gained.
   */
  private async generate(
    master: Master<number>,
    stabilization: Stabilization,
    evaluate: Evaluate,
  ): Promise<LoopResult<number>> {
    for (;;) {
      const before = this.pricer.best;
      this.restate();
      const result = await this.runLoop(master, stabilization, evaluate);
      const { best, expansion } = this.pricer;
      const gain = (before.loss - best.loss) / best.scale;
      if (result.status === "stalled" && expansion && gain > NEWTON_GAIN * this.tolerance) continue;
      if (result.status !== "converged" || -result.upper <= this.proof.bound || this.isProved || this.trustsEstimates)
        return result;
    }
  }

  /** The loop minimizes minus the objective of (4), so its bounds are the negated loss and proof. */
  private async runLoop(
    master: Master<number>,
    stabilization: Stabilization,
    evaluate: Evaluate,
  ): Promise<LoopResult<number>> {
    const { task, pricer, last, rounds } = this;
    const decomposition: Decomposition<number> = {
      guess: last ? undefined : this.guess,
      known: { lower: last?.lower ?? -Infinity, upper: -this.proof.bound, center: last?.center },
      price: async (duals) => {
        await this.fallback.prepare(pricer.best.loss);
        const pricing = await pricer.price(duals);
        this.restate();
        return pricing;
      },
      evaluate,
      scale: () => pricer.best.scale,
      isSettled: () => this.isProved,
    };
    this.last = await generateColumns(master, decomposition, {
      stabilization,
      gap: task.measure.searchTolerance * (this.tolerance / task.measure.tolerance),
      clock: task.clock,
      onRound: ({ round, lower, upper, gap }) => {
        // Under a deviance most points prove nothing, and their estimates may lie above the least loss.
        if (!pricer.expansion) return task.report(rounds + round, -lower, -upper, gap);
        task.report(
          rounds + round,
          -lower,
          this.proof.bound,
          Math.max(0, -lower - this.proof.bound) / pricer.best.scale,
        );
      },
    });
    this.rounds += this.last.round;
    return this.last;
  }

  /** The gap that the loop steers by. Under a deviance it may be narrower than the one that was asked for. */
  private get tolerance(): number {
    const { measure, isRough } = this.task;
    return isRough ? measure.tolerance : measure.steeringTolerance;
  }

  /** Under a deviance: whether the gap that was asked for is closed, whatever the loop steers by. */
  private get isProved(): boolean {
    const { loss, scale } = this.pricer.best;
    return this.pricer.expansion !== undefined && loss - this.proof.bound <= this.task.measure.searchTolerance * scale;
  }

  private get trustsEstimates(): boolean {
    return this.task.isRough === true && this.pricer.expansion !== undefined;
  }

  /** Under a deviance, each master is a Newton step from the best fit so far. */
  private restate(): void {
    const { restating, pricer, task } = this;
    if (!restating || !pricer.expansion || restating.expansion === pricer.expansion) return;
    restating.expansion = pricer.expansion;
    this.proof = recharged(this.proof, task.regression);
    restating.setObjective(stateMaster({ ...task.regression, ...pricer.expansion.model }));
  }

  /** Writing out the flows takes as long as many steps, so it waits until they may be the last. */
  private evaluateFirstOrder(master: FirstOrderMaster): number {
    const { bound } = master;
    if (!bound) return Infinity;
    const { loss, scale } = this.pricer.best;
    const isNear = loss - bound.bound <= WORTH_PROVING * this.task.measure.tolerance * scale;
    const isWanted = bound.isFeasible && isNear && bound.bound > this.proof.bound;
    return isWanted ? this.evaluate(master.witness) : this.upperFrom(bound);
  }

  private evaluate(solution: MasterSolution<number>): number {
    const attempt = proveByRays(this.task.regression, solution, this.envelope.steepness);
    if (attempt.isFeasible && attempt.bound > this.proof.bound) this.proof = attempt;
    return this.upperFrom(attempt);
  }

  /**
   * The loop's upper bound. An infeasible point proves nothing. Its estimate still sets the master's accuracy, but is
   * kept from closing the gap.
   */
  private upperFrom({ bound, isFeasible }: DualBound): number {
    const { loss, scale } = this.pricer.best;
    return isFeasible || this.trustsEstimates ? -bound : 2 * this.tolerance * scale - Math.min(bound, loss);
  }
}
