import { UnsupportedError } from "../errors.js";
import { senseSign } from "../model/algebra/objective.js";
import { compile } from "../model/compile.js";
import { layoutOf } from "../model/layout.js";
import type { Model } from "../model/model.js";
import type { Problem } from "../model/problem.js";
import { Clock } from "../numeric/clock.js";
import type { Settings } from "./backend.js";
import type { Answered, Catalog, RowGenerationOptions } from "./catalog.js";
import { certified } from "./continuous/certified.js";
import { readStart } from "./integer/start.js";
import type { DirectOptions } from "./options.js";
import { shielded, withProgress } from "./progress.js";
import { buildResult, POINT, type Point, solutionOf, tracedFields, type Solved } from "./result.js";
import { solveChecked } from "./solve-checked.js";
import { Solver } from "./solver.js";
import { Trace, withTrace } from "./trace.js";

/** Solves the whole model on one backend: the one chosen, or else the catalog's default. */
export function solveDirectWith(catalog: Catalog, model: Model, options: DirectOptions): Promise<Solved> {
  return solveCompiled(catalog, model, compile(model), options);
}

/** Whether no backend takes the problem as it is. */
export function needsRowGeneration(
  { quadratics, hessian, integer }: Problem,
  { lazy, cuts }: RowGenerationOptions,
): boolean {
  return Boolean(quadratics ?? lazy ?? (integer && (hessian ?? cuts)));
}

/**
 * `problem` is `compile(model)`. `find` gets the options as a backend's settings, unless the problem is solved by row
 * generation.
 */
export async function solveCompiled(
  catalog: Catalog,
  model: Model,
  problem: Problem,
  { backend: choice, gap, start, onProgress, log, lazy, cuts, ...limits }: DirectOptions,
  find = (given: Settings): Promise<Answered> => checkedAnswer(catalog, problem, choice, given),
): Promise<Solved> {
  const trace = new Trace(layoutOf(model, problem), log && shielded(log));
  const settings = withTrace(limits, trace);
  const clock = new Clock(settings);
  const isTooLate = clock.expired;
  const openSolver = async (): Promise<Solver> => new Solver(await catalog.load(choice), limits, clock);
  const search = problem.integer && { gap, start: start && readStart(model, problem, start) };
  const rowOptions = { backend: choice, lazy, cuts };
  const generate = needsRowGeneration(problem, rowOptions) && rowGeneration(catalog, model, problem, rowOptions);
  return withProgress(search && onProgress, async (report) => {
    const { answer, backend } = await (generate || find)({
      ...settings,
      ...(search && { ...search, onProgress: report }),
    });
    const source = isTooLate ? {} : { backend, ...tracedFields(model, problem, answer.status, trace) };
    // A certificate of the listed rows would ignore the generated ones.
    const final = problem.quadratics || lazy ? answer : await certified(problem, answer, openSolver);
    const result = Object.assign(buildResult(model, problem, final), source);
    const point = (solutionOf(result) as { [POINT]?: Point } | undefined)?.[POINT];
    if (point && lazy) point.hadLazy = true;
    const objective = solutionOf(result)?.objective ?? senseSign(problem.sense) * Infinity;
    if (result.bound !== undefined) report?.({ objective, bound: result.bound }, true);
    return result;
  });
}

export function rowGeneration(
  catalog: Catalog,
  model: Model,
  problem: Problem,
  options: RowGenerationOptions,
): (settings: Settings) => Promise<Answered> {
  return (settings) => {
    if (catalog.generateRows) return catalog.generateRows(model, problem, settings, options);
    throw new UnsupportedError("This solve has no row generation, which the model needs.");
  };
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
