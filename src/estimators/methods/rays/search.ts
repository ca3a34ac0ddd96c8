// Takes the master without rays and a plan, and runs the column-generation loop of decomp/loop on one master or on two
// in turn. It gives the best fit and the best proof.
import { openSession } from "../../../backends/sessions/open-session.js";
import { generateColumns, type LoopResult } from "../../../decomp/loop/generate-columns.js";
import type { Decomposition, Master, MasterSolution } from "../../../decomp/loop/roles.js";
import { smoothing } from "../../../decomp/loop/smoothing.js";
import { SolverMaster } from "../../../decomp/loop/solver-master.js";
import { UnsupportedError } from "../../../errors.js";
import type { Problem } from "../../../model/problem.js";
import { concat } from "../../../numeric/vectors.js";
import { coefficientCount, meanResponses } from "../../problem/regression.js";
import { NO_FLOWS, type Proof, trivialProof } from "../../proof/certificate.js";
import type { Envelope } from "../envelope/envelope.js";
import type { MethodTask } from "../method.js";
import { TermSession } from "../terms/term-session.js";
import { proveByRays } from "./bounds.js";
import { Fallback } from "./fallback.js";
import { LeverageMaster } from "./leverage-master.js";
import { FEW_SITES, type Plan } from "./plan.js";
import { EnvelopePricer } from "./pricer.js";

/** Dual smoothing: the weight of the best fit in the point that is priced. It keeps rough duals from oscillating. */
const SMOOTHING = { firstOrder: 0.5, backend: 0.3 };

/** Generates rays, with one master and perhaps then another. It keeps the best fit and the best proof. */
export class RaySearch {
  readonly pricer: EnvelopePricer;
  readonly fallback: Fallback;
  proof: Proof;
  rounds = 0;
  private readonly guess: Float64Array;
  private last: LoopResult<number> | undefined;

  /** `problem` is the master without rays. */
  constructor(
    private readonly task: MethodTask,
    private readonly problem: Problem,
    private readonly envelope: Envelope,
  ) {
    const { regression } = task;
    this.pricer = new EnvelopePricer(task, envelope);
    this.fallback = new Fallback(task);
    this.proof = trivialProof(regression.y.length, NO_FLOWS);
    this.guess = concat(meanResponses(regression), new Float64Array(coefficientCount(regression)));
  }

  async run({ startsFirstOrder, anneals }: Plan): Promise<void> {
    if (!startsFirstOrder) return this.runOnBackend();
    const handedOver = await this.runFirstOrder(anneals);
    if (!handedOver) return;
    try {
      await this.runOnBackend(handedOver);
    } catch (error) {
      // The factorization does not fit in memory. The first-order master's fit and bound are returned instead.
      if (!(error instanceof UnsupportedError)) throw error;
    }
  }

  /** Returns the last solution if the gap is still open and time is left. */
  private async runFirstOrder(anneals: boolean): Promise<MasterSolution<number> | undefined> {
    const { regression, clock } = this.task;
    const { FirstOrderMaster } = await import("./first-order/master.js");
    const master = new FirstOrderMaster(this.problem, regression, { guess: this.guess, anneals, clock });
    try {
      const { status } = await this.generate(master, SMOOTHING.firstOrder);
      if (status === "limit" && this.rounds > 0) this.evaluate(await master.quench());
      return status === "converged" || status === "limit" ? undefined : master.solution;
    } finally {
      master.dispose();
    }
  }

  private async runOnBackend(handedOver?: MasterSolution<number>): Promise<void> {
    const { regression, backend, algorithm, clock } = this.task;
    const options = { clock, settings: { algorithm } };
    const session =
      regression.terms.length > 0
        ? new TermSession(this.problem, regression, backend, clock)
        : await openSession(backend, this.problem);
    try {
      const { loss, scale } = this.pricer.best;
      const isLarge = handedOver !== undefined || regression.siteCount > FEW_SITES;
      const large = isLarge ? new LeverageMaster(session, this.problem, options, regression) : undefined;
      if (handedOver) large?.resume(handedOver, { lower: -loss, scale });
      await this.generate(large ?? new SolverMaster(session, this.problem, options), SMOOTHING.backend);
    } finally {
      session.dispose();
    }
  }

  /**
   * Runs the loop again if it ended on an estimated bound, which a later fit can undercut, rather than on a proved one.
   */
  private async generate(master: Master<number>, smoothingWeight: number): Promise<LoopResult<number>> {
    for (;;) {
      const result = await this.runLoop(master, smoothingWeight);
      if (result.status !== "converged" || -result.upper <= this.proof.bound) return result;
    }
  }

  /** The loop minimizes minus the objective of (4), so its bounds are the negated loss and proof. */
  private async runLoop(master: Master<number>, smoothingWeight: number): Promise<LoopResult<number>> {
    const { task, pricer, last, rounds } = this;
    const decomposition: Decomposition<number> = {
      guess: last ? undefined : this.guess,
      known: { lower: last?.lower ?? -Infinity, upper: -this.proof.bound, center: last?.center },
      price: async (duals) => {
        await this.fallback.prepare(pricer.best.loss);
        return pricer.price(duals);
      },
      evaluate: (solution) => this.evaluate(solution),
      scale: () => pricer.best.scale,
    };
    this.last = await generateColumns(master, decomposition, {
      stabilization: smoothing(smoothingWeight),
      gap: task.measure.searchTolerance,
      clock: task.clock,
      onRound: ({ round, lower, upper, gap }) => task.report(rounds + round, -lower, -upper, gap),
    });
    this.rounds += this.last.round;
    return this.last;
  }

  private evaluate(solution: MasterSolution<number>): number {
    const { regression, measure } = this.task;
    const attempt = proveByRays(regression, solution, this.envelope.steepness);
    // An infeasible point proves nothing. Its estimate still sets the master's accuracy, but is kept from closing the
    // gap.
    const { loss, scale } = this.pricer.best;
    if (!attempt.isFeasible) return 2 * measure.tolerance * scale - Math.min(attempt.bound, loss);
    if (attempt.bound > this.proof.bound) this.proof = attempt;
    return -attempt.bound;
  }
}
