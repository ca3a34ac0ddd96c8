/*
 * The one row-generation loop: solve a relaxation, ask the separators for rows that its point violates, and solve again.
 * Every relaxation's bound is a true bound. A point counts once it meets the problem itself, and `lazy` accepts it.
 */
import type { Answer } from "../backends/answer.js";
import { Incumbent } from "../backends/integer/incumbent.js";
import type { Solver } from "../backends/solver.js";
import { type Trace, UNPROVEN } from "../backends/trace.js";
import { feasibilityFault, tidy } from "../backends/verify/feasibility.js";
import { feasiblePoint } from "../backends/verify/noise.js";
import { objectiveValue, optimalityFault, reducedCosts } from "../backends/verify/optimality.js";
import { TOLERANCES } from "../backends/verify/tolerances.js";
import type { Layout } from "../model/layout.js";
import type { Problem } from "../model/problem.js";
import { dot } from "../numeric/vectors.js";
import { ProvisionalBounds } from "./box.js";
import { polish, type Polished, project } from "./convex/newton.js";
import { recessionOf } from "./convex/recession.js";
import { Tangents } from "./convex/tangents.js";
import { OuterRelaxation, type RelaxedAnswer, type SolveAfresh } from "./relaxation.js";
import type { UserRows } from "./user-rows.js";

/** A continuous problem is taken this much closer than a verdict needs, for the sake of its point and its duals. */
const POLISH = 1e-3;
/** The share of a quadratic that a tangent must gain: in a continuous problem, with the integers fixed, and at the root. */
export const PRECISION = { continuous: 1e-12, fixed: 1e-8, root: 1e-4 };
/** The root gives way to the search once its bound has gained less than this share in so many rounds. */
const TAILING = { share: 1e-5, rounds: 8 };
/** A tangent of a continuous problem is dropped after this many rounds with a dual of zero. */
const IDLE_ROUNDS = 5;
/** Tangents converge in some tens of rounds. After this many with no lazy row, they are stuck. */
const MOST_ROUNDS = 500;

export interface RowTask {
  readonly problem: Problem;
  /** Absent if the problem is not a model's. */
  readonly layout?: Layout;
  readonly solver: Solver;
  readonly afresh: SolveAfresh;
  /** The best of the directions that `recessionOf` states, if it improves the objective. */
  readonly findRay?: (directions: Problem) => Promise<Float64Array | undefined>;
  readonly trace: Trace;
  readonly lazy?: UserRows;
  readonly cuts?: UserRows;
}

export class RowLoop {
  readonly incumbent: Incumbent;
  readonly tangents: Tangents;
  readonly relaxation: OuterRelaxation;
  box: ProvisionalBounds;
  /** How many rows the separators have added. */
  added = 0;
  rounds = 0;
  /** A direction in which any feasible point improves without end. */
  private ray: Float64Array | undefined;
  /** That of each stage for which one was sought. With logic, it holds only for the points of that stage. */
  private readonly rays = new WeakMap<Problem, Float64Array | undefined>();

  constructor(private readonly task: RowTask) {
    const { problem, solver, afresh, lazy, cuts } = task;
    const { quadratic, duals } = solver.backend.capabilities;
    this.tangents = new Tangents(problem, Boolean(problem.integer ?? problem.quadratics) || !quadratic || !duals);
    this.relaxation = new OuterRelaxation(solver, afresh, this.tangents, () => [
      ...(lazy?.rows ?? []),
      ...(cuts?.rows ?? []),
    ]);
    // With a quadratic objective, the linear costs say nothing of its steps or its range.
    const implicit = problem.hessian && { hasIntegerCosts: false };
    this.incumbent = new Incumbent(solver.exact, { problem }, { implicit });
    this.box = new ProvisionalBounds(problem);
  }

  async solveContinuous(): Promise<Answer> {
    const { problem, solver, trace } = this.task;
    trace.begin(solver.backend.name, "row generation");
    const last = await this.converge(problem, "continuous");
    const { best } = this.incumbent;
    const effort = `after ${this.rounds} ${this.rounds === 1 ? "round" : "rounds"}`;
    if (last.status === "optimal" && best && this.isClosedBy(this.incumbent.costAt(last.bound ?? NaN))) {
      trace.accept(`optimal, by a feasible point and the duals of a relaxation, ${effort}`);
      return { status: "optimal", values: best.values, duals: last.duals, reducedCosts: last.reducedCosts };
    }
    const answer = this.withoutOptimum(last);
    if (answer.status === "failure") trace.reject(answer.message);
    else if (answer.status === "limit") trace.reject(UNPROVEN.limit);
    else trace.accept(`${answer.status}, ${effort}`);
    return answer;
  }

