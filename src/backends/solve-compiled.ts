import { senseSign } from "../model/algebra/objective.js";
import { compile } from "../model/compile.js";
import { layoutOf } from "../model/layout.js";
import type { Model } from "../model/model.js";
import type { Problem } from "../model/problem.js";
import { Clock } from "../numeric/clock.js";
import type { Settings } from "./backend.js";
import type { Answered, Catalog } from "./catalog.js";
import { certified } from "./continuous/certified.js";
import { readStart } from "./integer/start.js";
import type { DirectOptions } from "./options.js";
import { shielded, withProgress } from "./progress.js";
import { buildResult, solutionOf, tracedFields, type Solved } from "./result.js";
import { solveChecked } from "./solve-checked.js";
import { Solver } from "./solver.js";
import { Trace, withTrace } from "./trace.js";

/** Solves the whole model on one backend: the one chosen, or else the catalog's default. */
export function solveDirectWith(catalog: Catalog, model: Model, options: DirectOptions): Promise<Solved> {
  return solveCompiled(catalog, model, compile(model), options);
}

/** `problem` is `compile(model)`. `find` gets the options as a backend's settings. */
export async function solveCompiled(
  catalog: Catalog,
  model: Model,
  problem: Problem,
  { backend: choice, gap, start, onProgress, log, ...limits }: DirectOptions,
  find = (given: Settings): Promise<Answered> => checkedAnswer(catalog, problem, choice, given),
): Promise<Solved> {
  const trace = new Trace(layoutOf(model, problem), log && shielded(log));
  const settings = withTrace(limits, trace);
  const clock = new Clock(settings);
  const isTooLate = clock.expired;
  const openSolver = async (): Promise<Solver> => new Solver(await catalog.load(choice), limits, clock);
  const search = problem.integer && { gap, start: start && readStart(model, problem, start) };
  return withProgress(search && onProgress, async (report) => {
    const { answer, backend } = await find({ ...settings, ...(search && { ...search, onProgress: report }) });
    const source = isTooLate ? {} : { backend, ...tracedFields(model, problem, answer.status, trace) };
    const result = Object.assign(buildResult(model, problem, await certified(problem, answer, openSolver)), source);
    const objective = solutionOf(result)?.objective ?? senseSign(problem.sense) * Infinity;
    if (result.bound !== undefined) report?.({ objective, bound: result.bound }, true);
    return result;
  });
}

export async function checkedAnswer(
  catalog: Catalog,
  problem: Problem,
  choice: DirectOptions["backend"],
  settings: Settings,
): Promise<Answered> {
  if (!choice) return catalog.solveByDefault(problem, settings);
  const backend = await catalog.load(choice);
  return { answer: await solveChecked(backend, problem, settings), backend: backend.name };
}
