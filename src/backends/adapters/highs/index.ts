import { SolverError } from "../../../errors.js";
import type { Problem } from "../../../model/problem.js";
import type { Backend, Outcome, Settings } from "../../backend.js";
import { ColdSession } from "../../sessions/editable-problem.js";
import { solveAbortably } from "./in-worker.js";
import { runQuadratic } from "./quadratic.js";
import { run, search } from "./run.js";
import { runtime, toModelData, withNativeModel } from "./runtime.js";
import { HighsSession } from "./session.js";

export const highs: Backend = {
  name: "highs",
  capabilities: {
    integers: true,
    quadratic: true,
    bounds: true,
    duals: true,
    algorithms: ["simplex", "ipm"],
    searchBound: true,
    optionalPresolve: true,
  },

  async solve(problem, given) {
    // Naming an LP algorithm can make HiGHS ignore integrality and the Hessian.
    const chosen = problem.integer || problem.hessian ? { ...given, algorithm: undefined } : given;
    // Even a precise search keeps its presolve, without which it may take far longer or never end.
    const native = { presolve: "choose", ...given.native, ...(given.presolve === false && { presolve: "off" }) };
    const settings = problem.integer ? { ...chosen, native } : chosen;
    try {
      return await (settings.signal && !problem.hessian
        ? solveAbortably(problem, settings, solveOnce)
        : solveOnce(problem, settings));
    } catch (error) {
      // The QP solver strays out of its memory on rare degenerate problems, which it solves in another form.
      const hasStrayed = error instanceof SolverError && /out of bounds/i.test(error.message);
      if (problem.hessian && hasStrayed) return { status: "undecided" };
      throw error;
    }
  },

  // The QP solver gains nothing from a kept model.
  open: async (problem) =>
    problem.hessian ? new ColdSession(problem, highs) : runtime.use((instance) => new HighsSession(instance, problem)),
};

function solveOnce(problem: Problem, settings: Settings): Promise<Outcome> {
  return withNativeModel((native, instance) => {
    // HiGHS refuses coefficients of extreme size, which rescaling may cure.
    const { status } = native.raw.passModel(toModelData(instance, problem));
    if (status === instance.constants.status.error) return { status: "undecided" };
    if (problem.hessian) return runQuadratic(instance, native, problem, settings);
    return problem.integer ? search(instance, native, settings) : run(instance, native, settings);
  });
}
