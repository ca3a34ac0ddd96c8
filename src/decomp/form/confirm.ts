import type { Answer } from "../../backends/answer.js";
import { asGiven } from "../../backends/bridges/reformulation.js";
import { findRay, showsFeasibility, testFeasibility } from "../../backends/continuous/no-optimum.js";
import { forms } from "../../backends/continuous/forms.js";
import { solveContinuous, verifyOptimum } from "../../backends/continuous/solve-continuous.js";
import type { Solver } from "../../backends/solver.js";
import { provesInfeasibility } from "../../backends/verify/certificates.js";
import { senseSign } from "../../model/algebra/objective.js";
import type { Problem } from "../../model/problem.js";
import { filled } from "../../numeric/vectors.js";
import type { DantzigWolfeForm } from "./dantzig-wolfe.js";
import { restore } from "./recover.js";
import type { Run } from "./two-phases.js";
import type { WorkingForm } from "./working-form.js";

/*
 * The loop's "infeasible" and "unbounded" rest on columns and rates that were rid of noise, in units of its own. So they
 * are held to the proofs of a direct solve, on the model as it was given.
 */

export interface Ending {
  readonly working: WorkingForm;
  readonly form: DantzigWolfeForm;
  readonly run: Run;
}

/** Whether the linking duals of phase 1 and the blocks' answers to them, or else an LP of the whole, give a proof. */
export async function confirmInfeasible({ working, form, run }: Ending, whole: Solver): Promise<boolean> {
  // Without duals, one block has no point. Its own solve has checked that, on rows that differ by powers of two.
  if (!run.center) return true;
  const nothing = { values: filled(form.master.cost.length, 0), columns: [], weights: filled(0, 0) };
  const certificate = await form.certify(nothing, run.center, 0);
  if (certificate) {
    const weights = working.duals(certificate.duals).map((dual) => senseSign(working.original.sense) * dual);
    if (provesInfeasibility(restore(working, certificate).problem, weights)) return true;
  }
  // That the columns seen so far leave no point says nothing about an implicit block.
  return !form.hasImplicitBlocks && provesInfeasible(working.original, whole);
}

/**
 * The last resort for an explicit model whose loop has ended without a verdict: its answer refined or found again on the
 * whole model, or else a proof that there is no point. The loop's units can hide a far offset or the costs beside a
 * penalty.
 */
export async function salvage(
  working: WorkingForm,
  certificate: { readonly values: Float64Array; readonly duals: Float64Array } | undefined,
  whole: Solver,
): Promise<Answer | undefined> {
  const { original } = working;
  if (certificate) {
    const [values, duals] = [working.values(certificate.values), working.duals(certificate.duals)];
    const optimum = await verifyOptimum(whole, original, asGiven(original), { status: "optimal", values, duals });
    if (typeof optimum === "object") return optimum;
    const direct = await solveContinuous(whole, original);
    return direct.status === "failure" ? undefined : direct;
  }
  return (await provesInfeasible(original, whole)) ? { status: "infeasible" } : undefined;
}

async function provesInfeasible(problem: Problem, whole: Solver): Promise<boolean> {
  for (const restated of forms(problem, whole.backend.capabilities)) {
    const feasibility = await testFeasibility(whole, problem, restated);
    if (feasibility !== "unknown") return feasibility === "infeasible";
  }
  return false;
}

/** Whether the model, with the columns that were generated, has a feasible point and an improving ray. */
export async function confirmUnbounded({ working, form, run }: Ending, whole: Solver): Promise<boolean> {
  if (!run.best) return false;
  const { problem, values } = restore(working, form.expand(run.best));
  let isFeasible = showsFeasibility(problem, values);
  for (const restated of forms(problem, whole.backend.capabilities)) {
    isFeasible ||= (await testFeasibility(whole, problem, restated)) === "feasible";
    if (isFeasible && (await findRay(whole, problem, restated)) === "found") return true;
  }
  return false;
}
