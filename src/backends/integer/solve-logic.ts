import { type End, endOf } from "../../model/implied-bounds.js";
import { type Restated, restateLogic } from "../../model/logic/as-rows.js";
import type { Logic } from "../../model/logic/logic.js";
import type { Problem } from "../../model/problem.js";
import type { BlockLabel } from "../../model/store.js";
import { multiply } from "../../numeric/sparse.js";
import { dot, maxNorm } from "../../numeric/vectors.js";
import type { Answer } from "../answer.js";
import { refuseUnsupported } from "../bridges/solve-bridged.js";
import { solveContinuous } from "../continuous/solve-continuous.js";
import type { Solver } from "../solver.js";
import { Trace, UNPROVEN } from "../trace.js";
import { BranchAndBound, type Relax } from "./branch-and-bound.js";
import { Incumbent } from "./incumbent.js";
import { solveInteger } from "./solve-integer.js";
import { withCutoff } from "./tightened.js";

/*
 * Logic is solved as a MILP where every big-M is known. A missing one is sought by an LP. Failing that, a provisional M
 * finds a point, and since no optimum is worse than that, the objective may then give the M. If it does not, the verified
 * branch and bound divides the problem into the cases of the logic that has none.
 */

/** A bound from an LP or from the objective is widened by this share, far more than the gap of a verified optimum. */
const WIDENING = 1e-3;
/**
 * A provisional M allows values of this many times the problem's largest number. A search with it takes at most this share
 * of the time that is left, and the first one stops at this gap.
 */
const PROVISIONAL = { reach: 1e3, timeShare: 2 / 3, firstGap: 0.1 };

/** A way to solve the MILP other than by the backend's own search. */
interface Strategy {
  readonly blocks: readonly (BlockLabel | undefined)[];
  search(solver: Solver, restated: Restated): Promise<Answer>;
}

/** Solves a problem with logic. Every point is checked against the logic itself. */
export function solveWithLogic(solver: Solver, problem: Problem, trace: Trace, strategy?: Strategy): Promise<Answer> {
  return new LogicSearch(solver, problem, trace, strategy).run();
}

class LogicSearch {
  private readonly incumbent: Incumbent;
  /** The problem with the bounds that LPs have found. They keep every point that is better than the incumbent. */
  private bounded: Problem;

  constructor(
    private readonly solver: Solver,
    private readonly problem: Problem,
    private readonly trace: Trace,
    private readonly strategy?: Strategy,
  ) {
    this.incumbent = new Incumbent(solver.exact, { problem }, { gap: solver.settings.gap });
    this.bounded = problem;
  }

  async run(): Promise<Answer> {
    const { incumbent, solver, trace } = this;
    let restated = await this.findBounds("until one fails");
    if (restated.missing.length > 0 && solver.settings.start) await incumbent.offer(solver.settings.start);
    for (const gap of [PROVISIONAL.firstGap, solver.settings.gap]) {
      if (restated.missing.length === 0 || this.isOver) break;
      await this.searchProvisionally(gap);
      if (gap === PROVISIONAL.firstGap && !this.isOver) restated = await this.findBounds("all");
    }
    if (restated.missing.length === 0 && !incumbent.proof && !incumbent.isUnbounded) {
      const answer = await this.searchFromBest(solver, restated, trace, this.strategy);
      if (answer.status === "failure" || (answer.status === "infeasible" && !incumbent.best)) return answer;
      if (answer.status === "unbounded") return answer;
      incumbent.claimFrom(answer);
      if (answer.status === "limit") return incumbent.atLimit;
    }
    return this.isOver ? incumbent.answer : this.searchCases();
  }

  private get isOver(): boolean {
    return this.incumbent.answer.status !== "limit" || this.solver.clock.expired;
  }

  /** The problem, kept to the points that are about as good as the incumbent or better. */
  private promising(problem: Problem): Problem {
    const { best, cost } = this.incumbent;
    if (!best) return problem;
    return withCutoff(problem, cost + WIDENING * dot(problem.cost.map(Math.abs), best.values.map(Math.abs)));
  }

  private restate(within: Problem, problem = this.problem): Restated {
    return restateLogic(problem, { names: this.trace.names, within, blocks: this.strategy?.blocks });
  }

  /** Seeks each missing bound by an LP over all the rows. Returns the MILP with the bounds that were found. */
  private async findBounds(extent: "all" | "until one fails"): Promise<Restated> {
    const { solver, trace, incumbent } = this;
    const tried = new Set<End | undefined>([undefined]);
    let restated = this.restate(this.promising(this.bounded));
    for (;;) {
      const end = restated.missing.find((missing) => !tried.has(missing.end))?.end;
      if (end === undefined || this.isOver) return restated;
      tried.add(end);
      const [column, sign, side] = end % 2 === 0 ? [end >> 1, 1, "upper" as const] : [end >> 1, -1, "lower" as const];
      const cost = this.problem.cost.map((_, j) => (j === column ? sign : 0));
      const lp = { ...this.promising(this.bounded), logic: undefined, integer: undefined, cost, offset: 0 };
      const furthest = await solveContinuous(solver.exact, { ...lp, sense: "maximize" });
      if (furthest.status === "infeasible" && !incumbent.best) {
        trace.begin(solver.backend.name, "relaxation").accept("infeasible, even without the logic");
        incumbent.raise(Infinity);
      } else if (furthest.status === "optimal") {
        const value = furthest.values[column];
        const bounds = this.bounded[side].with(column, value + sign * WIDENING * (1 + Math.abs(value)));
        this.bounded = { ...this.bounded, [side]: bounds };
        restated = this.restate(this.promising(this.bounded));
      } else if (extent === "until one fails") return restated;
      // The same ray shows that other ends have no bound either.
      else if (furthest.status === "unbounded") furthest.ray?.forEach((step, j) => step && tried.add(endOf(j, step)));
    }
  }

