import type { Answer } from "../backends/answer.js";
import type { Settings } from "../backends/backend.js";
import { refuseUnsupported } from "../backends/bridges/solve-bridged.js";
import type { Answered, Catalog, RowGenerationOptions } from "../backends/catalog.js";
import { checkedAnswer } from "../backends/solve-compiled.js";
import { Solver } from "../backends/solver.js";
import { takeTrace, Trace } from "../backends/trace.js";
import { senseSign } from "../model/algebra/objective.js";
import { layoutOf } from "../model/layout.js";
import type { Model } from "../model/model.js";
import type { Problem } from "../model/problem.js";
import { Clock } from "../numeric/clock.js";
import { dot, maxNorm } from "../numeric/vectors.js";
import { RowLoop, type RowTask } from "./loop.js";
import { searchIntegers } from "./search.js";
import { UserRows } from "./user-rows.js";

/** A direction is a ray if it gains this share of the largest cost, which is far more than its tolerances could give it. */
const LEAST_GAIN = 1e-4;

/** Solves a problem with lazy constraints, quadratic rows, or a quadratic objective and integers. */
export async function generateRows(
  catalog: Catalog,
  model: Model,
  problem: Problem,
  given: Settings,
  options: RowGenerationOptions,
): Promise<Answered> {
  const { settings, trace } = takeTrace(given);
  const clock = new Clock(settings);
  const layout = layoutOf(model, problem);
  const backend = await catalog.load(options.backend);
  refuseUnsupported(backend, { ...problem, hessian: undefined }, settings, trace.names);
  let { name } = backend;
  const afresh: RowTask["afresh"] = async (relaxed, own) => {
    const { answer, backend: used } = await checkedAnswer(catalog, relaxed, options.backend, own);
    name = used;
    return answer;
  };
  const separator = (kind: "lazy" | "cuts"): UserRows | undefined =>
    options[kind] && new UserRows(kind, options[kind], model.store, layout);
  const solver = new Solver(backend, settings, clock);
  const findRay: RowTask["findRay"] = async (directions) => {
    const answer = await run({ problem: directions, solver: solver.exact, afresh, trace: new Trace() });
    if (answer.status !== "optimal") return undefined;
    const gain = -senseSign(problem.sense) * dot(directions.cost, answer.values);
    return gain > LEAST_GAIN * maxNorm(directions.cost) ? answer.values : undefined;
  };
  const task = { problem, layout, solver, afresh, findRay, trace, lazy: separator("lazy"), cuts: separator("cuts") };
  return { answer: await run(task), backend: name };
}

async function run(task: RowTask): Promise<Answer> {
  if (task.solver.clock.expired) return { status: "limit" };
  const loop = new RowLoop(task);
  try {
    return await (task.problem.integer ? searchIntegers(loop, task) : loop.solveContinuous());
  } finally {
    loop.relaxation.dispose();
  }
}
