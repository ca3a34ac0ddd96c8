import { SolverError } from "../../../errors.js";
import type { Backend } from "../../backend.js";
import { ColdSession } from "../../sessions/editable-problem.js";
import type { Engine } from "./engine.js";
import { solveQuadratic } from "./quadratic.js";
import { linearRequest, searchRequest } from "./request.js";
import { HighsSession } from "./session.js";

export function backendOn(engine: Engine): Backend {
  const backend: Backend = {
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

    async solve(problem, settings) {
      if (!problem.hessian) {
        const request = problem.integer ? searchRequest(problem, settings) : linearRequest(settings);
        return (await engine.run(problem, request, settings)).outcome;
      }
      try {
        return await solveQuadratic(engine, problem, settings);
      } catch (error) {
        // The QP solver strays out of its memory on rare degenerate problems, which it solves in another form.
        if (error instanceof SolverError && /out of bounds/i.test(error.message)) return { status: "undecided" };
        throw error;
      }
    },

    leavesThread: () => engine.workers.canStart(),

    // The QP solver gains nothing from a kept model.
    open: async (problem) =>
      problem.hessian
        ? new ColdSession(problem, backend)
        : engine.runtime.use((highs) => new HighsSession(engine, highs, problem)),
  };
  return backend;
}
