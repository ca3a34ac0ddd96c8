import type { Problem } from "../../model/problem.js";
import { dot, maxNorm } from "../../numeric/vectors.js";
import type { Answer } from "../answer.js";
import type { Outcome } from "../backend.js";
import type { Solver } from "../solver.js";
import { Trace, UNPROVEN } from "../trace.js";
import { rowViolations } from "../verify/feasibility.js";
import { checkOptimum, feasiblePoint } from "../verify/noise.js";
import { objectiveValue } from "../verify/optimality.js";
import { TOLERANCES } from "../verify/tolerances.js";
import { type Approach, approaches } from "./approaches.js";
import { NoOptimum } from "./no-optimum.js";
import { type Candidate, Refinement } from "./refine.js";

/*
 * The checked solve of an LP or QP. It takes a backend and a problem, and gives a verdict with its evidence: a point
 * with duals, a Farkas vector or a ray. An answer that fails its check is refined, and then sought in another form.
 */

/** Beyond this size, a value has few digits left after the point. */
const FAR = 1e6;

/** Solves an LP or QP by one approach after another. Each seeks an optimum, and then a proof that there is none. */
export async function solveContinuous(solver: Solver, problem: Problem, trace = new Trace()): Promise<Answer> {
  const crossed = problem.lower.findIndex((bound, j) => bound > problem.upper[j]);
  if (crossed >= 0) {
    trace
      .begin(solver.backend.name, "bounds")
      .accept(`infeasible, since the bounds of ${trace.names.column(crossed)} cross`);
    return { status: "infeasible" };
  }
  const noOptimum = new NoOptimum(problem, trace);
  let fault: string | undefined;
  for (const approach of approaches(problem)) {
    const { name, form, precise } = approach;
    // A gap is in the units of the problem as given.
    const absoluteGap = form.problem === problem ? solver.settings.absoluteGap : undefined;
    const tuned = solver.with({ precise, absoluteGap, log: trace.log });
    trace.begin(solver.backend.name, name);
    const outcome = await tuned.run(form.problem);
    if (outcome.status === "limit") {
      trace.reject(UNPROVEN.limit);
      return { status: "limit", values: feasiblePoint(problem, form.restore(outcome).values) };
    }
    if (outcome.status === "infeasible" && noOptimum.isProvedBy(form.restore(outcome).duals)) {
      trace.accept("infeasible, by the solver's Farkas vector");
      return { status: "infeasible", farkas: noOptimum.farkas };
    }
    const optimum = await verifyOptimum(tuned, problem, approach, outcome, trace);
    if (typeof optimum === "object") {
      // Far enough out, rounding hides any violation.
      const isRefuted = leansOnRounding(problem, optimum.values) && (await noOptimum.isInfeasible(tuned, approach));
      return isRefuted ? { status: "infeasible", farkas: noOptimum.farkas } : optimum;
    }
    if (outcome.status === "optimal") fault ??= optimum;
    const hint = outcome.status === "undecided" ? form.restore(outcome).duals : undefined;
    if (await noOptimum.isInfeasible(tuned, approach, hint)) return { status: "infeasible", farkas: noOptimum.farkas };
    if (await noOptimum.isUnbounded(tuned, approach)) return { status: "unbounded", ray: noOptimum.ray };
  }
  return solver.giveUp(fault ?? "it reached no optimum, nor a proof that there is none");
}

/** The outcome of an approach, refined until it passes as the problem's optimum, or else why it did not. */
export async function verifyOptimum(
  solver: Solver,
  problem: Problem,
  { name, form }: Pick<Approach, "name" | "form">,
  outcome: Exclude<Outcome, { status: "limit" }>,
  trace: Trace,
): Promise<Candidate | string> {
  const check = (candidate: Candidate): Candidate | string => {
    const restored = form.restore(candidate);
    const options = { names: trace.names, absoluteGap: solver.settings.absoluteGap };
    const { values, duals, fault } = checkOptimum(problem, restored.values, restored.duals, options);
    if (!fault) {
      trace.accept("optimal, by its point and duals");
      return { status: "optimal", values, duals };
    }
    trace.points.push(values);
    trace.reject(fault);
    return fault;
  };
  const refinement = Refinement.of(solver, form.problem, outcome);
  if (!refinement) {
    const reason = outcome.status === "optimal" ? "the solver gave no duals" : UNPROVEN[outcome.status];
    trace.reject(reason);
    return reason;
  }
  let best = check(refinement.candidate);
  // Where the last bits of far values show in the objective, one more round puts them right.
  let mayPolish = true;
  while (refinement.canGoOn) {
    if (typeof best === "object" && !(mayPolish && showsRounding(problem, best.values))) break;
    mayPolish = typeof best === "string";
    trace.begin(solver.backend.name, `${name}, refinement ${refinement.rounds + 1}`);
    if (await refinement.advance()) {
      const checked = check(refinement.candidate);
      if (typeof checked === "object") best = checked;
    } else trace.reject(solver.clock.expired ? UNPROVEN.limit : "the solver found no correction");
  }
  return best;
}

function showsRounding(problem: Problem, values: Float64Array): boolean {
  if (maxNorm(values) <= FAR) return false;
  const terms = dot(problem.cost.map(Math.abs), values.map(Math.abs));
  return TOLERANCES.rounding * terms > TOLERANCES.gap * Math.abs(objectiveValue(problem, values));
}

/** Whether the point is feasible only by the rounding of huge terms. */
export function leansOnRounding(problem: Problem, values: Float64Array): boolean {
  return maxNorm(values) > FAR && maxNorm(rowViolations(problem, values).violations) > TOLERANCES.absolute;
}
