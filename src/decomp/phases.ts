import { feasibilityFault } from "../backends/verify.js";
import type { Problem } from "../model/problem.js";
import { concat, dot, filled } from "../model/vectors.js";
import type { BlockAngular, BlockColumn, Combination } from "./block-angular.js";
import { withColumns } from "./linear-parts.js";
import type { Decomposition, MasterSolution, Pricing } from "./roles.js";

/** Phase 1 ends when the artificial variables add up to less than this share of their rows' sizes. */
const RESIDUAL_TOLERANCE = 1e-10;
/** A bound on the violation proves infeasibility above this share of the sizes of the rows involved. */
const PROOF_TOLERANCE = 1e-8;
/** A point gives an upper bound if it is feasible to this tolerance, which is that of the simplex solvers. */
const FEASIBILITY_TOLERANCE = 1e-7;
/** The gap of an objective smaller than this is measured against this. */
const LEAST_SCALE = 1e-3;

/** A decomposition whose master has variables that are not the model's. */
export interface Phase extends Decomposition<BlockColumn> {
  combine(solution: MasterSolution<BlockColumn>): Combination;
}

/**
 * Minimizes the total violation of the master's rows, with no cost but that of the artificial variables.
 * It converges with the upper bound 0 if the problem is feasible, and with a positive lower bound if it is not.
 * `start` is a pricing at the true costs, whose columns are a good place to begin.
 */
export function phaseOne(form: BlockAngular, start: Pricing<BlockColumn>): Phase {
  const { master } = form;
  const own = master.cost.length;
  const sizes = rowSizes(master);
  const artificials = [...sizes.keys()].flatMap((row) => [
    ...(master.rowLower[row] > -Infinity ? [{ cost: 1, rows: [row], values: [1] }] : []),
    ...(master.rowUpper[row] < Infinity ? [{ cost: 1, rows: [row], values: [-1] }] : []),
  ]);
  const provesInfeasibility = ({ bound, duals }: Pricing<BlockColumn>): boolean =>
    bound > PROOF_TOLERANCE * (1 + dot(sizes, duals.map(Math.abs)));
  const costs = new Map<BlockColumn["key"], number>();
  const withoutCost = (column: BlockColumn): BlockColumn => {
    costs.set(column.key, column.cost);
    return { ...column, cost: 0 };
  };

  return {
    master: withColumns({ ...master, cost: filled(own, 0) }, artificials),
    columns: start.columns.map(withoutCost),
    guess: start.duals,
    async price(point) {
      if (point === start.duals) return { columns: [], bound: 0, duals: point };
      const first = await form.price(point, 0);
      const pricing = provesInfeasibility(first) ? await form.price(point, 0, true) : first;
      // The loop needs a finite bound, and any positive one says the same.
      const bound = provesInfeasibility(pricing) ? Math.min(pricing.bound, 1) : 0;
      return { columns: pricing.columns.map(withoutCost), bound, duals: pricing.duals };
    },
    evaluate({ values }) {
      const violation = artificials.reduce((total, { rows }, k) => total + values[own + k] / sizes[rows[0]], 0);
      return violation > RESIDUAL_TOLERANCE ? violation : 0;
    },
    // Any positive bound settles the question, and short of that only a violation of zero does.
    scale: (lower) => (lower > 0 ? Infinity : RESIDUAL_TOLERANCE),
    combine: ({ values, columns, weights }) => ({
      values: values.subarray(0, own),
      columns: columns.map((column) => ({ ...column, cost: costs.get(column.key) ?? column.cost })),
      weights,
    }),
  };
}

/** Minimizes the cost. The columns of phase 1 become variables of the master: never dropped, they keep it feasible. */
export function phaseTwo(form: BlockAngular, start: Pricing<BlockColumn>, kept: readonly BlockColumn[]): Phase {
  const own = form.master.cost.length;
  const keys = new Set(kept.map(({ key }) => key));
  const combine: Phase["combine"] = ({ values, columns, weights }) => ({
    values: values.subarray(0, own),
    columns: [...kept, ...columns],
    weights: concat(values.subarray(own), weights),
  });

  return {
    master: withColumns(form.master, kept),
    columns: [],
    guess: start.duals,
    async price(point) {
      const pricing = point === start.duals ? start : await form.price(point, 1);
      return { ...pricing, columns: pricing.columns.filter(({ key }) => !keys.has(key)) };
    },
    evaluate(solution) {
      const { problem, values } = form.expand(combine(solution));
      return feasibilityFault(problem, values, FEASIBILITY_TOLERANCE) ? Infinity : dot(problem.cost, values);
    },
    scale: (_, upper) => Math.max(Math.abs(upper), LEAST_SCALE),
    combine,
  };
}

/** The largest finite bound of each row, and at least 1. */
export function rowSizes({ rowLower, rowUpper }: Problem): Float64Array {
  return rowLower.map((lower, row) => Math.max(1, ...[lower, rowUpper[row]].filter(Number.isFinite).map(Math.abs)));
}
