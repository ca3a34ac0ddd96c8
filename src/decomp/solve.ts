import type { Solved } from "../backends/result.js";
import { InputError } from "../errors.js";
import type { Model } from "../model/model.js";
import { FULL_CATALOG } from "../rows/solve-direct.js";
import { refuseExtra } from "../schema/calls.js";
import type { DecomposeOptions, SolveOptions } from "./options.js";
import type { DecomposedResult } from "./result.js";
import { solveWith } from "./solve-with.js";

/** Solves a model on one backend, whole or by decomposition. Every "optimal" is verified against the model. */
export function solve(
  model: Model,
  options: SolveOptions & { readonly decompose: true | DecomposeOptions },
): Promise<Solved<DecomposedResult>>;
export function solve(model: Model, options?: SolveOptions & { readonly decompose?: false }): Promise<Solved>;
export function solve(model: Model, options?: SolveOptions): Promise<Solved | Solved<DecomposedResult>>;
export async function solve(model: Model, options: SolveOptions = {}): Promise<Solved | Solved<DecomposedResult>> {
  refuseExtra("solve", arguments, 2, InputError);
  return await solveWith(FULL_CATALOG, model, options);
}
