import type { Backend } from "../../backends/backend.js";
import { loadBackend } from "../../backends/registry.js";
import type { Clock } from "../../numeric/clock.js";
import type { FitOptions } from "../options.js";
import type { Regression } from "../problem/regression.js";
import type { Standardized } from "../problem/standard/standardize.js";
import { GapMeasure } from "../proof/gap.js";
import type { FitSummary } from "../result/summary.js";
import type { MethodResult, MethodTask } from "./method.js";

export const DEFAULT_GAP = 1e-6;

/** Each method is loaded when it is needed. */
const METHODS: Record<FitSummary["method"], (task: MethodTask) => Promise<MethodResult>> = {
  knots: async (task) => (await import("./knots/index.js")).fitByKnots(task),
  decomposition: async (task) => (await import("./rays/index.js")).fitByDecomposition(task),
  primal: async (task) => (await import("./full/index.js")).fitDirectly(task, "primal"),
  dual: async (task) => (await import("./full/index.js")).fitDirectly(task, "dual"),
};

export interface ChosenSolver {
  readonly method: FitSummary["method"];
  readonly backend: Backend;
}

/** The method and backend that were asked for, or the fastest for x of this dimension. */
export async function chooseSolver(
  options: FitOptions,
  dimension: number,
  { loss, shape, terms = [] }: Pick<Regression, "loss" | "shape"> & { readonly terms?: readonly unknown[] },
): Promise<ChosenSolver> {
  const { method: asked = "auto", algorithm } = options;
  const hasKnots = (dimension === 1 || (dimension === 0 && terms.length > 0)) && !shape.throughOrigin;
  const method = asked !== "auto" ? asked : hasKnots ? "knots" : "decomposition";
  const isLinear = loss.pieces.every((piece) => piece.curvature === 0);
  const backend = options.backend ?? (algorithm === "simplex" || (isFull(method) && isLinear) ? "highs" : "interior");
  return { method, backend: await loadBackend(backend) };
}

function isFull(method: FitSummary["method"]): boolean {
  return method === "primal" || method === "dual";
}

/** Solves a standardized problem. The solution is yet to be judged, by `measure`. */
export async function runMethod(
  standardized: Standardized,
  options: FitOptions,
  clock: Clock,
  purpose: Pick<MethodTask, "keepsStoppedFit" | "isRough"> = {},
): Promise<ChosenSolver & { solution: MethodResult; measure: GapMeasure }> {
  const { regression, axes } = standardized;
  const { method, backend } = await chooseSolver(options, axes.spreads.length, regression);
  const task = taskOf(standardized, options, backend, clock);
  const solution = await METHODS[method]({ ...task, ...purpose });
  return { method, backend, solution, measure: task.measure };
}

export function taskOf(standardized: Standardized, options: FitOptions, backend: Backend, clock: Clock): MethodTask {
  const { regression, lossUnit, axes } = standardized;
  return {
    regression,
    sample: standardized.sample,
    measure: new GapMeasure(regression, options.gap ?? DEFAULT_GAP, standardized.sizes),
    slopeNorm: { center: standardized.levelSlopes, spreads: axes.spreads },
    backend,
    algorithm: options.algorithm,
    clock,
    report: (round, objective, bound, gap) =>
      options.onProgress?.({
        round,
        objective: objective * lossUnit,
        bound: bound * lossUnit,
        gap,
        seconds: clock.seconds,
      }),
  };
}
