import type { Catalog } from "../backends/catalog.js";
import { certified } from "../backends/continuous/certified.js";
import { readStart } from "../backends/integer/start.js";
import type { DirectOptions } from "../backends/options.js";
import { buildResult, explainingStatus, tracedFields, type Solved } from "../backends/result.js";
import { withSecondOpinion } from "../backends/sessions/second-opinion.js";
import { Solver } from "../backends/solver.js";
import { Trace } from "../backends/trace.js";
import { UnsupportedError } from "../errors.js";
import { compile } from "../model/compile.js";
import { layoutOf } from "../model/layout.js";
import { describeLogic } from "../model/logic/logic.js";
import type { Model } from "../model/model.js";
import { refuseQuadratics } from "../model/quadratic-rows.js";
import { Clock } from "../numeric/clock.js";
import { partition } from "./blocks/partition.js";
import { solveLinear } from "./form/solve-linear.js";
import type { DecomposeOptions } from "./options.js";
import { Race } from "./race.js";
import type { DecomposedResult } from "./result.js";

/** Solves a model along its blocks: an LP by column generation, and an integer program by branch-and-price. */
export async function solveDecomposed(
  catalog: Catalog,
  model: Model,
  given: Omit<DirectOptions, "gap" | "onProgress">,
  options: DecomposeOptions,
): Promise<Solved<DecomposedResult>> {
  const { backend: choice, log, start, ...settings } = given;
  const problem = compile(model);
  if (problem.hessian) throw new UnsupportedError("Decomposition needs a linear objective; solve this model directly.");
  // Nothing is read from the model after the first await, when the caller may have edited it.
  const layout = layoutOf(model, problem);
  refuseQuadratics(problem, layout, "Decomposition needs linear constraints");
  const rowBlocks = layout.blocks();
  // An M follows from the rows, which implicit columns may change at will.
  if (problem.logic && options.implicitBlocks?.length) {
    const logic = describeLogic(problem.logic, layout);
    throw new UnsupportedError(`Implicit blocks cannot be combined with ${logic}; state it as constraints.`);
  }
  const trace = new Trace(layout, log);
  const isInteger = problem.integer !== undefined || options.implicitBlocks?.some(({ type }) => type === "integer");
  // As for any LP, a start is of no use.
  const guess = isInteger && start ? readStart(model, problem, start) : undefined;

  const backend = await catalog.load(choice);
  const clock = new Clock(settings);
  // A dense solver may have room for the master and the blocks, but not for the whole.
  const fits = problem.cost.length * problem.rowLower.length <= (backend.capabilities.maxCells ?? Infinity);
  const roomy = fits ? undefined : await catalog.loadRoomy?.();
  const direct = new Solver(roomy ?? backend, roomy ? { confirm: settings.confirm } : settings, clock);
  const race = new Race(direct);
  const plain = new Solver(backend, settings, race);
  const solver = new Solver(withSecondOpinion(backend, trace.log), settings, race);
  const means = { solver, plain, direct, race, trace };
  const task = { model, problem, rowBlocks, partition: partition(problem, rowBlocks), ...means };
  const result = isInteger
    ? await (await import("./tree/solve-integer.js")).solveIntegerByBlocks(task, options, guess)
    : await solveLinear(task, options);
  const traced = { ...result, backend: backend.name, ...tracedFields(model, problem, result.status, trace) };
  if (result.status !== "infeasible" && result.status !== "unbounded") return explainingStatus(traced);
  // The model alone proves nothing about the columns of an implicit block.
  const verdict = { status: result.status };
  const answer = options.implicitBlocks?.length
    ? verdict
    : await certified(problem, verdict, () => Promise.resolve(direct));
  return Object.assign(buildResult(model, problem, answer), traced);
}
