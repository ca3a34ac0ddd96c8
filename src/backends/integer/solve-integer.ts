import type { Problem } from "../../model/problem.js";
import { Clock } from "../../numeric/clock.js";
import { filled } from "../../numeric/vectors.js";
import type { Answer } from "../answer.js";
import type { Outcome } from "../backend.js";
import { solveContinuous } from "../continuous/solve-continuous.js";
import type { Solver } from "../solver.js";
import { Trace, UNPROVEN } from "../trace.js";
import { tidy } from "../verify/feasibility.js";
import { BranchAndBound } from "./branch-and-bound.js";
import { Claims } from "./claims.js";
import { Incumbent } from "./incumbent.js";
import { offerInTime, runSearch } from "./run-search.js";
import { isBadlyScaled, mayBeFar, searches } from "./searches.js";
import { completeStart } from "./start.js";
import { withWholeBounds } from "./whole-bounds.js";

/*
 * A solver's search yields a point, which is verified, and a claim that no point is better, which cannot be. Where the
 * numbers are badly scaled, the solver searches again. A verified search of our own checks those claims, and any claim that
 * there is no point, as far as its budget goes.
 */

/** The verified search's work, in matrix entries: to check a well scaled search, a badly scaled one, and when none holds. */
const SPOT_CHECK_WORK = 2e4;
const CHECK_WORK = 2e5;
const RESCUE_WORK = 5e6;
/** The share of the time that is left after which a check by the verified search is given up. */
const CHECK_TIME_SHARE = 1 / 4;

/** Solves a MILP. Its relaxation is solved first if its numbers call for care or a bound is needed, and otherwise if no optimum is found. */
export async function solveInteger(solver: Solver, original: Problem, trace: Trace): Promise<Answer> {
  const { name } = solver.backend;
  const problem = withWholeBounds(original);
  if (!problem) {
    trace.begin(name, "bounds").accept("infeasible, since no whole number lies within some bounds");
    return { status: "infeasible" };
  }
  const exact = solver.with({ absoluteGap: undefined, gap: undefined, start: undefined, onProgress: undefined });
  const incumbent = new Incumbent(exact, problem);
  const verified = new BranchAndBound(exact, incumbent);
  const claims = new Claims(incumbent, solver.settings);

  const { start, timeLimit, onProgress } = solver.settings;
  const guess = start && (await completeStart(exact, problem, start));
  if (guess) await offerInTime(exact, incumbent, guess);

  const relax = async (): Promise<Answer> => {
    trace.begin(name, "relaxation");
    const answer = claims.noteRelaxation(await solveContinuous(exact, { ...problem, integer: undefined }));
    if (answer.status === "infeasible") trace.accept("infeasible, even without integrality");
    else trace.reject(`its status is ${answer.status}`);
    return answer;
  };
  /** Whether the verified search ends, or else fails to refute a claim that may then be believed. */
  const verify = async (budget: number, isEnough?: () => boolean, mayBelieve = false): Promise<Answer | undefined> => {
    trace.begin(name, "verified branch and bound");
    const isComplete = await verified.advance(budget, isEnough);
    const verdict = isComplete ? incumbent.verdict : mayBelieve && claims.stand ? claims.verdict : undefined;
    if (!verdict) trace.reject("it ended with branches left open");
    else
      trace.accept(`${verdict.status}, by ${isComplete ? "closing every branch" : "a claim that it did not refute"}`);
    return verdict;
  };
  const lacksBound = !solver.backend.capabilities.searchBound && (claims.allowsGap || timeLimit || onProgress);
  let relaxed = lacksBound || isBadlyScaled(problem) || mayBeFar(problem) ? await relax() : undefined;
  const hasNoOptimum = (): boolean => relaxed?.status === "infeasible" || relaxed?.status === "unbounded";
  const centre = relaxed?.status === "optimal" ? relaxed.values : undefined;
  let count = 0;
  for (const search of hasNoOptimum() ? [] : searches(incumbent, centre)) {
    const isFirst = ++count === 1;
    trace.begin(name, `search ${count}, ${search.units}${search.precise ? ", tight tolerances" : ""}`);
    const outcome = await runSearch(solver, search, incumbent, claims);
    if (incumbent.isUnbounded || (outcome.status !== "limit" && claims.areConclusive)) {
      trace.accept(`${claims.verdict.status}, with its integers fixed and the rest solved for again`);
      return claims.verdict;
    }
    trace.reject(doubtAbout(outcome, claims));
    if (outcome.status === "limit") return claims.atLimit;
    if ("values" in outcome && outcome.values) trace.points.push(tidy(problem, outcome.values));
    if (outcome.status !== "optimal") relaxed ??= await relax();
    if (hasNoOptimum()) break;

    // After the first search any point will do, for it tightens the second.
    const allowance = new Clock({ timeLimit: CHECK_TIME_SHARE * (solver.clock.remaining.timeLimit ?? Infinity) });
    const isEnough = (): boolean => allowance.expired || (isFirst && incumbent.values !== undefined);
    const isPlainlyEmpty = search.scaling === "well scaled" && outcome.status === "infeasible";
    const verdict = await verify(isPlainlyEmpty ? SPOT_CHECK_WORK : CHECK_WORK, isEnough, isPlainlyEmpty || !isFirst);
    if (verdict) return verdict;
  }
  if (relaxed?.status === "infeasible") return relaxed;
  if (relaxed?.status === "unbounded") return unboundedIfFeasible(exact, problem, trace);
  const verdict = await verify(RESCUE_WORK);
  if (verdict) return verdict;
  if (solver.clock.expired) return claims.atLimit;
  if (incumbent.values) trace.points.push(incumbent.values);
  return solver.giveUp("no search ended at a point that holds once its integers are rounded");
}

function doubtAbout({ status }: Outcome, claims: Claims): string {
  if (status !== "optimal") return UNPROVEN[status];
  return claims.stand
    ? "the numbers are badly scaled, so one search is not enough"
    : "no verified point has the objective that it claims";
}

/** With rational data, a ray of the relaxation leads through whole points too, if there is one to start from. */
async function unboundedIfFeasible(solver: Solver, problem: Problem, trace: Trace): Promise<Answer> {
  trace.begin(solver.backend.name, "search for any whole point");
  const answer = await solveInteger(solver, { ...problem, cost: filled(problem.cost.length, 0) }, new Trace());
  if (answer.status === "optimal") trace.accept("unbounded, by a whole point and a ray of the relaxation");
  else if (answer.status === "infeasible") trace.accept("infeasible, since there is none");
  else trace.reject(answer.status === "failure" ? answer.message : UNPROVEN.limit);
  if (answer.status === "limit") return { status: "limit", values: answer.values };
  return answer.status === "optimal" ? { status: "unbounded" } : answer;
}
