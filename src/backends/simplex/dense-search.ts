import type { Problem } from "../../model/problem.js";
import { concat, filled } from "../../numeric/vectors.js";
import { tidy } from "../verify/feasibility.js";
import { loadBasis, simplexKernel, slackBasis, withSlacks } from "./kernel.js";

/**
 * How many entries of the inverse and the matrix a search may visit, once it has a point that is good enough and in any
 * case. The latter takes about as long as the least that HiGHS spends on an integer program.
 */
const QUICK_WORK = 2e5;
const MOST_WORK = 1e7;
/** What a node costs beyond those entries. */
const OVERHEAD = 200;
/** A problem is too large if that allows fewer nodes than this. */
const LEAST_NODES = 200;

/** Minimizes a cost within bounds. It seeks points that cost less than `cutoff`, and soon ends with one below `enough`. */
export type DenseSearch = (
  given: Pick<Problem, "cost" | "lower" | "upper">,
  cutoff: number,
  enough?: number,
) => Promise<{ readonly values: Float64Array | undefined; readonly bound: number }>;

/**
 * A depth-first branch and bound on the dense simplex kernel, over the rows of a MILP; undefined if that is too large.
 * It has no presolve, and its bound follows from the rows by duality. Its point is not verified.
 */
export function denseSearch(problem: Problem): DenseSearch | undefined {
  const slacks = problem.rowLower.length;
  const nodeWork = OVERHEAD + slacks * slacks + problem.matrix.values.length;
  if (MOST_WORK / nodeWork < LEAST_NODES) return undefined;
  const lp = withSlacks(problem);
  const integer = Int32Array.from(concat(filled(slacks, 0), problem.integer ?? []));
  return (given, cutoff, enough = -Infinity) =>
    simplexKernel.use((workspace) => {
      const full = (key: keyof typeof given): Float64Array => concat(lp[key].subarray(0, slacks), given[key]);
      loadBasis(workspace, { ...lp, cost: full("cost"), lower: full("lower"), upper: full("upper") }, slackBasis(lp));
      const best = workspace.copyFloats(filled(lp.cost.length, NaN));
      const [quickNodes, mostNodes] = [QUICK_WORK / nodeWork, MOST_WORK / nodeWork];
      const bound = workspace.call.search(workspace.copyInts(integer), best, cutoff, enough, quickNodes, mostNodes);
      const found = workspace.floats(best, lp.cost.length).subarray(slacks);
      return { values: Number.isNaN(found[0]) ? undefined : tidy({ ...problem, ...given }, found), bound };
    });
}
