import type { Catalog } from "../backends/catalog.js";
import type { Solved } from "../backends/result.js";
import { solveDirectWith } from "../backends/solve-compiled.js";
import { UnsupportedError } from "../errors.js";
import type { Model } from "../model/model.js";
import { option } from "../schema/mentions.js";
import { readOptions } from "../schema/options.js";
import { type Progress, readDecomposeOptions, SOLVE_OPTIONS, type SolveOptions } from "./options.js";
import type { DecomposedResult } from "./result.js";
import { solveDecomposed } from "./solve-decomposed.js";

/** Checks the options of `solve`, and solves the model whole or by decomposition. */
export async function solveWith(
  catalog: Catalog,
  model: Model,
  options: SolveOptions,
): Promise<Solved | Solved<DecomposedResult>> {
  const { decompose = false, ...direct } = readOptions(SOLVE_OPTIONS, options);
  if (decompose === false) return solveDirectWith(catalog, model, direct);
  const generator = (["lazy", "cuts"] as const).find((name) => direct[name]);
  if (generator) throw new UnsupportedError(`Decomposition cannot be combined with ${option(generator)}.`);
  const own = decompose === true ? {} : readDecomposeOptions(decompose);
  const { gap, onProgress, ...rest } = direct;
  const listeners = [onProgress, own.onProgress].filter((listener) => listener !== undefined);
  const tell = (progress: Progress): void => listeners.forEach((listener) => listener(progress));
  return solveDecomposed(catalog, model, rest, {
    ...own,
    gap: own.gap ?? gap,
    onProgress: listeners.length > 0 ? tell : undefined,
  });
}
