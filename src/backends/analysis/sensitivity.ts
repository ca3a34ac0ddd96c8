import { InputError, SolverError, UnsupportedError } from "../../errors.js";
import type { Variable } from "../../model/algebra/expression.js";
import { compile } from "../../model/compile.js";
import { layoutOf } from "../../model/layout.js";
import { describeLogic } from "../../model/logic/logic.js";
import type { Constraint, Model } from "../../model/model.js";
import type { Problem } from "../../model/problem.js";
import { refuseQuadratics } from "../../model/quadratic-rows.js";
import { Clock } from "../../numeric/clock.js";
import { refuseExtra, unary, withoutIteration } from "../../schema/calls.js";
import { readOptions } from "../../schema/options.js";
import { APPROACHES } from "../continuous/approaches.js";
import { certified } from "../continuous/certified.js";
import { BUILT_IN, solveOnAnyBackend } from "../default-backends.js";
import { LIMIT_OPTIONS, type LimitOptions } from "../options.js";
import { buildResult, columnOf, type Optimum, rowOfConstraint, type Solved } from "../result.js";
import { Solver } from "../solver.js";
import { Trace, withTrace } from "../trace.js";
import { checkOptimum } from "../verify/noise.js";
import { type Range, Ranging, type Vertex } from "./ranging.js";

export type { Range };

/** An optimum of an LP, and how far one number at a time can move before its basis stops being optimal. */
export interface Sensitivity extends Optimum {
  /** The objective coefficients of the variable for which the values stay optimal. */
  costRange(variable: Variable): Range;
  /** The right-hand sides for which the duals stay optimal, with constants moved right. Of two, the nearer is meant. */
  rhsRange(constraint: Constraint): Range;
}

/** Solves an LP with HiGHS's simplex method, and ranges its optimum. */
export function sensitivity(
  model: Model,
  options: LimitOptions | undefined, // eslint-disable-line @typescript-eslint/unified-signatures
): Promise<Sensitivity | Exclude<Solved, Optimum>>;
/** The signature that callbacks see, as they take the last. */
export function sensitivity(model: Model): Promise<Sensitivity | Exclude<Solved, Optimum>>;
export async function sensitivity(model: Model, ...rest: unknown[]): Promise<Sensitivity | Exclude<Solved, Optimum>> {
  refuseExtra("sensitivity", arguments, 2, InputError);
  const [, options = {}] = withoutIteration([model, ...rest]);
  const clock = new Clock(readOptions(LIMIT_OPTIONS, options));
  const problem = compile(model);
  refuseQuadratics(problem, layoutOf(model, problem), "Sensitivity ranges need an LP");
  if (problem.logic) {
    const cause = describeLogic(problem.logic, layoutOf(model, problem));
    throw new UnsupportedError(`Sensitivity ranges need an LP, but this model has ${cause}.`);
  }
  if (problem.integer || problem.hessian) {
    throw new UnsupportedError("Sensitivity ranges need a linear objective and continuous variables.");
  }
  const trace = new Trace(layoutOf(model, problem));
  const vertex = await findVertex(problem, clock);
  const answer = vertex
    ? { ...vertex, status: "optimal" as const }
    : (await solveOnAnyBackend(problem, withTrace(clock.remaining, trace))).answer;
  const open = async (): Promise<Solver> => new Solver(await BUILT_IN.load(), {}, clock);
  const result = buildResult(model, problem, await certified(problem, answer, open));
  if (result.status !== "optimal") return result;
  if (!vertex)
    throw new SolverError("HiGHS found no verified optimal basis to range; try restating the model's units.");
  const ranging = new Ranging(problem, vertex);
  return {
    ...result,
    costRange: unary("costRange", (variable) => ranging.costRange(columnOf(model, problem, variable))),
    rhsRange: unary("rhsRange", (constraint) => ranging.rhsRange(rowOfConstraint(model, problem, constraint))),
  };
}

/** A verified optimal basis. A change of units leaves a basis as it is, so it may be found in any. */
async function findVertex(problem: Problem, clock: Clock): Promise<Vertex | undefined> {
  const { optimalBasis } = await import("../adapters/highs/analysis.js");
  for (const { restate, precise } of APPROACHES) {
    if (await clock.shouldStop()) break;
    const form = restate(problem);
    const found = await optimalBasis(form.problem, { precise, ...clock.remaining });
    if (found?.basic.length !== problem.rowLower.length) continue;
    const restored = form.restore({ status: "optimal", ...found });
    const { values, duals, fault } = checkOptimum(problem, restored.values, restored.duals);
    if (!fault) return { values, duals, basic: found.basic };
  }
  return undefined;
}
