import { refuseSecond } from "../../schema/calls.js";
import { compile } from "../compile.js";
import { layoutOf } from "../layout.js";
import type { Model } from "../model.js";
import type { Problem } from "../problem.js";
import { refuseQuadratics } from "../quadratic-rows.js";
import { withLogicAsRows } from "./as-rows.js";

/**
 * A snapshot of the model as the sparse arrays that a backend reads. Column j is the variable with index j, and row i
 * the constraint. Any further columns and rows state pieces such as `abs`, and logic.
 */
export function compilePlain(model: Model): Problem {
  refuseSecond("compile", arguments);
  const problem = compile(model);
  refuseQuadratics(problem, layoutOf(model, problem), "compile gives only linear rows");
  return problem.logic ? withLogicAsRows(problem, layoutOf(model, problem)).problem : problem;
}