  /** Within finite bounds every M exists. A point found so is feasible, though it says nothing of those outside. */
  private async searchProvisionally(gap: number | undefined): Promise<void> {
    const { solver, trace, incumbent } = this;
    const { lower, upper } = this.bounded;
    const radius = PROVISIONAL.reach * largestNumber(this.problem);
    const box = { lower: lower.map((end) => Math.max(end, -radius)), upper: upper.map((end) => Math.min(end, radius)) };
    const { onProgress } = solver.settings;
    const rough = solver.within(PROVISIONAL.timeShare * solver.clock.secondsLeft).with({
      gap,
      confirm: 0,
      onProgress: onProgress && (({ objective }) => onProgress(incumbent.progress({ objective }))),
    });
    trace.begin(solver.backend.name, "search with a provisional M");
    const restated = this.restate(this.promising({ ...this.bounded, ...box }));
    const { status } = await this.searchFromBest(rough, restated, new Trace(trace.names));
    incumbent.isUnbounded ||= status === "unbounded" && restated.missing.length === 0;
    const relaxed = await solveContinuous(solver.exact, { ...this.problem, logic: undefined, integer: undefined });
    if (relaxed.status === "optimal") incumbent.raise(incumbent.costOf(relaxed.values));
    if (incumbent.isUnbounded) trace.accept("unbounded, by a point and a ray within one case of the logic");
    else if (incumbent.proof) trace.accept("optimal, by the bound of the relaxation");
    else trace.reject(incumbent.best ? "its point says nothing of those beyond that M" : "it found no point");
  }

  /** Branches on the logic that has no M. In each node, the rest of it is solved as a MILP. */
  private async searchCases(): Promise<Answer> {
    const { solver, trace, incumbent } = this;
    const relax: Relax = async (node) => {
      solver.settings.onProgress?.(incumbent.progress());
      const restated = this.restate(this.promising(node), node);
      const answer = await this.search(solver.exact, restated, new Trace(trace.names));
      if (answer.status === "limit" && answer.values) await incumbent.offer(answer.values);
      if (answer.status !== "unbounded") return answer;
      const parts = restated.missing.map(({ part }) => part);
      incumbent.isUnbounded ||= parts.length === 0;
      return { ...answer, blame: answer.ray ? (movedBy(answer.ray, node, parts) ?? parts.at(0)) : parts.at(0) };
    };
    trace.begin(solver.backend.name, "branching on the cases of the logic");
    await new BranchAndBound(incumbent, relax, this.bounded).advance(() => this.isOver);
    const { answer } = incumbent;
    if (answer.status !== "limit") trace.accept(`${answer.status}, by closing every case`);
    else trace.reject(solver.clock.expired ? UNPROVEN.limit : "a case was left without an answer");
    if (answer.status !== "limit" || solver.clock.expired || incumbent.best) return answer;
    return solver.giveUp("a case of the logic was left without an answer");
  }

  private async searchFromBest(solver: Solver, restated: Restated, trace: Trace, strategy?: Strategy): Promise<Answer> {
    const known = this.incumbent.best?.values ?? solver.settings.start;
    const answer = await this.search(solver.with({ start: known && restated.embed(known) }), restated, trace, strategy);
    if ("values" in answer && answer.values) await this.incumbent.offer(answer.values);
    return answer;
  }

  /** The answer to a MILP, in the problem's own columns. */
  private async search(solver: Solver, restated: Restated, trace: Trace, strategy?: Strategy): Promise<Answer> {
    if (!strategy) refuseUnsupported(solver.backend, restated.problem, solver.settings);
    const answer = await (strategy?.search(solver, restated) ?? solveInteger(solver, restated.problem, trace));
    const own = (values: Float64Array): Float64Array => values.slice(0, this.problem.cost.length);
    trace.points.forEach((values, k) => (trace.points[k] = own(values)));
    if (answer.status === "unbounded") return { status: "unbounded", ray: answer.ray && own(answer.ray) };
    if (answer.status === "infeasible") return { status: "infeasible", proof: answer.proof };
    return answer.status !== "failure" && answer.values ? { ...answer, values: own(answer.values) } : answer;
  }
}

/** The first part of the logic that could stop a ray. */
function movedBy(ray: Float64Array, { matrix }: Problem, parts: readonly Logic[]): Logic | undefined {
  const activity = multiply(matrix, ray);
  return parts.find(
    ({ indicators, sets, curves }) =>
      indicators.some(
        ({ row, lower, upper }) => activity[row] !== 0 && Number.isFinite(activity[row] > 0 ? upper : lower),
      ) ||
      sets.some(({ columns }) => columns.some((column) => ray[column] !== 0)) ||
      curves.some(({ row, column }) => activity[row] !== 0 || ray[column] !== 0),
  );
}

/** The largest finite bound, side or breakpoint, and at least 1. */
function largestNumber({ lower, upper, rowLower, rowUpper, logic }: Problem): number {
  const stated = [
    ...[...(logic?.semicontinuous ?? []), ...(logic?.indicators ?? [])].flatMap((range) => [range.lower, range.upper]),
    ...(logic?.curves ?? []).flatMap(({ segments }) => segments.flatMap(({ x, y }) => [x, y])),
  ];
  const lists = [lower, upper, rowLower, rowUpper, Float64Array.from(stated)];
  return Math.max(1, ...lists.map((list) => maxNorm(list.filter(Number.isFinite))));
}
