import { InputError } from "../errors.js";
import { compile } from "../model/compile.js";
import { formatValue } from "../model/format.js";
import type { Model } from "../model/model.js";
import type { Backend, BackendName, Settings } from "./backend.js";
import { loadBackend } from "./registry.js";
import { buildResult, type Result } from "./result.js";
import { solveProblem } from "./solve-problem.js";

export interface DirectOptions extends Pick<Settings, "timeLimit" | "algorithm" | "native" | "signal"> {
  /** A name, or any object that implements `Backend`. By default "highs". */
  readonly backend?: BackendName | Backend;
}

const OPTION_NAMES = ["backend", "timeLimit", "algorithm", "native", "signal"];

/** Solves the whole model on one backend. */
export async function solveDirect(model: Model, options: DirectOptions = {}): Promise<Result> {
  checkOptions(options);
  const { backend = "highs", ...settings } = options;
  const problem = compile(model);
  return buildResult(model, problem, await solveProblem(await loadBackend(backend), problem, settings));
}

/** Throws on a misspelled option or an unusable value. `others` names the options that a caller adds. */
export function checkOptions(options: DirectOptions, others: readonly string[] = []): void {
  const known = [...OPTION_NAMES, ...others];
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown) throw new InputError(`Unknown option "${unknown}"; the options are ${known.join(", ")}.`);
  const { timeLimit = 0, algorithm = "simplex" } = options;
  if (typeof timeLimit !== "number" || !(timeLimit >= 0)) {
    throw new InputError(`timeLimit must be a number of seconds, 0 or more, not ${formatValue(timeLimit)}.`);
  }
  if (!["simplex", "ipm"].includes(algorithm)) {
    throw new InputError(`algorithm must be "simplex" or "ipm", not ${formatValue(algorithm)}.`);
  }
}
