import { senseSign } from "../../../model/algebra/objective.js";
import type { Problem } from "../../../model/problem.js";
import { Clock } from "../../../numeric/clock.js";
import { joinRows, unitColumns } from "../../../numeric/sparse.js";
import { concat, maxNorm } from "../../../numeric/vectors.js";
import type { Outcome, Settings } from "../../backend.js";
import { optimalityFault } from "../../verify/optimality.js";
import type { Engine } from "./engine.js";
import { quadraticRequest } from "./request.js";

/** Weights of the proximal term, relative to the Hessian's largest entry, in the order they are tried. */
const WEIGHTS = [1e-11, 1e-4];
/** A weight is given up once a step is longer than this share of the one before, or after so many steps. */
const CONTRACTION = 0.99;
const MAX_STEPS = 30;

/**
 * HiGHS's active-set method needs a term ½ρ‖x‖² to get through a singular Hessian, and that term moves the optimum.
 * The proximal-point method removes the error: it centres the term on the last answer, until an answer verifies.
 */
export async function solveQuadratic(engine: Engine, problem: Problem, settings: Settings): Promise<Outcome> {
  const { cost, hessian, sense } = problem;
  const clock = new Clock(settings);
  const given = problem.matrix.values.length === 0 ? withFreeRow(problem) : problem;
  // The point of the last step is feasible, and so of use if the next one is stopped.
  let reached: Float64Array | undefined;
  // An answer that just misses is worth refining.
  let nearest: Outcome = { status: "undecided" };
  for (const weight of WEIGHTS) {
    let centre: Float64Array = new Float64Array(cost.length);
    const rho = weight * maxNorm(hessian?.values ?? []);
    for (let count = 0, lastStep = Infinity; count < MAX_STEPS; count++) {
      const shifted = cost.map((value, j) => value - senseSign(sense) * rho * centre[j]);
      const request = quadraticRequest(given, settings, rho);
      const { outcome } = await engine.run({ ...given, cost: shifted }, request, clock.remaining);
      settings.log?.(`proximal step ${count + 1} with the weight ${weight}: ${outcome.status}`);
      if (outcome.status === "limit") return { status: "limit", values: reached ?? outcome.values };
      if (outcome.status === "infeasible") return outcome;
      if (outcome.status !== "optimal" || !outcome.values.every(Number.isFinite)) break;
      reached = outcome.values;
      const duals = outcome.duals?.slice(0, problem.matrix.rowCount);
      if (!optimalityFault(problem, outcome.values, duals, { absoluteGap: settings.absoluteGap }))
        return { ...outcome, duals };
      if (weight === WEIGHTS[0] || nearest.status !== "optimal") nearest = { ...outcome, duals };
      const step = maxNorm(outcome.values.map((value, j) => value - centre[j]));
      if (!(step < CONTRACTION * lastStep)) break;
      [centre, lastStep] = [outcome.values, step];
    }
  }
  return nearest;
}

/** HiGHS often goes wrong on a QP without matrix entries, and rarely once it has a row, even a free one. */
function withFreeRow(problem: Problem): Problem {
  const { cost, rowLower, rowUpper, matrix } = problem;
  return {
    ...problem,
    rowLower: concat(rowLower, Float64Array.of(-Infinity)),
    rowUpper: concat(rowUpper, Float64Array.of(Infinity)),
    matrix: joinRows(matrix, unitColumns(1, new Int32Array(cost.length), 1)),
  };
}
