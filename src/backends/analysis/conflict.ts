import { InputError, SolverError } from "../../errors.js";
import { type Variable, variableAt } from "../../model/algebra/expression.js";
import { compile } from "../../model/compile.js";
import { type Constraint, constraintAt } from "../../model/constraint.js";
import { layoutOf } from "../../model/layout.js";
import { narrowed } from "../../model/logic/cases.js";
import { unlessEmpty } from "../../model/logic/logic.js";
import type { Model } from "../../model/model.js";
import type { Problem } from "../../model/problem.js";
import { refuseQuadratics } from "../../model/quadratic-rows.js";
import { Clock } from "../../numeric/clock.js";
import { forEachEntry } from "../../numeric/sparse.js";
import { filled } from "../../numeric/vectors.js";
import { refuseExtra, withoutIteration } from "../../schema/calls.js";
import { readOptions } from "../../schema/options.js";
import type { Answer } from "../answer.js";
import { solveOnAnyBackend } from "../default-backends.js";
import { LIMIT_OPTIONS, type LimitOptions } from "../options.js";
import { Trace, withTrace } from "../trace.js";

/** Constraints and variable bounds that cannot all hold. Without any one of them, the rest can. */
export interface Conflict {
  /** The constraints that take part, in the order of the model. */
  readonly constraints: readonly Constraint[];
  /** The bounds of variables that take part. */
  readonly bounds: readonly {
    /** The variable that has the bound. */
    readonly variable: Variable;
    /** Which of its two bounds it is. */
    readonly side: "lower" | "upper";
  }[];
  /** Present if a limit stopped the search. The members still cannot all hold, but some may not be needed for that. */
  readonly stopped?: true;
}

/**
 * Why a model is infeasible, or undefined if it is not. Integrality, and the zero that a semi-continuous variable may
 * take, are taken as given. If it is stopped before it knows which, it throws a `SolverError`.
 */
export function findConflict(model: Model, options: LimitOptions | undefined): Promise<Conflict | undefined>; // eslint-disable-line @typescript-eslint/unified-signatures
/** The signature that callbacks see, as they take the last. */
export function findConflict(model: Model): Promise<Conflict | undefined>;
export async function findConflict(model: Model, ...rest: unknown[]): Promise<Conflict | undefined> {
  refuseExtra("findConflict", arguments, 2, InputError);
  const [, options = {}] = withoutIteration([model, ...rest]);
  const clock = new Clock(readOptions(LIMIT_OPTIONS, options));
  const compiled = compile(model);
  const forAnyBounds = compiled.integer ? compile(model, { forAnyBounds: true }) : compiled;
  const problem = withoutObjective(compiled);
  const layout = layoutOf(model, compiled);
  refuseQuadratics(compiled, layout, "findConflict needs linear constraints");
  const statusOf = async (part: Problem, mostSeconds = Infinity): Promise<Answer["status"]> => {
    const settings = withTrace(clock.within(mostSeconds).remaining, new Trace(layout));
    const { answer } = await solveOnAnyBackend(part, settings);
    if (answer.status === "failure") throw new SolverError(answer.message);
    return answer.status;
  };
  const status = await statusOf(problem);
  if (status === "limit") {
    const cause = clock.remaining.signal?.aborted ? "signal" : "timeLimit";
    throw new SolverError(`findConflict was stopped by its ${cause} before it knew whether the model is feasible.`);
  }
  if (status !== "infeasible") return undefined;

  // HiGHS's subsystem ignores integrality and may be incomplete, so it only narrows the search.
  const suspects = (await suspectRows(problem, clock)).filter((row) => row < layout.constraintCount);
  // The rows after the model's own only say what its pieces are, so they always hold.
  const all = [...problem.rowLower.keys()];
  const definitions = all.splice(layout.constraintCount);
  const conflicts = async (kept: number[]): Promise<boolean> =>
    (await statusOf(onlyRows(problem, [...kept, ...definitions]))) === "infeasible";
  const rows = await irreducible((await conflicts(suspects)) ? suspects : all, clock, conflicts);

  // The rows that state allDifferent would otherwise keep the bounds that are now left out.
  const loose = withoutObjective(forAnyBounds);
  const rowSet = new Set([...rows, ...[...loose.rowLower.keys()].slice(layout.constraintCount)]);
  const core = onlyRows(loose, [...rowSet]);
  const isInvolved = new Uint8Array(loose.cost.length).fill(rows.length === 0 ? 1 : 0);
  forEachEntry(loose.matrix, (row, column) => (isInvolved[column] ||= Number(rowSet.has(row))));
  for (const { column } of core.logic?.indicators ?? []) isInvolved[column] = 1;
  const declared = { lower: loose.lower.slice(), upper: loose.upper.slice() };
  for (const { column, lower, upper } of core.logic?.semicontinuous ?? []) {
    [declared.lower[column], declared.upper[column]] = [lower, upper];
  }
  const candidates = [...problem.cost.subarray(0, layout.variableCount).keys()]
    .flatMap((column) => (["lower", "upper"] as const).map((side) => ({ column, side })))
    .filter(({ column, side }) => isInvolved[column] && Number.isFinite(declared[side][column]));
  const bounds = await irreducible(candidates, clock, async (kept) => {
    const box = {
      lower: loose.lower.slice().fill(-Infinity, 0, layout.variableCount),
      upper: loose.upper.slice().fill(Infinity, 0, layout.variableCount),
    };
    for (const { column, side } of kept) box[side][column] = declared[side][column];
    return (await statusOf(withBounds(core, box), problem.integer && BOUND_TEST_SECONDS)) === "infeasible";
  });
  return {
    constraints: rows.map((row) => constraintAt(model.store, layout.idOf(row))),
    bounds: bounds.map(({ column, side }) => ({ variable: variableAt(model.store, column), side })),
    ...(clock.expired && { stopped: true }),
  };
}

