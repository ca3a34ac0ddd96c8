import { ModelError, SolverError } from "../errors.js";
import { formatValue } from "../model/algebra/format.js";
import { refuseSecond } from "../schema/calls.js";
import { adviceFor, type Optimum, type Result } from "./result.js";

/**
 * Throws unless the result is an optimum, and so lets TypeScript allow `value`, `dual` and the other readers. The error
 * says why: a `ModelError` if the model is infeasible or unbounded, and a `SolverError` after a limit or a failure.
 *
 * @example
 * const result = await solve(model);
 * assertOptimal(result);
 * console.log(result.objective, result.value(x));
 */
export function assertOptimal<Given extends Result>(result: Given): asserts result is Extract<Given, Optimum> {
  refuseSecond("assertOptimal", arguments);
  if (typeof result?.status !== "string") {
    const found = result instanceof Promise ? "a promise; write await before solve" : formatValue(result);
    throw new ModelError(`assertOptimal needs the result of a solve, not ${found}.`);
  }
  if (result.status === "optimal") return;
  const Fault = result.status === "infeasible" || result.status === "unbounded" ? ModelError : SolverError;
  throw new Fault(`The solve found no optimum, as its status is "${result.status}"${adviceFor(result)}`);
}
