import type { Problem } from "../../model/problem.js";
import { filled } from "../../numeric/vectors.js";
import type { Answer } from "../answer.js";
import type { Outcome } from "../backend.js";
import { solveContinuous } from "../continuous/solve-continuous.js";
import type { Solver } from "../solver.js";
import { Trace, UNPROVEN } from "../trace.js";
import { tidy } from "../verify/feasibility.js";
import { hasNativeGap, searchOnBackend } from "./backend-search.js";
import { BranchAndBound } from "./branch-and-bound.js";
import { confirmClaim } from "./confirm.js";
import { Incumbent } from "./incumbent.js";
import { withIntegerBounds } from "./integrality.js";
import { isBadlyScaled, mayBeFar, searchForms } from "./search-forms.js";
import { completeStart } from "./start.js";

/*
 * A solver's search yields a point, which is verified, and a claim that no point is better, which cannot be. Where the
 * numbers are badly scaled, the verified branch and bound tests that claim, and the solver searches again with tighter
 * tolerances. A claim that is still standing is then put to a search without presolve.
 */

/** The verified search's work, in matrix entries: to check a badly scaled search, and when no claim stands. */
const CHECK_WORK = 2e5;
const RESCUE_WORK = 5e6;
/** What one LP costs beyond its entries, as a number of entries. */
const OVERHEAD = 100;
/** The share of the time that is left after which a check by the verified search is given up. */
const CHECK_TIME_SHARE = 1 / 4;

/** Solves a MILP. Its relaxation is solved first if its numbers call for care or a bound is needed, and otherwise if no optimum is found. */
export async function solveInteger(solver: Solver, original: Problem, trace: Trace): Promise<Answer> {
  const { backend, settings, clock, exact } = solver;
  const { name } = backend;
  const problem = withIntegerBounds(original);
  if (!problem) return withoutIntegerValue(name, trace);
  const incumbent = new Incumbent(exact, { problem }, { gap: settings.gap });
  const solveRelaxation = (node: Problem): Promise<Answer> => solveContinuous(exact, { ...node, integer: undefined });
  const verified = new BranchAndBound(incumbent, solveRelaxation);
  const guess = settings.start && (await completeStart(exact, problem, settings.start));
  if (guess) await incumbent.offer(guess);

  const relax = async (): Promise<Answer> => {
    trace.begin(name, "relaxation");
    const answer = await solveRelaxation(problem);
    if (answer.status === "optimal") incumbent.raise(incumbent.costOf(answer.values));
    if (answer.status === "infeasible") trace.accept("infeasible, even without integrality");
    else trace.reject(`its status is ${answer.status}`);
    return answer;
  };
  /** Whether the verified search ends, or else fails to refute a claim that may then be believed. */
  const verify = async (work: number, isEnough: () => boolean, mayBelieve: boolean): Promise<boolean> => {
    trace.begin(name, "verified branch and bound");
    const mostNodes = Math.floor(work / (OVERHEAD + problem.matrix.values.length + problem.cost.length));
    const isComplete = await verified.advance(() => verified.nodes >= mostNodes || isEnough());
    const isAccepted = isComplete || (mayBelieve && incumbent.proof !== undefined);
    const reason = isComplete ? "closing every branch" : "a claim that it did not refute";
    if (isAccepted) trace.accept(`${incumbent.answer.status}, by ${reason}`);
    else trace.reject("it ended with branches left open");
    return isAccepted;
  };

  const mayStopShort = hasNativeGap(settings);
  const needsBound = settings.gap || mayStopShort || settings.timeLimit || settings.onProgress;
  const lacksBound = !backend.capabilities.searchBound && needsBound;
  let relaxed = lacksBound || isBadlyScaled(problem) || mayBeFar(problem) ? await relax() : undefined;
  const hasNoOptimum = (): boolean => relaxed?.status === "infeasible" || relaxed?.status === "unbounded";
  const centre = relaxed?.status === "optimal" ? relaxed.values : undefined;
  let count = 0;
  for (const search of hasNoOptimum() ? [] : searchForms(incumbent, centre)) {
    const [isFirst, started] = [++count === 1, clock.seconds];
    trace.begin(name, `search ${count}, ${search.units}${search.precise ? ", tight tolerances" : ""}`);
    const outcome = await searchOnBackend(solver, search, incumbent);
    const seconds = clock.seconds - started;
    const isEnough = search.scaling === "well scaled" || mayStopShort;
    let isBelieved = incumbent.isUnbounded || (isEnough && outcome.status === "optimal" && !!incumbent.proof);
    if (isBelieved) trace.accept(`${incumbent.answer.status}, with its integers fixed and the rest solved for again`);
    else {
      trace.reject(doubtAbout(outcome, incumbent));
      if (outcome.status === "limit") return incumbent.atLimit;
      if ("values" in outcome && outcome.values) trace.points.push(tidy(problem, outcome.values));
      if (outcome.status !== "optimal") relaxed ??= await relax();
      if (hasNoOptimum()) break;
      isBelieved = isEnough && outcome.status === "infeasible" && !!incumbent.proof;
      if (isBelieved) trace.begin(name, `search ${count}`).accept("infeasible, though its relaxation is not");
      // After the first search any point will do, for it tightens the second.
      const allowance = clock.within(CHECK_TIME_SHARE * clock.secondsLeft);
      isBelieved ||= await verify(CHECK_WORK, () => allowance.expired || (isFirst && !!incumbent.best), !isFirst);
    }
    if (isBelieved) await confirmClaim(solver, search, incumbent, seconds, trace);
    if (isBelieved && incumbent.answer.status !== "limit") return incumbent.answer;
  }
  if (relaxed?.status === "infeasible") return relaxed;
  if (relaxed?.status === "unbounded") return unboundedIfFeasible(exact, problem, relaxed, trace);
  if (await verify(RESCUE_WORK, () => false, false)) return incumbent.answer;
  if (clock.expired) return incumbent.atLimit;
  if (incumbent.best) trace.points.push(incumbent.best.values);
  return solver.giveUp("no search ended at a point that holds once its integers are rounded");
}

/** The answer when `withWholeBounds` leaves nothing. */
export function withoutIntegerValue(backend: string, trace: Trace): Answer {
  trace.begin(backend, "bounds").accept("infeasible, since no whole number lies within some bounds");
  return { status: "infeasible" };
}

function doubtAbout({ status }: Outcome, incumbent: Incumbent): string {
  if (status !== "optimal") return UNPROVEN[status];
  return incumbent.proof
    ? "the numbers are badly scaled, so one search is not enough"
    : "no verified point has the objective that it claims";
}

/** With rational data, a ray of the relaxation leads through whole points too, if there is one to start from. */
async function unboundedIfFeasible(solver: Solver, problem: Problem, relaxed: Answer, trace: Trace): Promise<Answer> {
  trace.begin(solver.backend.name, "search for any whole point");
  const answer = await solveInteger(solver, { ...problem, cost: filled(problem.cost.length, 0) }, new Trace());
  if (answer.status === "optimal") trace.accept("unbounded, by a whole point and a ray of the relaxation");
  else if (answer.status === "infeasible") trace.accept("infeasible, since there is none");
  else trace.reject(answer.status === "failure" ? answer.message : UNPROVEN.limit);
  if (answer.status === "limit") return { status: "limit", values: answer.values };
  return answer.status === "optimal" ? relaxed : answer;
}
