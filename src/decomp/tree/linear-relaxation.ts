import { solveContinuous } from "../../backends/continuous/solve-continuous.js";
import type { Solver } from "../../backends/solver.js";
import { boundedIn, lagrangian, type Relaxable } from "../blocks/reduced-costs.js";
import { restrict } from "../blocks/subproblems.js";
import type { Inheritance } from "./node.js";
import type { Program } from "./program.js";

/**
 * The bound of the LP relaxation, and its linking duals, at which the blocks give at least as much. In this LP one
 * block stands for the sum of all that are identical to it, so it is small.
 */
export async function linearRelaxation(
  { transformed, groups }: Program,
  solver: Solver,
): Promise<Inheritance | "infeasible" | "unbounded"> {
  const { working, partition } = transformed;
  const [columns, rows] = [[...partition.masterColumns], [...partition.linkingRows]];
  const [columnCounts, rowCounts] = [columns.map(() => 1), rows.map(() => 1)];
  for (const { parts } of groups) {
    for (const column of parts[0].columns) columnCounts[columns.push(column) - 1] = parts.length;
    for (const row of parts[0].rows) rowCounts[rows.push(row) - 1] = parts.length;
  }
  const one = restrict(working.problem, columns, rows);
  const times = (bounds: Float64Array, counts: number[]): Float64Array => bounds.map((bound, k) => counts[k] * bound);
  const [lower, upper] = [times(one.lower, columnCounts), times(one.upper, columnCounts)];
  const summed: Relaxable = {
    ...one,
    lower,
    upper,
    isExact: boundedIn({ lower, upper }),
    rowLower: times(one.rowLower, rowCounts),
    rowUpper: times(one.rowUpper, rowCounts),
  };
  const answer = await solveContinuous(solver, summed);
  if (answer.status === "infeasible" || answer.status === "unbounded") return answer.status;
  const duals = answer.status === "optimal" ? answer.duals : undefined;
  const bound = duals ? lagrangian(summed, duals, 1) : -Infinity;
  return { bound, duals: duals?.slice(0, partition.linkingRows.length), columns: [] };
}
