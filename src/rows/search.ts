/*
 * Row generation with integers. No backend takes rows during its search, so each round is a new search, and the rounds
 * must be few. Rows are therefore first generated on the root relaxation, and after each search on the continuous
 * problem that its integers leave (Duran and Grossmann 1986). Only the search that gives the verdict is confirmed.
 */
import type { Answer, Proof } from "../backends/answer.js";
import type { Settings } from "../backends/backend.js";
import { hasNativeGap } from "../backends/integer/backend-search.js";
import { UNPROVEN } from "../backends/trace.js";
import { tidy, withIntegersFixed } from "../backends/verify/feasibility.js";
import { ProvisionalBounds } from "./box.js";
import { Core } from "./core.js";
import { PRECISION, type RowLoop, type RowTask } from "./loop.js";
import type { RelaxedAnswer } from "./relaxation.js";

/** With tangents, the first search stops at this gap. It is there to find a good point, around which more are laid. */
const FIRST_GAP = 1e-2;
/** A search gets this share of the caller's gap. The rest is for what its rows still miss. */
const GAP_SHARE = 0.8;

export function searchIntegers(loop: RowLoop, task: RowTask): Promise<Answer> {
  return new IntegerSearch(loop, task).run();
}

class IntegerSearch {
  private searches = 0;
  private core: Core | undefined;

  constructor(
    private readonly loop: RowLoop,
    private readonly task: RowTask,
  ) {}

  async run(): Promise<Answer> {
    const { loop, task } = this;
    const { gap = 0, start } = task.solver.settings;
    const isStartWhole = start?.every((value, j) => !task.problem.integer?.[j] || !Number.isNaN(value));
    if (start && isStartWhole)
      await this.complete(
        start.map((value) => value || 0),
        false,
      );
    const root = await this.solveRoot();
    if (root.status === "infeasible" || root.status === "limit" || loop.isUnbounded) return loop.withoutOptimum(root);
    if (loop.isClosedBy(loop.incumbent.bound, 1, gap)) return this.optimum("verified");

    for (let isExact = false; ;) {
      const isRough = this.searches === 0 && loop.tangents.conics.length > 0;
      const ownGap = isExact ? 0 : Math.max(GAP_SHARE * gap, isRough ? FIRST_GAP : 0);
      const before = loop.added;
      const ownStart = loop.incumbent.best?.values ?? (isStartWhole ? undefined : start);
      const { answer, isBoxed, isSettled } = await this.searchAndConfirm({ gap: ownGap || undefined, start: ownStart });
      if (isSettled && answer.status === "optimal") return this.optimum(answer.proof ?? "verified");
      if (isSettled || loop.isUnbounded) return loop.withoutOptimum(answer);
      if (answer.status !== "optimal" && answer.status !== "infeasible") return loop.withoutOptimum(answer);
      const hasGrown = this.core?.reach(
        answer.status === "optimal" ? loop.incumbent.costAt(answer.bound ?? NaN) : Infinity,
      );
      if (hasGrown || loop.added > before) continue;
      if (isBoxed && !loop.box.grow()) return loop.withoutOptimum({ status: "unbounded" });
      if (ownGap === 0 && !isBoxed) {
        // A solver that was told a gap in its own terms comes no closer.
        const isAsAsked = hasNativeGap(task.solver.settings) && answer.status === "optimal" && loop.incumbent.best;
        return isAsAsked ? this.optimum(answer.proof ?? "verified") : loop.withoutOptimum(answer);
      }
      isExact = true;
    }
  }

  private async solveRoot(): Promise<RelaxedAnswer> {
    const { problem, solver, trace } = this.task;
    const { tangents, incumbent } = this.loop;
    trace.begin(solver.backend.name, "row generation on the relaxation");
    const root = await this.loop.converge({ ...problem, integer: undefined, logic: undefined }, "root");
    if (root.status === "infeasible") trace.accept("infeasible, even without integrality");
    else trace.reject(root.status === "limit" ? UNPROVEN.limit : `it added ${this.loop.added} rows`);
    if (root.status === "unbounded") {
      // Logic may yet bound the problem, and what was learnt so far out would only spoil the scaling.
      tangents.prune(0);
      this.loop.box = new ProvisionalBounds(problem);
    }
    if (root.status !== "optimal") return root;
    const { values, reducedCosts, bound = NaN } = root;
    if (reducedCosts) this.core = new Core(problem, { cost: incumbent.costAt(bound), values, reducedCosts });
    tangents.prune(1);
    tangents.surround(values);
    return root;
  }

