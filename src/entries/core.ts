/**
 * Models and their solves, without any solver. An app imports the backends that it uses from their own entry points,
 * and its bundle holds no others.
 *
 * @example
 * ```ts
 * import { Model, solve } from "hullfit/core";
 * import { yalps } from "hullfit/yalps";
 *
 * const model = new Model();
 * model.maximize(model.variable("x", { upper: 4 }));
 * console.log((await solve(model, { backend: yalps })).status);
 * ```
 *
 * @module core
 */
import type { Backend } from "../backends/backend.js";
import { type OpenSolver, openSolverWith } from "../backends/open-solver.js";
import { DIRECT_OPTIONS, type DirectOptions } from "../backends/options.js";
import type { Solution, Solved } from "../backends/result.js";
import { solveDirectWith } from "../backends/solve-compiled.js";
import { solveFixedWith } from "../backends/solve-fixed.js";
import { InputError } from "../errors.js";
import type { Model } from "../model/model.js";
import { isObject, refuseExtra } from "../schema/calls.js";
import { readOptions } from "../schema/options.js";
import { NO_SOLVERS } from "./no-solvers.js";

export * from "../model/index.js";
export * from "../backends/index.js";
export * from "../io/plain/index.js";

/** The options of a solve whose backend is given as an object. */
export interface CoreOptions extends DirectOptions {
  /** A backend from its own entry point, such as `yalps` of `hullfit/yalps`, or one of your own. */
  readonly backend: Backend;
}

/** Solves a model on the given backend, and verifies the verdict as the `solve` of `hullfit` does. */
export async function solve(model: Model, options: CoreOptions): Promise<Solved> {
  refuseExtra("solve", arguments, 2, InputError);
  if (isObject(options) && options.decompose) {
    throw new InputError('hullfit/core has no decomposition; import solve from "hullfit/decomposition" for that.');
  }
  return await solveDirectWith(NO_SOLVERS, model, readOptions(DIRECT_OPTIONS, options ?? {}));
}

/** Solves the continuous model that is left when the integers, and the choices of the logic, stay as in a solution. */
export async function solveFixed(
  model: Model,
  solution: Solution,
  options: Omit<CoreOptions, "gap" | "start" | "onProgress" | "cuts">,
): Promise<Solved> {
  refuseExtra("solveFixed", arguments, 3, InputError);
  return await solveFixedWith(NO_SOLVERS, model, solution, options ?? {});
}

/** Opens a solver that stays with the model while that is edited, and starts each solve from the last. */
export function openSolver(
  model: Model,
  options: CoreOptions,
): OpenSolver & (SymbolConstructor extends { dispose: infer Key extends symbol } ? Record<Key, () => void> : unknown) {
  refuseExtra("openSolver", arguments, 2, InputError);
  return openSolverWith(NO_SOLVERS, model, options ?? {});
}
