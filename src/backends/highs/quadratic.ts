import type { Highs, Model as NativeModel } from "highs";
import { senseSign } from "../../model/objective.js";
import type { Problem } from "../../model/problem.js";
import { maxNorm } from "../../model/vectors.js";
import type { Outcome, Settings } from "../backend.js";
import { Clock } from "../clock.js";
import { optimalityFault } from "../verify.js";
import { run } from "./run.js";

/** Weights of the proximal term, relative to the Hessian's largest entry, in the order they are tried. */
const WEIGHTS = [1e-11, 1e-7, 1e-4, 1e-2, 1e-1];
/** A weight is given up once a step is longer than this share of the one before. */
const CONTRACTION = 0.8;

/**
 * HiGHS's active-set method needs a term ½ρ‖x‖² to get through a singular Hessian, and that term moves the optimum.
 * The proximal-point method removes the error: it centres the term on the last answer, until an answer verifies.
 */
export function runQuadratic(highs: Highs, native: NativeModel, problem: Problem, settings: Settings): Outcome {
  const { cost, hessian, sense } = problem;
  const clock = new Clock(settings);
  for (const weight of WEIGHTS) {
    let centre: Float64Array = new Float64Array(cost.length);
    const rho = weight * maxNorm(hessian?.values ?? []);
    for (let lastStep = Infinity; ;) {
      const shifted = cost.map((value, j) => value - senseSign(sense) * rho * centre[j]);
      native.changeColsCost({ kind: "range", from: 0, to: cost.length - 1 }, shifted);
      native.clearSolver();
      const options = { qp_regularization_value: rho, ...settings.native };
      const outcome = run(highs, native, { ...settings, ...clock.remaining, native: options });
      if (outcome.status === "infeasible" || outcome.status === "limit") return outcome;
      if (outcome.status !== "optimal" || !outcome.values.every(Number.isFinite)) break;
      if (!optimalityFault(problem, outcome.values, outcome.duals, settings.absoluteGap)) return outcome;
      const step = maxNorm(outcome.values.map((value, j) => value - centre[j]));
      if (!(step < CONTRACTION * lastStep)) break;
      [centre, lastStep] = [outcome.values, step];
    }
  }
  return { status: "undecided" };
}