  /** The verdict when the loop has ended with this relaxation, and no point is proved optimal. */
  withoutOptimum(last: RelaxedAnswer): Answer {
    const { incumbent, task } = this;
    if (this.isUnbounded) return { status: "unbounded", ray: this.ray };
    if (last.status === "infeasible" && !incumbent.best) return last;
    if (last.status === "limit" || task.solver.clock.expired) return incumbent.atLimit;
    if (incumbent.best) task.trace.points.push(incumbent.best.values);
    if (last.status === "failure") return last;
    if (last.status !== "unbounded") return task.solver.giveUp("the generated rows did not close the gap");
    const cause = task.lazy ? "lazy accepts points as far out as were tried" : "no ray shows that the model is so too";
    return { status: "failure", message: `Every relaxation is unbounded, and ${cause}. Give the variables bounds.` };
  }

  get isUnbounded(): boolean {
    return this.incumbent.isUnbounded || (this.ray !== undefined && this.incumbent.best !== undefined);
  }

  /** Whether a bound on the cost proves the best point, within this share of the tolerance or this relative gap. */
  isClosedBy(bound: number, share = 1, gap = 0): boolean {
    const { problem, best, cost, tolerance } = this.incumbent;
    if (!best) return false;
    const objective = objectiveValue(problem, best.values);
    const net = Math.min(Math.abs(objective), Math.abs(objective - problem.offset));
    const terms = Math.abs(problem.offset) + dot(problem.cost.map(Math.abs), best.values.map(Math.abs));
    const cancelled = Math.min(TOLERANCES.cancelledGap * terms, TOLERANCES.absolute) + TOLERANCES.roundOff * terms;
    // The incumbent measures an objective near zero against its linear costs, and a variance has none.
    const allowed = problem.hessian ? Math.max(TOLERANCES.gap * net, cancelled, TOLERANCES.roundOff) : tolerance;
    const reached = problem.integer ? this.incumbent.rounded(bound) : bound;
    return reached >= cost - Math.max(share * allowed, gap * Math.abs(objective));
  }

  /**
   * Rounds on a continuous stage: the problem itself, its root relaxation, or what is left with its integers fixed. They
   * end when the stage can hold no better point than the incumbent, or no row is found. Returns the last relaxation.
   */
  async converge(stage: Problem, kind: keyof typeof PRECISION): Promise<RelaxedAnswer> {
    const { incumbent, tangents, task } = this;
    tangents.precision = PRECISION[kind];
    const bounds: number[] = [];
    for (let quiet = 0; ; quiet++) {
      const { answer, isBoxed } = await this.box.solve(stage, (within) => this.relaxation.solve(within));
      this.rounds++;
      if (answer.status === "limit" && answer.values) await this.offerNear(stage, answer.values);
      if (answer.status !== "optimal") return answer;
      const { values } = answer;
      const bound = isBoxed ? -Infinity : incumbent.costAt(answer.bound ?? NaN);
      const gain = bound - (bounds.at(-1) ?? -Infinity);
      bounds.push(bound);
      if (kind !== "fixed") incumbent.raise(bound);
      this.report(`round ${this.rounds}`);
      if (isBoxed) await this.seekRay(stage, kind);
      // Once the verdict is safe, a round must halve the gap to earn another.
      const isSlow = !(gain > incumbent.cost - bound);
      if (!isBoxed && this.isClosedBy(bound, kind === "continuous" && !isSlow ? POLISH : 1 / 2)) return answer;

      const [before, listed] = [this.added, task.lazy?.rows.length];
      if (kind === "root") await this.separateAtRoot(values);
      const proof = kind === "root" ? undefined : await this.separate(stage, answer);
      if (proof) return proof;
      const isOnRay = this.rays.get(stage) && incumbent.best && !feasibilityFault(stage, incumbent.best.values);
      if (isOnRay) incumbent.isUnbounded = true;
      if (this.isUnbounded || (isBoxed && kind === "root" && this.ray)) return { status: "unbounded" };
      if (task.lazy?.rows.length !== listed) quiet = 0;
      if (this.added === before && !isBoxed) {
        if (kind !== "root" && !this.isClosedBy(bound)) await this.offer(values);
        return answer;
      }
      if (
        isBoxed &&
        (this.added === before || this.isClosedBy(incumbent.costAt(answer.bound ?? NaN))) &&
        !this.box.grow()
      ) {
        return { status: "unbounded" };
      }
      const earlier = bounds.at(-1 - TAILING.rounds) ?? -Infinity;
      if (kind === "root" && !isBoxed && bound - earlier <= TAILING.share * Math.abs(bound)) return answer;
      if (quiet > MOST_ROUNDS) return isBoxed ? { status: "unbounded" } : answer;
      if (kind === "continuous" && gain > 0) tangents.prune(IDLE_ROUNDS);
    }
  }

