import type { Answer } from "../backends/answer.js";
import type { Settings } from "../backends/backend.js";
import { confirmClaim } from "../backends/integer/confirm.js";
import { Incumbent } from "../backends/integer/incumbent.js";
import { withIntegerBounds } from "../backends/integer/integrality.js";
import { searchForms } from "../backends/integer/search-forms.js";
import { WarmStart } from "../backends/sessions/warm-start.js";
import type { Solver } from "../backends/solver.js";
import { type Trace, withTrace } from "../backends/trace.js";
import { objectiveValue, reducedCosts } from "../backends/verify/optimality.js";
import { Layout, type Origins } from "../model/layout.js";
import type { Problem } from "../model/problem.js";
import { Store } from "../model/store.js";
import type { Tangents } from "./convex/tangents.js";
import { type GeneratedRow, withRows } from "./roles.js";

/** A checked solve from scratch. */
export type SolveAfresh = (problem: Problem, settings: Settings) => Promise<Answer>;

/** A checked answer to a relaxation, in the rows and columns of the problem that it relaxes. */
export type RelaxedAnswer = Answer & {
  /** At an optimum, the relaxation's objective; in a search, its bound. */
  readonly bound?: number;
};

/** The rows of one relaxation by their keys, so that a solver can keep the basis of the one before. */
class KeyedLayout extends Layout {
  constructor(
    columnCount: number,
    private readonly keys: readonly (number | object)[],
  ) {
    super(new Store(), columnCount, keys.length);
  }

  override originsIn(earlier: KeyedLayout): Origins {
    const positions = new Map(earlier.keys.map((key, row) => [key, row]));
    return {
      rows: Int32Array.from(this.keys, (key) => positions.get(key) ?? -1),
      columns: Int32Array.from({ length: this.variableCount }, (_, column) => column),
    };
  }
}

/** Solves a stage of a problem with the rows that the separators have found so far. A stage has other bounds or sides. */
export class OuterRelaxation {
  private readonly warm = new WarmStart();
  private lastSearch: { problem: Problem; answer: Answer; settings: Settings; seconds: number } | undefined;

  constructor(
    private readonly solver: Solver,
    private readonly afresh: SolveAfresh,
    private readonly tangents: Tangents,
    private readonly listed: () => GeneratedRow[],
  ) {}

  /** The stage with the caller's rows, and its quadratics as they are. */
  withListed(stage: Problem): Problem {
    const rows = this.listed();
    return rows.length > 0 ? withRows(stage, rows) : stage;
  }

  /** A continuous stage, from the last basis if the backend keeps one. Its duals include those of the caller's rows. */
  async solve(stage: Problem): Promise<RelaxedAnswer> {
    const listed = this.withListed(stage);
    const { problem, keys } = this.tangents.relax(listed);
    const layout = new KeyedLayout(problem.cost.length, [...stage.rowLower.keys(), ...this.listed(), ...keys]);
    const answer =
      (await this.warm.solve(this.solver.backend, problem, layout, this.settings(this.solver.exact))) ??
      (await this.afresh(problem, this.settings(this.solver.exact)));
    const own = restricted(answer, problem, stage);
    if (answer.status !== "optimal" || own.status !== "optimal" || !answer.duals) return own;
    return {
      ...own,
      duals: this.tangents.readDuals(answer.duals, listed.rowLower.length, own.values),
      reducedCosts: reducedCosts(problem, answer.values, answer.duals).slice(0, stage.cost.length),
    };
  }

  /** A stage with integers. Its claim is not put to a second search until `confirm` asks for that. */
  async search(stage: Problem, { start, ...given }: Settings, trace: Trace): Promise<RelaxedAnswer> {
    const { problem } = this.tangents.relax(this.withListed(stage));
    const settings = { ...given, start: start && this.tangents.lift(start) };
    const began = this.solver.clock.seconds;
    const answer = await this.afresh(
      problem,
      withTrace(this.settings(this.solver.with({ ...settings, confirm: 0 })), trace),
    );
    this.lastSearch = { problem, answer, settings, seconds: this.solver.clock.seconds - began };
    return restricted(answer, problem, stage);
  }

  /** The answer of the last search, once it has been confirmed as the option `confirm` asks. */
  async confirm(stage: Problem, trace: Trace): Promise<RelaxedAnswer | undefined> {
    const { confirm } = this.solver.settings;
    if (!this.lastSearch || confirm === false || confirm === 0) return undefined;
    const { problem, answer, settings, seconds } = this.lastSearch;
    if (answer.status !== "optimal" && answer.status !== "infeasible") return undefined;
    if (answer.proof !== "trusted") return undefined;
    const solver = this.solver.with({ ...settings, start: answer.status === "optimal" ? answer.values : undefined });
    // Logic is restated inside its search, so that one has to run again.
    const whole = problem.logic ? undefined : withIntegerBounds(problem);
    if (!whole) return restricted(await this.afresh(problem, withTrace(this.settings(solver), trace)), problem, stage);
    const incumbent = new Incumbent(solver.exact, { problem: whole }, { gap: settings.gap });
    if (answer.status === "optimal") incumbent.take(answer.values);
    incumbent.claimFrom(answer);
    const [form] = searchForms(incumbent, undefined);
    await confirmClaim(solver, form, incumbent, seconds, trace);
    return restricted(incumbent.answer, problem, stage);
  }

  dispose(): void {
    this.warm.dispose();
  }

  private settings({ settings, clock }: Solver): Settings {
    return { ...settings, ...clock.remaining };
  }
}

function restricted(answer: Answer, relaxed: Problem, stage: Problem): RelaxedAnswer {
  const own = (values: Float64Array): Float64Array => values.slice(0, stage.cost.length);
  if (answer.status === "limit") return { ...answer, values: answer.values && own(answer.values) };
  if (answer.status === "infeasible") return { status: "infeasible", proof: answer.proof };
  if (answer.status !== "optimal") return answer;
  return { ...answer, values: own(answer.values), bound: answer.bound ?? objectiveValue(relaxed, answer.values) };
}
