/**
 * The `solve` that takes the option `decompose`, without any solver. It goes with the models of `hullfit/core`.
 *
 * @module decomposition
 */
import type { Backend } from "../backends/backend.js";
import type { Solved } from "../backends/result.js";
import type { DecomposeOptions, SolveOptions } from "../decomp/options.js";
import type { DecomposedResult } from "../decomp/result.js";
import { solveWith } from "../decomp/solve-with.js";
import { InputError } from "../errors.js";
import type { Model } from "../model/model.js";
import { refuseExtra } from "../schema/calls.js";
import { NO_SOLVERS } from "./no-solvers.js";

export { findBlocks } from "../decomp/blocks/find-blocks.js";
export { blockStructure } from "../decomp/blocks/structure.js";

/** Solves a model by decomposition on the given backend, as the `solve` of `hullfit` does. */
export function solve(
  model: Model,
  options: SolveOptions & Record<"backend", Backend> & Record<"decompose", true | DecomposeOptions>,
): Promise<Solved<DecomposedResult>>;
/** Solves a model on the given backend: whole, unless `decompose` is set. */
export function solve(
  model: Model,
  options: SolveOptions & Record<"backend", Backend>,
): Promise<Solved | Solved<DecomposedResult>>;
export async function solve(model: Model, options: SolveOptions = {}): Promise<Solved | Solved<DecomposedResult>> {
  refuseExtra("solve", arguments, 2, InputError);
  return await solveWith(NO_SOLVERS, model, options);
}
