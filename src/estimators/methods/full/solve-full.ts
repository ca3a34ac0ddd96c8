// Takes a regression, and gives a primal and a dual optimum from one call of a solver on Lim and Luo's (3), (4) or (5).
import { type BackendName, builtInName, loadBackend } from "../../../backends/registry.js";
import { solveChecked } from "../../../backends/solve-checked.js";
import { SolverError } from "../../../errors.js";
import type { Variable } from "../../../model/algebra/expression.js";
import { compile } from "../../../model/compile.js";
import type { Model } from "../../../model/model.js";
import { defineJob } from "../../../numeric/threads/job.js";
import { runApart } from "../../../numeric/threads/run-jobs.js";
import { Loss } from "../../problem/pieces.js";
import { type Regression, residualsOf } from "../../problem/regression.js";
import type { Flows } from "../../proof/certificate.js";
import type { MethodTask } from "../method.js";
import { stateDual, statePrimal } from "./formulations.js";

export type FullMethod = "primal" | "dual";

type FullTask = Pick<MethodTask, "regression" | "backend" | "algorithm" | "clock">;

/** An optimum of either full formulation, read as a point of both. */
export interface FullOptimum {
  readonly heights: Float64Array;
  readonly coefficients: Float64Array;
  readonly multipliers: Float64Array;
  readonly flows: Flows;
}

/**
 * With more sites than this, a solver that cannot pause would block the event loop too long, so it runs in a worker.
 */
const QUICK_SITES = 50;
const SOLVERS = { primal: solvePrimal, dual: solveDual };

/** Undefined if the solver was stopped. */
export async function solveFull(task: FullTask, method: FullMethod): Promise<FullOptimum | undefined> {
  const { regression, algorithm, clock } = task;
  const backend = regression.siteCount > QUICK_SITES && (await builtInName(task.backend));
  if (!backend) return SOLVERS[method](task);
  const plain = { ...regression, loss: { pieces: regression.loss.pieces } };
  return runApart(FULL_JOB, { regression: plain, backend, algorithm, method }, clock);
}

/** A task as plain data: the backend by its name, and the loss by its pieces. */
interface PlainTask extends Pick<MethodTask, "algorithm"> {
  readonly regression: Omit<Regression, "loss"> & { readonly loss: Pick<Loss, "pieces"> };
  readonly backend: BackendName;
  readonly method: FullMethod;
}

const FULL_JOB = defineJob({
  module: import.meta.url,
  name: "full formulation",
  heedsClock: false,
  async run(task: PlainTask, clock) {
    const regression = { ...task.regression, loss: new Loss(task.regression.loss.pieces) };
    return SOLVERS[task.method]({ ...task, regression, backend: await loadBackend(task.backend), clock });
  },
});

async function solvePrimal(task: FullTask): Promise<FullOptimum | undefined> {
  const { regression } = task;
  const { siteCount, weights, loss, shape } = regression;
  const { model, g, beta } = statePrimal(regression);
  const optimum = await solveModel(task, model);
  if (!optimum) return undefined;
  const { values, duals } = optimum;
  const valuesOf = (family: Iterable<Variable>): Float64Array =>
    Float64Array.from(family, ({ index }) => values[index]);
  const heights = valuesOf(g);
  const coefficients = valuesOf(beta);
  const rowsPerSite = shape.throughOrigin ? siteCount : siteCount - 1;
  // The residual rows of a piecewise linear loss follow the pairs, and their duals are −t. A smooth loss gives t itself.
  const residualDuals = duals.subarray(siteCount * rowsPerSite);
  const multipliers =
    residualDuals.length > 0
      ? residualDuals.map((dual) => -dual)
      : residualsOf(regression, heights, coefficients).map((residual, i) => weights[i] * loss.derivative(residual));
  const flow = (i: number, j: number): number => duals[i * rowsPerSite + (j < i || shape.throughOrigin ? j : j - 1)];
  return { heights, coefficients, multipliers, flows: listFlows(regression, flow) };
}

async function solveDual(task: FullTask): Promise<FullOptimum | undefined> {
  const { siteCount, y, loss } = task.regression;
  const { model, s, links } = stateDual(task.regression);
  const optimum = await solveModel(task, model);
  if (!optimum) return undefined;
  const { values, duals } = optimum;
  const multipliers = new Float64Array(y.length);
  for (let k = 0; k < loss.pieces.length * y.length; k++) multipliers[k % y.length] += values[siteCount ** 2 + k];
  return {
    heights: duals.slice(0, siteCount),
    coefficients: duals.slice(siteCount, links.length),
    multipliers,
    flows: listFlows(task.regression, (i, j) => values[s.at(i, j).index]),
  };
}

async function solveModel(
  { backend, algorithm, clock }: FullTask,
  model: Model,
): Promise<{ values: Float64Array; duals: Float64Array } | undefined> {
  const answer = await solveChecked(backend, compile(model), { algorithm, ...clock.remaining });
  if (answer.status === "limit") return undefined;
  if (answer.status === "optimal" && answer.duals) return { values: answer.values, duals: answer.duals };
  const reason = answer.status === "failure" ? answer.message : `It reported "${answer.status}".`;
  throw new SolverError(
    `the ${backend.name} backend could not solve the full formulation; try the default method. ${reason}`,
  );
}

function listFlows({ siteCount, shape }: Regression, flowOf: (from: number, to: number) => number): Flows {
  const [from, to, amount]: number[][] = [[], [], []];
  for (let i = 0; i < siteCount; i++) {
    for (let j = 0; j < siteCount; j++) {
      if (j === i && !shape.throughOrigin) continue;
      const flow = flowOf(i, j);
      if (j !== i && flow <= 0) continue;
      from.push(i);
      to.push(j);
      amount.push(flow);
    }
  }
  return { from: new Int32Array(from), to: new Int32Array(to), amount: new Float64Array(amount) };
}