  /** One search. If its claim would give a verdict, that is confirmed first. */
  private async searchAndConfirm(
    settings: Settings,
  ): Promise<{ answer: RelaxedAnswer; isBoxed: boolean; isSettled: boolean }> {
    const { loop, task, core } = this;
    const { incumbent, relaxation } = loop;
    const { onProgress } = task.solver.settings;
    const { stage, ceiling } = core ?? { stage: task.problem, ceiling: Infinity };
    this.searches++;
    const passed: Float64Array[] = [];
    const onPoint: Settings["onPoint"] = (values) => passed.push(values.slice(0, stage.cost.length));
    const own = { ...settings, isCore: ceiling < Infinity, onPoint: task.lazy && onPoint };
    const { answer, isBoxed } = await loop.box.solve(stage, (within) => {
      // The search's own points have yet to pass the separators, and its bound says nothing of what it leaves out.
      const report: Settings["onProgress"] = ({ bound }) => {
        const cost = within === stage ? Math.min(incumbent.costAt(bound), ceiling) : -Infinity;
        onProgress?.(incumbent.progress({ bound: incumbent.objectiveAt(cost) }));
      };
      return relaxation.search(within, { ...own, onProgress: onProgress && report }, this.trace());
    });
    const isSettled = await this.take(answer, isBoxed ? -Infinity : ceiling);
    // The points that the search passed on its way give more rows, and `lazy` may accept one. The best come first.
    for (const values of isSettled ? [] : passed.reverse()) await loop.offer(values);
    const checked = isSettled ? await relaxation.confirm(stage, this.trace()) : undefined;
    if (!checked || checked.status === "limit" || checked.status === "failure") return { answer, isBoxed, isSettled };
    return { answer: checked, isBoxed, isSettled: await this.take(checked, ceiling) };
  }

  private trace(): RowTask["trace"] {
    return this.task.trace.part(`relaxation ${this.searches}`);
  }

  /** Takes in the point and the bound of a search. What it left out costs at least `ceiling`. Returns whether that gives a verdict. */
  private async take(answer: RelaxedAnswer, ceiling: number): Promise<boolean> {
    const { loop, task } = this;
    const { incumbent } = loop;
    task.trace.points.length = 0;
    if (answer.status === "infeasible") return ceiling === Infinity;
    if (answer.status !== "optimal" && answer.status !== "limit") return false;
    const bound = Math.min(ceiling, answer.bound === undefined ? -Infinity : incumbent.costAt(answer.bound));
    const isSettled = (): boolean => loop.isClosedBy(bound, 1, task.solver.settings.gap);
    if (answer.values && !isSettled()) await this.complete(answer.values, true);
    incumbent.claim(bound);
    loop.report(`relaxation ${this.searches}`);
    // A bound that a feasible point beats is refuted.
    return answer.status === "optimal" && isSettled() && bound <= incumbent.cost + incumbent.tolerance;
  }

  /** Seeks the best point with the same integers, and adds the rows that show how good that is. */
  private async complete(guess: Float64Array, isSolved: boolean): Promise<void> {
    const { loop, task } = this;
    const { incumbent, tangents } = loop;
    const values = tidy(task.problem, guess);
    const fixed = withIntegersFixed(task.problem, values);
    const [hadPoint, before] = [incumbent.best !== undefined, loop.added];
    const hasRest = fixed.lower.some((bound, j) => bound < fixed.upper[j]);
    const isCurved = tangents.conics.length > 0;
    if (!isCurved || !hasRest || task.solver.clock.expired) await loop.offerNear(fixed, values);
    if (hasRest && (isCurved || !isSolved || loop.added > before)) await loop.converge(fixed, "fixed");
    tangents.precision = PRECISION.fixed;
    loop.added += tangents.separate(values);
    if (!hadPoint && incumbent.best) tangents.surround(incumbent.best.values);
  }

  private optimum(proof: Proof): Answer {
    const { incumbent } = this.loop;
    const { values, bound } = incumbent.atLimit;
    const { solver, trace } = this.task;
    trace
      .begin(solver.backend.name, "row generation")
      .accept("optimal, by a feasible point and the bound of a relaxation");
    // Without a gap, an optimum is its own bound.
    const isShort = !this.loop.isClosedBy(incumbent.bound);
    return values ? { status: "optimal", values, proof, ...(isShort && { bound }) } : solver.giveUp("it has no point");
  }
}
