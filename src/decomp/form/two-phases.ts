import { concat, dot, filled } from "../../numeric/vectors.js";
import { withColumns } from "../blocks/subproblems.js";
import { penalizedBox } from "../loop/box.js";
import type { Round } from "../loop/generate-columns.js";
import type { Pricing, Stabilization } from "../loop/roles.js";
import { selfAdjustingSmoothing } from "../loop/smoothing.js";
import type { Progress, StabilizationName } from "../options.js";
import { type BlockColumn, type Combination, type MasterForm, rowSizes } from "./master-form.js";
import { type Phase, type PhaseOptions, runPhase } from "./run-phase.js";

/*
 * The two phases of the simplex method, on a master whose columns are generated. They take a master with its blocks,
 * and give its best combination of columns, or duals that show that it has none.
 */

/** Phase 1 ends when the artificial variables add up to less than this share of their rows' sizes. */
const RESIDUAL_TOLERANCE = 1e-10;
/** A bound on the violation proves infeasibility above this share of the sizes of the rows involved. */
const PROOF_TOLERANCE = 1e-8;
/** The gap of an objective smaller than this is measured against this. */
const LEAST_SCALE = 1e-3;

export const NONE: Stabilization = { pricingPoints: (duals) => [duals] };

const STABILIZATIONS: Record<StabilizationName, (form: MasterForm) => Stabilization> = {
  none: () => NONE,
  // Together they take far fewer rounds than either does alone.
  smoothing: (form) => ({ ...boxFor(form), ...selfAdjustingSmoothing() }),
  box: boxFor,
};

function boxFor({ master, linkCount }: MasterForm): Stabilization {
  return penalizedBox(rowSizes(master).subarray(0, linkCount), master.rowLower.length);
}

interface RunOptions extends Omit<PhaseOptions, "stabilization" | "onRound"> {
  readonly stabilization: StabilizationName;
  readonly onRound: (phase: Progress["phase"], round: Round) => void;
}

/** Rounds and columns are counted over both phases. */
export interface PhasesResult extends Round {
  readonly status: "converged" | "stalled" | "limit" | "infeasible" | "unbounded" | "undecided";
  /** The best point found, and the duals behind `lower`. */
  readonly best?: Combination;
  readonly center?: Float64Array;
}

/** Generates columns until the master is feasible, and then until it is optimal. */
export async function runTwoPhases(form: MasterForm, options: RunOptions): Promise<PhasesResult> {
  const { onRound, maxRounds = Infinity } = options;
  const start = await form.price(filled(form.master.rowLower.length, 0), 1);
  const noPoint = { lower: start.bound, upper: Infinity, gap: Infinity };
  if (start.bound === Infinity) return { status: "infeasible", round: 0, columns: 0, ...noPoint };

  const one = phaseOne(form, start);
  const first = await runPhase(one, {
    ...options,
    stabilization: NONE,
    gap: 0,
    onRound: (round) => onRound("feasibility", { ...round, ...noPoint }),
  });
  const afterFirst = { round: first.round, columns: first.columns, ...noPoint };
  if (first.lower > 0) return { ...afterFirst, status: "infeasible", lower: Infinity, center: first.center };
  if (first.status === "limit") return { ...afterFirst, status: "limit" };
  if (!first.incumbent) return { ...afterFirst, status: "undecided" };

  // A stall leaves a violation too small to prove anything; the next master decides whether it matters.
  const feasible = one.combine(first.incumbent);
  const implicit: BlockColumn[] = [];
  const two = phaseTwo(form, start, feasible.columns, implicit);
  const inAll = (round: Round): Round => ({
    ...round,
    round: first.round + round.round,
    columns: first.columns + round.columns,
  });
  const second = await runPhase(two, {
    ...options,
    stabilization: STABILIZATIONS[options.stabilization](form),
    maxRounds: maxRounds - first.round,
    onRound: (round) => onRound("optimality", inAll(round)),
  });
  const best = second.incumbent ? two.combine(second.incumbent) : feasible;
  // A ray may need any column of an implicit block, so they all join at weight zero.
  const spare = second.status === "unbounded" ? implicit : [];
  return {
    ...inAll(second),
    // That a restricted master has no point says nothing about the problem.
    status: second.status === "infeasible" || second.status === "exhausted" ? "undecided" : second.status,
    best: { ...best, columns: [...best.columns, ...spare], weights: concat(best.weights, filled(spare.length, 0)) },
    center: second.center,
  };
}

/**
 * Minimizes the total violation of the master's rows, with no cost but that of the artificial variables.
 * It converges with the upper bound 0 if the problem is feasible, and with a positive lower bound if it is not.
 * `start` is a pricing at the true costs, whose columns are a good place to begin.
 */
function phaseOne(form: MasterForm, start: Pricing<readonly BlockColumn[]>): Phase {
  const { master } = form;
  const own = master.cost.length;
  const sizes = rowSizes(master);
  const artificials = [...sizes.keys()].flatMap((row) => [
    ...(master.rowLower[row] > -Infinity ? [{ cost: 1, rows: [row], values: [1] }] : []),
    ...(master.rowUpper[row] < Infinity ? [{ cost: 1, rows: [row], values: [-1] }] : []),
  ]);
  const provesInfeasibility = ({ bound, duals }: Pricing<readonly BlockColumn[]>): boolean =>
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
      const pricing = provesInfeasibility(first) ? await form.price(point, 0, "proof") : first;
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
      columns: columns.labels.map((column) => ({ ...column, cost: costs.get(column.key) ?? column.cost })),
      weights,
    }),
  };
}

/**
 * Minimizes the cost. The columns of phase 1 become variables of the master: never dropped, they keep it feasible.
 * The columns that implicit blocks propose are noted in `implicit`.
 */
function phaseTwo(
  form: MasterForm,
  start: Pricing<readonly BlockColumn[]>,
  kept: readonly BlockColumn[],
  implicit: BlockColumn[],
): Phase {
  const own = form.master.cost.length;
  const keys = new Set(kept.map(({ key }) => key));
  const combine: Phase["combine"] = ({ values, columns, weights }) => ({
    values: values.subarray(0, own),
    columns: [...kept, ...columns.labels],
    weights: concat(values.subarray(own), weights),
  });

  return {
    master: withColumns(form.master, kept),
    columns: [],
    guess: start.duals,
    async price(point) {
      const pricing = point === start.duals ? start : await form.price(point, 1);
      for (const column of pricing.columns) if (column.proposal.source) implicit.push(column);
      return { ...pricing, columns: pricing.columns.filter(({ key }) => !keys.has(key)) };
    },
    evaluate: (solution) => form.objectiveOf(combine(solution)),
    scale: (_, upper) => Math.max(Math.abs(upper), LEAST_SCALE),
    combine,
  };
}
