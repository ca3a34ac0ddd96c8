import { InputError } from "../errors.js";
import type { Model } from "../model/model.js";
import { refuseExtra } from "../schema/calls.js";
import { BUILT_IN } from "../backends/default-backends.js";
import { type OpenSolver, openSolverWith } from "../backends/open-solver.js";
import type { DirectOptions } from "../backends/options.js";
import type { Solution, Solved } from "../backends/result.js";
import { solveDirectWith } from "../backends/solve-compiled.js";
import { solveFixedWith } from "../backends/solve-fixed.js";
import { withRowGeneration } from "./catalog.js";

/* The direct solves, on the built-in backends. */

/** @internal */
export const FULL_CATALOG = withRowGeneration(BUILT_IN);

/** Solves the whole model on one backend: the one named, or else one that works. */
export async function solveDirect(model: Model, options: DirectOptions = {}): Promise<Solved> {
  return await solveDirectWith(FULL_CATALOG, model, options);
}

/**
 * Solves the continuous model that is left when the integers, and the choices of the logic, stay as in a solution.
 * Its duals are the prices of a MILP. The model is not changed.
 */
export async function solveFixed(
  model: Model,
  solution: Solution,
  options: Omit<DirectOptions, "gap" | "start" | "onProgress" | "cuts"> = {},
): Promise<Solved> {
  refuseExtra("solveFixed", arguments, 3, InputError);
  return await solveFixedWith(FULL_CATALOG, model, solution, options);
}

/**
 * An LP starts from the last basis where the backend keeps one, and an integer program from the last solution.
 * The solver works with `using`. Its type says so only where the program's own types know `Symbol.dispose`.
 */
export function openSolver(
  model: Model,
  options: DirectOptions = {},
): OpenSolver & (SymbolConstructor extends { dispose: infer Key extends symbol } ? Record<Key, () => void> : unknown) {
  refuseExtra("openSolver", arguments, 2, InputError);
  return openSolverWith(FULL_CATALOG, model, options);
}
