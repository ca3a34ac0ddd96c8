import { approaches } from "../../backends/continuous/approaches.js";
import { NoOptimum } from "../../backends/continuous/no-optimum.js";
import type { Solver } from "../../backends/solver.js";
import { filled } from "../../numeric/vectors.js";
import type { DantzigWolfeForm } from "./dantzig-wolfe.js";
import { restore, restoreDuals } from "./recover.js";
import type { Run } from "./two-phases.js";

/*
 * The loop's "infeasible" and "unbounded" rest on columns and rates that were rid of noise, in units of its own. So they
 * are held to the proofs of a direct solve, on the model as it was given.
 */

export interface Ending {
  readonly form: DantzigWolfeForm;
  readonly run: Run;
}

/** Whether the linking duals of phase 1, with the blocks' answers to them, prove that there is no point. */
export async function confirmInfeasible({ form, run }: Ending): Promise<boolean> {
  // Without duals, one block has no point. Its own solve has checked that, on rows that differ by powers of two.
  if (!run.center) return true;
  const nothing = { values: filled(form.master.cost.length, 0), columns: [], weights: filled(0, 0) };
  const certificate = await form.certify(nothing, run.center, 0);
  if (!certificate) return false;
  return new NoOptimum(restore(form.transformed, certificate).problem).isProvedBy(
    restoreDuals(form.transformed, certificate),
  );
}

/** Whether the model, with the columns that were generated, has a feasible point and an improving ray. */
export async function confirmUnbounded({ form, run }: Ending, direct: Solver): Promise<boolean> {
  if (!run.best) return false;
  const { problem, values } = restore(form.transformed, form.expand(run.best));
  const noOptimum = new NoOptimum(problem);
  noOptimum.witness(values);
  for (const approach of approaches(problem)) {
    if (await noOptimum.isInfeasible(direct, approach)) return false;
    if (await noOptimum.isUnbounded(direct, approach)) return true;
  }
  return false;
}