/** A search over unbounded integers need not end. A bound whose test runs out of time stays in the conflict. */
const BOUND_TEST_SECONDS = 5;

async function suspectRows(problem: Problem, clock: Clock): Promise<number[]> {
  const { timeLimit = Infinity, signal } = clock.remaining;
  const { infeasibleRows } = await import("../adapters/highs/analysis.js");
  // Half of the time is left for the deletion filter, which needs no suspects.
  return infeasibleRows(problem, { timeLimit: timeLimit / 2, signal });
}

function withoutObjective(problem: Problem): Problem {
  return { ...problem, cost: filled(problem.cost.length, 0), hessian: undefined };
}

function onlyRows(problem: Problem, rows: readonly number[]): Problem {
  const { rowCount } = problem.matrix;
  const [rowLower, rowUpper] = [filled(rowCount, -Infinity), filled(rowCount, Infinity)];
  for (const row of rows) [rowLower[row], rowUpper[row]] = [problem.rowLower[row], problem.rowUpper[row]];
  const kept = new Set(rows);
  const logic =
    problem.logic &&
    unlessEmpty({
      ...problem.logic,
      indicators: problem.logic.indicators.filter(({ row }) => kept.has(row)),
      sets: problem.logic.sets.filter(({ row }) => kept.has(row)),
    });
  return { ...problem, rowLower, rowUpper, logic };
}

/** The problem with other declared bounds. A condition stays binary, and a semi-continuous column may still be zero. */
function withBounds(problem: Problem, { lower, upper }: Pick<Problem, "lower" | "upper">): Problem {
  if (!problem.logic) return { ...problem, lower, upper };
  const semicontinuous = problem.logic.semicontinuous
    .map(({ column }) => ({ column, lower: lower[column], upper: upper[column] }))
    .filter((range) => range.lower > 0 || range.upper < 0);
  for (const { column } of semicontinuous)
    [lower[column], upper[column]] = [Math.min(0, lower[column]), Math.max(0, upper[column])];
  const switches = problem.logic.indicators.map(({ column }) => ({ column, lower: 0, upper: 1 }));
  return narrowed({ ...problem, lower, upper, logic: unlessEmpty({ ...problem.logic, semicontinuous }) }, switches);
}

/** The deletion filter: drops ever shorter runs of members, down to single ones, while the rest still conflict. */
async function irreducible<Member>(
  all: Member[],
  clock: Clock,
  conflicts: (kept: Member[]) => Promise<boolean>,
): Promise<Member[]> {
  let kept = all;
  for (let run = all.length; run >= 1; run = run === 1 ? 0 : Math.ceil(run / 4)) {
    for (let start = 0; start < kept.length && !clock.expired;) {
      const rest = kept.toSpliced(start, run);
      if (await conflicts(rest)) kept = rest;
      else start += run;
    }
  }
  return kept;
}
