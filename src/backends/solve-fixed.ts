import * as t from "io-ts";
import { InputError, ModelError } from "../errors.js";
import { formatValue } from "../model/algebra/format.js";
import { compile } from "../model/compile.js";
import { layoutOf } from "../model/layout.js";
import type { Model } from "../model/model.js";
import type { Problem } from "../model/problem.js";
import { isObject } from "../schema/calls.js";
import { readOptions } from "../schema/options.js";
import type { Catalog } from "./catalog.js";
import { readStart } from "./integer/start.js";
import { DIRECT_OPTIONS, type DirectOptions, SOLVER_OPTIONS } from "./options.js";
import { POINT, type Solution, type Solved } from "./result.js";
import { rowGeneration, solveCompiled } from "./solve-compiled.js";
import { withIntegersFixed } from "./verify/feasibility.js";

const { native, log, lazy } = DIRECT_OPTIONS.props;
const FIXED_OPTIONS = t.partial({ ...SOLVER_OPTIONS.props, native, log, lazy });

/** `solveFixed`, on the backends of a catalog. */
export function solveFixedWith(
  catalog: Catalog,
  model: Model,
  solution: Solution,
  options: Omit<DirectOptions, "gap" | "start" | "onProgress" | "cuts">,
): Promise<Solved> {
  const chosen = readOptions(FIXED_OPTIONS, options);
  const problem = compile(model);
  requireSolution(model, solution, chosen.lazy !== undefined);
  const values = readStart(model, problem, solution);
  const layout = layoutOf(model, problem);
  const unknown = [...decidingColumns(problem)].find((column) => Number.isNaN(values[column]));
  if (unknown !== undefined) throw new ModelError(`The solution has no value for ${layout.column(unknown)}.`);
  const fixed = withIntegersFixed(
    problem,
    values.map((value, j) => (problem.integer?.[j] ? Math.round(value) : value)),
  );
  // A backend without QPs takes the quadratic objective as it did with the integers, by tangents.
  const byTangents = problem.integer && problem.hessian && rowGeneration(catalog, model, fixed, chosen);
  return solveCompiled(catalog, model, fixed, chosen, byTangents);
}

function requireSolution(model: Model, given: unknown, hasLazy: boolean): void {
  if (isObject(given) && isObject(given[POINT])) {
    if (given[POINT].model !== model) throw new ModelError("solveFixed was given a solution of another model.");
    if (hasLazy || !given[POINT].hadLazy) return;
    throw new InputError("this solution was found with lazy constraints, so solveFixed needs the option lazy too");
  }
  const found =
    isObject(given) && "status" in given ? `a result with the status ${formatValue(given.status)}` : formatValue(given);
  throw new InputError(`solveFixed needs an optimal result, or the best point before a limit, not ${found}`);
}

function* decidingColumns({ integer = new Uint8Array(), logic }: Problem): Generator<number> {
  for (const [column, isInteger] of integer.entries()) if (isInteger) yield column;
  for (const { columns } of logic?.sets ?? []) yield* columns;
  for (const { column } of [...(logic?.semicontinuous ?? []), ...(logic?.curves ?? [])]) yield column;
}
