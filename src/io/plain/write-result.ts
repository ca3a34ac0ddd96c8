import {
  POINT,
  type Point,
  type Solution,
  solutionOf,
  type Solved,
  type UnverifiedPoint,
} from "../../backends/result.js";
import type { DecomposedResult } from "../../decomp/result.js";
import { InputError, ModelError, UnsupportedError } from "../../errors.js";
import { Model } from "../../model/model.js";
import { refuseExtra } from "../../schema/calls.js";
import { digestOf } from "./digest.js";
import { FORMAT, PLACED, PLAIN_RESULT, type PlainPoint, type PlainResult } from "./formats.js";

/**
 * A result of the model as plain data, which `postMessage` and `JSON.stringify` carry whole. {@link fromPlainResult}
 * reads it. The ranges of `sensitivity` are left out.
 */
export function toPlainResult(model: Model, result: Solved): PlainResult {
  refuseExtra("toPlainResult", arguments, 2, InputError);
  if (!(model instanceof Model)) throw new ModelError("toPlainResult takes a model, and then its result.");
  if (!PLAIN_RESULT.fields.status.is(result?.status)) {
    throw new InputError("toPlainResult needs what solve gives, once it is awaited.");
  }
  const [variables, constraints] = [model.listVariables(), model.listConstraints()];
  const solution = solutionOf(result);
  const { unverified, weights } = result as { unverified?: UnverifiedPoint } & Partial<DecomposedResult>;
  const details = Object.entries(result)
    .filter(([name, value]) => !PLACED.includes(name) && value !== undefined && typeof value !== "function")
    .map(([name, value]) => [name, typeof value === "number" ? extended(value) : value] as const);
  return {
    format: FORMAT,
    model: digestOf(model),
    status: result.status,
    ...(solution && {
      solution: {
        ...plainPoint(model, solution),
        slacks: constraints.map((constraint) => extended(solution.slack(constraint))),
        ...(result.status === "optimal" &&
          ifSupported(() => ({
            duals: constraints.map((constraint) => result.dual(constraint)),
            reducedCosts: variables.map((variable) => result.reducedCost(variable)),
          }))),
      },
    }),
    ...(unverified && {
      unverified: {
        ...plainPoint(model, unverified),
        violation: extended(unverified.violation),
        ...(unverified.constraint !== undefined && { constraint: unverified.constraint }),
      },
    }),
    ...(result.status === "infeasible" &&
      ifSupported(() => ({ farkas: constraints.map((constraint) => result.farkas(constraint)) }))),
    ...(result.status === "unbounded" &&
      ifSupported(() => ({ ray: variables.map((variable) => result.ray(variable)) }))),
    ...(weights && {
      weights: Array.from(weights, ([{ cost, coefficients }, weight]) => ({
        weight,
        cost,
        coefficients: Array.from(coefficients, ([{ index }, value]): [number, number] => [index, value]),
      })),
    }),
    details: Object.fromEntries(details),
  };
}

function plainPoint(model: Model, point: Pick<Solution, "objective">): PlainPoint {
  const { model: solved, values, choices } = (point as { [POINT]?: Point })[POINT] ?? {};
  if (solved !== model || !values || !choices)
    throw new ModelError("toPlainResult was given a result of another model.");
  if (values.length < model.store.columnCount) throw new ModelError("Variables were added after this solve.");
  return {
    objective: point.objective,
    values: [...values],
    curves: Array.from(choices.values(), ({ value }) => value),
  };
}

/** A result's readers throw if it has no duals or no certificate. */
function ifSupported<Fields>(read: () => Fields): Fields | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof UnsupportedError) return undefined;
    throw error;
  }
}

function extended(value: number): number | "Infinity" | "-Infinity" {
  return Number.isFinite(value) ? value : value > 0 ? "Infinity" : "-Infinity";
}
