import type { Backend, ColumnChanges, Outcome, Session, Settings } from "../backends/backend.js";
import { Clock } from "../backends/clock.js";
import { EditableProblem } from "../backends/editable-problem.js";
import { openSession } from "../backends/session.js";
import { solveProblem } from "../backends/solve-problem.js";
import type { Columns, Problem } from "../model/problem.js";

/** The same solver, with sessions that say "infeasible" or "unbounded" only on evidence, and do say so given it. */
export function withSecondOpinion(backend: Backend): Backend {
  return {
    name: backend.name,
    capabilities: { ...backend.capabilities, bounds: true, duals: true },
    solve: (problem, settings) => solveChecked(backend, problem, settings),
    open: async (problem) => new CheckedSession(backend, problem, await openSession(backend, problem)),
  };
}

async function solveChecked(backend: Backend, problem: Problem, settings: Settings): Promise<Outcome> {
  const answer = await solveProblem(backend, problem, settings);
  return answer.status === "failure" ? { status: "undecided" } : answer;
}

/** Keeps a copy of the problem, to solve it from scratch when the warm solver finds no optimum. */
class CheckedSession extends EditableProblem implements Session {
  constructor(
    private readonly backend: Backend,
    problem: Problem,
    private readonly warm: Session,
  ) {
    super(problem);
  }

  override addColumns(columns: Columns): void {
    super.addColumns(columns);
    this.warm.addColumns(columns);
  }

  override removeColumns(indices: Int32Array): void {
    super.removeColumns(indices);
    this.warm.removeColumns(indices);
  }

  override changeColumns(first: number, changes: ColumnChanges): void {
    super.changeColumns(first, changes);
    this.warm.changeColumns(first, changes);
  }

  async solve(settings: Settings): Promise<Outcome> {
    const clock = new Clock(settings);
    // Pricing tells rays from rounding more finely than a solver does by default.
    const first = await this.warm.solve({ ...settings, precise: true });
    if (first.status === "optimal" || first.status === "limit") return first;
    const second = await solveChecked(this.backend, this.problem, { ...settings, ...clock.remaining });
    return first.status === "undecided" && second.status === "undecided" ? first : second;
  }

  dispose(): void {
    this.warm.dispose();
  }
}
