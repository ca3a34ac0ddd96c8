import { SolverError } from "../../errors.js";
import type { Layout } from "../../model/layout.js";
import type { Problem } from "../../model/problem.js";
import type { SparseMatrix } from "../../numeric/sparse.js";
import type { Answer } from "../answer.js";
import type { Backend, Session, Settings } from "../backend.js";
import { asGiven } from "../bridges/reformulation.js";
import { refuseUnsupported } from "../bridges/solve-bridged.js";
import { leansOnRounding, verifyOptimum } from "../continuous/solve-continuous.js";
import { Solver } from "../solver.js";
import { takeTrace, UNPROVEN } from "../trace.js";
import { feasiblePoint } from "../verify/noise.js";

/** Keeps a backend's session in step with a model, as that is compiled again after each round of edits. */
export class WarmStart {
  private held: { session: Session; problem: Problem; layout: Layout } | undefined;

  /** A verified optimum or a limit. For anything else the problem has to be solved afresh. */
  async solve(backend: Backend, problem: Problem, layout: Layout, given: Settings): Promise<Answer | undefined> {
    const { bounds, duals } = backend.capabilities;
    if (!bounds || !duals || problem.integer || problem.hessian || problem.cost.length === 0) return undefined;
    if (!backend.open) return undefined;
    const { settings, trace } = takeTrace(given);
    refuseUnsupported(backend, problem, settings);
    const solver = new Solver(backend, { ...settings, log: trace.log });
    if (solver.clock.expired) return { status: "limit" };
    const name = this.held ? "warm start" : "new session";
    trace.begin(backend.name, name);
    try {
      const outcome = await (await this.follow(backend, problem, layout))?.solve(solver.settings);
      if (outcome?.status === "limit") {
        trace.reject(UNPROVEN.limit);
        return { status: "limit", values: feasiblePoint(problem, outcome.values) };
      }
      const optimum =
        outcome && (await verifyOptimum(solver, problem, { name, form: asGiven(problem) }, outcome, trace));
      return typeof optimum === "object" && !leansOnRounding(problem, optimum.values) ? optimum : undefined;
    } catch (error) {
      this.dispose();
      // The session was lost to a crash, or it refused numbers that a solve afresh will rescale.
      if (!(error instanceof SolverError)) throw error;
      trace.abandon(backend.name, error.message);
      return undefined;
    }
  }

  dispose(): void {
    this.held?.session.dispose();
    this.held = undefined;
  }

  private async follow(backend: Backend, problem: Problem, layout: Layout): Promise<Session | undefined> {
    if (this.held && !edit(this.held, problem, layout)) this.dispose();
    const session = this.held?.session ?? (await backend.open?.(problem));
    this.held = session && { session, problem, layout };
    return session;
  }
}

/** Makes the least change that the session has a method for, and returns whether it has one. */
function edit(held: NonNullable<WarmStart["held"]>, problem: Problem, layout: Layout): boolean {
  const { session, problem: earlier } = held;
  const differ = (...fields: ("cost" | "lower" | "upper" | "rowLower" | "rowUpper")[]): boolean =>
    fields.some((field) => !areEqual(earlier[field], problem[field]));
  const { cost, lower, upper, rowLower, rowUpper } = problem;
  const isSameFrame =
    earlier.sense === problem.sense &&
    earlier.offset === problem.offset &&
    isSameMatrix(earlier.matrix, problem.matrix);
  if (isSameFrame && (session.changeRows || !differ("rowLower", "rowUpper"))) {
    if (differ("rowLower", "rowUpper")) session.changeRows?.(rowLower, rowUpper);
    if (differ("cost")) session.changeColumns(0, { cost });
    if (differ("lower", "upper")) session.changeColumns(0, { lower, upper });
    return true;
  }
  session.replace?.(problem, layout.originsIn(held.layout));
  return session.replace !== undefined;
}

function isSameMatrix(a: SparseMatrix, b: SparseMatrix): boolean {
  return (
    a.rowCount === b.rowCount &&
    areEqual(a.starts, b.starts) &&
    areEqual(a.rows, b.rows) &&
    areEqual(a.values, b.values)
  );
}

function areEqual(a: Float64Array | Int32Array, b: Float64Array | Int32Array): boolean {
  if (a.length !== b.length) return false;
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}
