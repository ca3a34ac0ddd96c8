import { filled } from "../model/vectors.js";
import type { BlockAngular, Combination } from "./block-angular.js";
import { penalizedBox } from "./box.js";
import { generateColumns, type LoopOptions, type Round } from "./loop.js";
import type { Progress, StabilizationName } from "./options.js";
import { phaseOne, phaseTwo, rowSizes } from "./phases.js";
import type { Stabilization } from "./roles.js";
import { smoothing } from "./smoothing.js";

const SMOOTHING_WEIGHT = 0.5;

const NONE: Stabilization = { pricingPoints: (duals) => [duals] };

const STABILIZATIONS: Record<StabilizationName, (form: BlockAngular) => Stabilization> = {
  none: () => NONE,
  smoothing: () => smoothing(SMOOTHING_WEIGHT),
  box: ({ master, partition }) =>
    penalizedBox(rowSizes(master).subarray(0, partition.linkingRows.length), master.rowLower.length),
};

interface RunOptions extends Omit<LoopOptions, "stabilization" | "onRound"> {
  readonly stabilization: StabilizationName;
  readonly onRound: (phase: Progress["phase"], round: Round) => void;
}

/** Rounds and columns are counted over both phases. */
export interface Run extends Round {
  readonly status: "converged" | "stalled" | "limit" | "infeasible" | "unbounded" | "undecided";
  /** The best point found, and the duals behind `lower`. */
  readonly best?: Combination;
  readonly center?: Float64Array;
}

/** Generates columns until the master is feasible, and then until it is optimal. */
export async function runTwoPhases(form: BlockAngular, options: RunOptions): Promise<Run> {
  const { onRound, maxRounds = Infinity } = options;
  const start = await form.price(filled(form.master.rowLower.length, 0), 1);
  const noPoint = { lower: start.bound, upper: Infinity, gap: Infinity };
  if (start.bound === Infinity) return { status: "infeasible", round: 0, columns: 0, ...noPoint };

  const one = phaseOne(form, start);
  const first = await generateColumns(one, {
    ...options,
    stabilization: NONE,
    gap: 0,
    onRound: (round) => onRound("feasibility", { ...round, ...noPoint }),
  });
  const afterFirst = { round: first.round, columns: first.columns, ...noPoint };
  if (first.lower > 0) return { ...afterFirst, status: "infeasible", lower: Infinity };
  if (first.status === "limit") return { ...afterFirst, status: "limit" };
  if (!first.incumbent) return { ...afterFirst, status: "undecided" };

  // A stall leaves a violation too small to prove anything; the next master decides whether it matters.
  const feasible = one.combine(first.incumbent);
  const two = phaseTwo(form, start, feasible.columns);
  const inAll = (round: Round): Round => ({
    ...round,
    round: first.round + round.round,
    columns: first.columns + round.columns,
  });
  const second = await generateColumns(two, {
    ...options,
    stabilization: STABILIZATIONS[options.stabilization](form),
    maxRounds: maxRounds - first.round,
    onRound: (round) => onRound("optimality", inAll(round)),
  });
  return {
    ...inAll(second),
    // That a restricted master has no point says nothing about the problem.
    status: second.status === "infeasible" ? "undecided" : second.status,
    best: second.incumbent ? two.combine(second.incumbent) : feasible,
    center: second.center,
  };
}
