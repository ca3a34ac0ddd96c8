import type { Problem } from "../../../model/problem.js";
import { concat, indicesWhere } from "../../../numeric/vectors.js";
import type { Settings } from "../../backend.js";
import { embedded } from "./embedded.js";
import { linearRequest } from "./request.js";

/** The simplex method's own optimum of an LP, if it finds one in time. `basic` numbers the rows after the columns. */
export async function optimalBasis(
  problem: Problem,
  settings: Settings,
): Promise<{ values: Float64Array; duals: Float64Array; basic: Int32Array } | undefined> {
  const request = { ...linearRequest({ ...settings, algorithm: "simplex" }), wantsBasis: true };
  const { outcome, basis } = await embedded.run(problem, request, settings);
  if (outcome.status !== "optimal" || !outcome.duals || !basis) return undefined;
  const { basic } = (await embedded.runtime.load()).constants.basisStatus;
  const statuses = concat(basis.colStatus, basis.rowStatus);
  const { values, duals } = outcome;
  return { values, duals, basic: indicesWhere(statuses.length, (k) => statuses[k] === basic) };
}

/** The increasing rows of HiGHS's irreducible infeasible subsystem, which ignores integrality and may be incomplete. */
export async function infeasibleRows(problem: Problem, settings: Settings): Promise<number[]> {
  const { strategyRowPriority } = (await embedded.runtime.load()).constants.iis;
  const request = { task: "iis", options: { iis_strategy: strategyRowPriority } } as const;
  const { rows = [] } = await embedded.run({ ...problem, integer: undefined }, request, settings);
  return Array.from(rows).sort((a, b) => a - b);
}
