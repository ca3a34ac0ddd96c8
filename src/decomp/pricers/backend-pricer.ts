import type { Proof } from "../../backends/answer.js";
import { solveChecked } from "../../backends/solve-checked.js";
import type { Solver } from "../../backends/solver.js";
import type { Problem } from "../../model/problem.js";
import { dot } from "../../numeric/vectors.js";
import { denoiseRate, leastProduct, type Rates } from "../blocks/rates.js";
import type { Task } from "../task.js";
import { LpPricer } from "./lp-pricer.js";
import { isBelow, type Minimum, type Pricer } from "./pricer.js";

/** Prices an integer block as an integer program, with the checks of a direct solve. `restOn` is told each proof. */
export function backendPricer(
  { plain, solver, race }: Pick<Task, "plain" | "solver" | "race">,
  region: Problem,
  restOn: (proof: Proof | undefined) => void,
): Pricer {
  const { backend, settings } = plain;
  return async ({ objective, box: { lower, upper }, target }) => {
    const { rates, sizes } = objective;
    // Noise among the costs would make the problem look badly scaled. What it could add is taken off the bound.
    const cost = rates.map((rate, j) => (lower[j] === upper[j] ? 0 : denoiseRate(rate, sizes[j])));
    const problem = { ...region, cost, lower, upper };
    while (!(await race.shouldStop())) {
      const slice = race.slice();
      const answer = await solveChecked(backend, problem, { ...settings, ...slice.remaining });
      if ("proof" in answer) restOn(answer.proof);
      if (answer.status === "infeasible") return { kind: "infeasible" };
      if (answer.status === "unbounded") return findRay(solver, { ...problem, integer: undefined }, objective);
      if (answer.status === "failure") break;
      const { status, values } = answer;
      if (values && (status === "optimal" || isBelow(dot(rates, values), target))) {
        const bound = status === "optimal" ? (answer.bound ?? dot(cost, values)) : -Infinity;
        const rest = rates.reduce((total, rate, j) => total + leastProduct(rate - cost[j], lower[j], upper[j]), 0);
        return { kind: "point", values, least: Math.min(bound + rest, dot(rates, values)) };
      }
      if (!slice.isAllButExpired) break;
    }
    return { kind: "unknown" };
  };
}

/** With rational data, the whole points of a block have the rays of its relaxation. */
async function findRay(solver: Solver, relaxation: Problem, objective: Rates): Promise<Minimum> {
  const lp = new LpPricer(relaxation, solver, 0);
  try {
    const minimum = await lp.minimize(objective);
    return minimum.kind === "ray" ? minimum : { kind: "unknown" };
  } finally {
    lp.dispose();
  }
}
