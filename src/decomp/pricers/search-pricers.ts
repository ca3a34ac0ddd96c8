import type { Proof } from "../../backends/answer.js";
import { denseSearch } from "../../backends/simplex/dense-search.js";
import { solveChecked } from "../../backends/solve-checked.js";
import type { Solver } from "../../backends/solver.js";
import { feasibilityFault } from "../../backends/verify/feasibility.js";
import type { Problem } from "../../model/problem.js";
import { dot } from "../../numeric/vectors.js";
import { denoiseReducedCost, leastProduct, type ReducedCosts } from "../blocks/reduced-costs.js";
import type { Task } from "../task.js";
import { LpPricer } from "./lp-pricer.js";
import { isBelow, loosened, type Minimum, type Pricer } from "./pricer.js";

/** A pricer for a small integer block, which is done before a backend would have presolved. Undefined for a large one. */
export function densePricer(region: Problem): Pricer | undefined {
  const search = denseSearch(region);
  if (!search) return undefined;
  let last: Float64Array | undefined;
  return async ({ objective: { reducedCosts }, box: { lower, upper }, target }) => {
    // The last answer is the first point to beat.
    const first = last?.every((value, j) => value >= lower[j] && value <= upper[j]) ? last : undefined;
    const { values, bound } = await search(
      { cost: reducedCosts, lower, upper },
      first ? dot(reducedCosts, first) : Infinity,
      loosened(target),
    );
    last = values ? (feasibilityFault(region, values, { allowsNoise: true }) ? undefined : values) : first;
    if (last) return { kind: "point", values: last, least: Math.min(bound, dot(reducedCosts, last)) };
    return { kind: !values && bound === Infinity ? "infeasible" : "unknown" };
  };
}

/** Prices an integer block as an integer program, with the checks of a direct solve. `restOn` is told each proof. */
export function backendPricer(
  { plain, solver, race }: Pick<Task, "plain" | "solver" | "race">,
  region: Problem,
  restOn: (proof: Proof | undefined) => void,
): Pricer {
  const { backend, settings } = plain;
  return async ({ objective, box: { lower, upper }, target }) => {
    const { reducedCosts, sizes } = objective;
    // Noise among the costs would make the problem look badly scaled. What it could add is taken off the bound.
    const cost = reducedCosts.map((reduced, j) => (lower[j] === upper[j] ? 0 : denoiseReducedCost(reduced, sizes[j])));
    const problem = { ...region, cost, lower, upper };
    while (!(await race.shouldStop())) {
      const slice = race.slice();
      const answer = await solveChecked(backend, problem, { ...settings, ...slice.remaining });
      if ("proof" in answer) restOn(answer.proof);
      if (answer.status === "infeasible") return { kind: "infeasible" };
      if (answer.status === "unbounded") return findRay(solver, { ...problem, integer: undefined }, objective);
      if (answer.status === "failure") break;
      const { status, values } = answer;
      if (values && (status === "optimal" || isBelow(dot(reducedCosts, values), target))) {
        const bound = status === "optimal" ? (answer.bound ?? dot(cost, values)) : -Infinity;
        const rest = reducedCosts.reduce(
          (total, reduced, j) => total + leastProduct(reduced - cost[j], lower[j], upper[j]),
          0,
        );
        return { kind: "point", values, least: Math.min(bound + rest, dot(reducedCosts, values)) };
      }
      if (!slice.isAllButExpired) break;
    }
    return { kind: "unknown" };
  };
}

/** With rational data, the whole points of a block have the rays of its relaxation. */
async function findRay(solver: Solver, relaxation: Problem, objective: ReducedCosts): Promise<Minimum> {
  const lp = new LpPricer(relaxation, solver, 0);
  try {
    const minimum = await lp.minimize(objective);
    return minimum.kind === "ray" ? minimum : { kind: "unknown" };
  } finally {
    lp.dispose();
  }
}