  /** Keeps the point if it meets the problem, is better than the best, and is accepted. Returns whether it meets the problem. */
  async offer(guess: Float64Array, tolerance?: number): Promise<boolean> {
    const { problem, layout, lazy } = this.task;
    if (!guess.every(Number.isFinite)) return false;
    const exact = (point: Float64Array): Float64Array => layout?.withExactHelpers(point) ?? point;
    const listed = this.relaxation.withListed(problem);
    const cleaned = feasiblePoint(listed, exact(tidy(problem, guess)), tolerance);
    const values = cleaned && exact(cleaned);
    if (!values || (values !== cleaned && feasibilityFault(listed, values, { tolerance }))) return false;
    if (!(this.incumbent.costOf(values) < this.incumbent.cost)) return true;
    const found = (await lazy?.separate(values)) ?? 0;
    this.added += found;
    if (found === 0) this.incumbent.take(values);
    return true;
  }

  /** Offers a relaxation's point, or else a feasible point of the continuous stage that is near it. */
  async offerNear(stage: Problem, values: Float64Array): Promise<void> {
    const { conics } = this.tangents;
    if (await this.offer(values, stage.quadratics && TOLERANCES.witness)) return;
    const near =
      stage.quadratics && (await project(this.relaxation.withListed(stage), conics, values, this.task.solver.clock));
    if (near) await this.offer(near);
  }

  report(step: string): void {
    const { solver, trace } = this.task;
    const { objective, bound } = this.incumbent.progress();
    trace.note(`  ${step}: best ${objective}, bound ${bound}, ${this.added} rows added`);
    solver.settings.onProgress?.({ objective, bound });
  }

  /** Adds rows at a relaxation's point, and at the optimum near it. If that is proved on the spot, it returns the proof. */
  private async separate(
    stage: Problem,
    { values, duals }: RelaxedAnswer & { status: "optimal" },
  ): Promise<RelaxedAnswer | undefined> {
    const { tangents, incumbent, task } = this;
    const { conics } = tangents;
    const optimum =
      duals &&
      conics.length > 0 &&
      (await polish(this.relaxation.withListed(stage), conics, values, duals, task.solver.clock));
    const isFeasible = optimum && (await this.offer(optimum.values));
    // A search needs the tangents themselves.
    const proof =
      isFeasible && stage === task.problem && this.isClosedBy(incumbent.costOf(optimum.values)) && proofOf(optimum);
    if (proof) return proof;
    if (optimum) this.added += tangents.separate(optimum.values);
    if (!isFeasible) await this.offerNear(stage, values);
    this.added += tangents.separate(values);
    return undefined;
  }

  private async separateAtRoot(values: Float64Array): Promise<void> {
    const { problem, cuts } = this.task;
    const before = this.added;
    const isWhole = values.every(
      (value, j) => !problem.integer?.[j] || Math.abs(value - Math.round(value)) <= TOLERANCES.witness,
    );
    if (isWhole) await this.offer(values, TOLERANCES.witness);
    const found = isWhole || this.added > before ? 0 : await cuts?.separate(values);
    this.added += (found ?? 0) + this.tangents.separate(values);
  }

  /** A ray of the root holds for the problem unless logic stops it. Nothing shows that `lazy` would let one pass. */
  private async seekRay(stage: Problem, kind: keyof typeof PRECISION): Promise<void> {
    const { problem, lazy, findRay } = this.task;
    if (lazy || this.rays.has(stage) || (kind === "root" && problem.logic)) return;
    const ray = await findRay?.(recessionOf(stage, this.tangents.conics));
    this.rays.set(stage, ray);
    if (!problem.logic) this.ray ??= ray;
  }
}

/** A point that is optimal in a relaxation, by the usual check of its duals, bounds the problem. */
function proofOf({ values, linearization }: Polished): RelaxedAnswer | undefined {
  if (!linearization) return undefined;
  const { problem, duals, ownDuals } = linearization();
  if (optimalityFault(problem, values, duals)) return undefined;
  const reduced = reducedCosts(problem, values, duals);
  return { status: "optimal", values, duals: ownDuals, reducedCosts: reduced, bound: objectiveValue(problem, values) };
}
