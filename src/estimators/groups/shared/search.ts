// Takes a stack of levels, and gives its best fit and proof. It is the column generation of methods/rays on one master,
// whose blocks are priced level by level.
import type { Backend } from "../../../backends/backend.js";
import { openSession } from "../../../backends/sessions/open-session.js";
import { generateColumns, type LoopResult } from "../../../decomp/loop/generate-columns.js";
import type { MasterSolution } from "../../../decomp/loop/roles.js";
import { smoothing } from "../../../decomp/loop/smoothing.js";
import { SolverMaster } from "../../../decomp/loop/solver-master.js";
import { concat } from "../../../numeric/vectors.js";
import type { MethodTask } from "../../methods/method.js";
import { proveByRays } from "../../methods/rays/bounds.js";
import { LeverageMaster } from "../../methods/rays/leverage-master.js";
import { FEW_SITES } from "../../methods/rays/plan.js";
import { stateMaster } from "../../methods/rays/state-master.js";
import { TermSession } from "../../methods/terms/term-session.js";
import { coefficientCount, meanResponses } from "../../problem/regression.js";
import { type BoundProof, NO_FLOWS, trivialProof } from "../../proof/certificate.js";
import { type Candidate, LevelPricer } from "./pricer.js";
import type { Stack } from "./stack.js";

/** Dual smoothing: the weight of the best fit in the point that is priced. */
const SMOOTHING = 0.3;

export interface JointSolution {
  readonly best: Candidate;
  readonly proof: BoundProof;
  readonly rounds: number;
}

export async function searchJointly(
  stack: Stack,
  {
    measure,
    backend,
    algorithm,
    clock,
    report,
  }: Pick<MethodTask, "measure" | "algorithm" | "clock" | "report"> & { readonly backend: Backend },
): Promise<JointSolution> {
  const { regression, siteRanges } = stack;
  const pricer = new LevelPricer(stack, measure, clock);
  let proof = trivialProof(regression.y.length, NO_FLOWS);
  /** The loop minimizes minus the dual's objective. An infeasible point only sets the accuracy of the next master. */
  function evaluate(solution: MasterSolution<number>): number {
    const attempt = proveByRays(regression, solution, pricer.steepness);
    const { loss, scale } = pricer.best;
    if (!attempt.isFeasible) return 2 * measure.tolerance * scale - Math.min(attempt.bound, loss);
    if (attempt.bound > proof.bound) proof = attempt;
    return -attempt.bound;
  }

  const problem = stateMaster(regression);
  const session =
    regression.terms.length > 0
      ? new TermSession(problem, regression, backend, clock)
      : await openSession(backend, problem);
  try {
    const options = { clock, settings: { algorithm } };
    const isLarge = regression.siteCount > Math.max(FEW_SITES, siteRanges.length);
    const master = isLarge
      ? new LeverageMaster(session, problem, options, regression)
      : new SolverMaster<number>(session, problem, options);
    const guess = concat(meanResponses(regression), new Float64Array(coefficientCount(regression)));
    let rounds = 0;
    let last: LoopResult<number> | undefined;
    // The loop runs again if it ended on an estimated bound rather than on a proved one.
    while (!last || (last.status === "converged" && -last.upper > proof.bound)) {
      const result: LoopResult<number> = await generateColumns(
        master,
        {
          guess: last ? undefined : guess,
          known: { lower: last?.lower ?? -Infinity, upper: -proof.bound, center: last?.center },
          price: (duals) => pricer.price(duals),
          evaluate,
          scale: () => pricer.best.scale,
        },
        {
          stabilization: smoothing(SMOOTHING),
          gap: measure.searchTolerance,
          clock,
          onRound: ({ round, lower, upper, gap }) => report(rounds + round, -lower, -upper, gap),
        },
      );
      rounds += result.round;
      last = result;
    }
    return { best: pricer.best, proof, rounds };
  } finally {
    session.dispose();
  }
}
