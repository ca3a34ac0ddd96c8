import type { Columns, Problem } from "../../model/problem.js";
import { Clock } from "../../numeric/clock.js";
import type { Backend, ColumnChanges, Outcome, Session, Settings } from "../backend.js";
import { solveChecked } from "../solve-checked.js";
import { Trace, withTrace } from "../trace.js";
import { optimalityFault } from "../verify/optimality.js";
import { EditableProblem } from "./editable-problem.js";
import { openSession } from "./open-session.js";

/** The same solver, with sessions whose "optimal", "infeasible" and "unbounded" all rest on evidence. */
export function withSecondOpinion(backend: Backend, log?: Settings["log"]): Backend {
  const solve: Backend["solve"] = async (problem, settings) => {
    const trace = new Trace();
    const answer = await solveChecked(backend, problem, withTrace(settings, trace));
    const size = `${problem.rowLower.length} × ${problem.cost.length}`;
    log?.(
      `an LP of ${size}, solved afresh: ${answer.status} (${trace.attempts.map(({ method }) => method).join("; ")})`,
    );
    return answer.status === "failure" ? { status: "undecided" } : answer;
  };
  return {
    name: backend.name,
    capabilities: { ...backend.capabilities, bounds: true, duals: true },
    solve,
    open: async (problem) => new CheckedSession(solve, problem, await openSession(backend, problem)),
  };
}

/** Keeps a copy of the problem, to solve it from scratch when the warm solver finds no optimum that holds. */
class CheckedSession extends EditableProblem implements Session {
  constructor(
    private readonly solveAfresh: Backend["solve"],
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

  async solve(request: Settings): Promise<Outcome> {
    // Telling a ray from rounding takes duals that are exact, whatever the gap.
    const settings = { ...request, absoluteGap: undefined, precise: true };
    const clock = new Clock(settings);
    const first = await this.warm.solve(settings);
    if (first.status === "limit") return first;
    if (first.status === "optimal" && !optimalityFault(this.problem, first.values, first.duals)) return first;
    const second = await this.solveAfresh(this.problem, { ...settings, ...clock.remaining });
    // An unverified point is still of use: the loop computes its bounds afresh from any point.
    return second.status === "undecided" && "values" in first ? { ...first, status: "undecided" } : second;
  }

  dispose(): void {
    this.warm.dispose();
  }
}
