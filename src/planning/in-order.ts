import * as t from "io-ts";
import { DIRECT_OPTIONS } from "../backends/options.js";
import { explainingStatus, type Solution, type Solved } from "../backends/result.js";
import { InputError, ModelError } from "../errors.js";
import { Variable, variableAt } from "../model/algebra/expression.js";
import type { Constraint } from "../model/constraint.js";
import type { Model } from "../model/model.js";
import { refuseExtra, unary } from "../schema/calls.js";
import { readOptions } from "../schema/options.js";
import { type Goal, heldAt, RANKED_GOAL, readGoals } from "./goals.js";
import { PLANNING_OPTIONS, type PlanningOptions } from "./options.js";
import { WorkingCopy } from "./working-copy.js";

const IN_ORDER_OPTIONS = t.partial({ ...PLANNING_OPTIONS.props, gap: DIRECT_OPTIONS.props.gap });

/**
 * Optimizes the goals one after another, and holds each within its tolerance of its optimum while the later ones are
 * optimized. The model's own objective is ignored, and the model is not changed.
 *
 * The result is that of the last goal that was begun, and `optima` lists the optimum of each that was finished. At a
 * limit, `best` is the best plan so far.
 *
 * @example
 * const result = await solveInOrder(model, [{ maximize: service, tolerance: 0.1 }, { minimize: cost }]);
 */
export async function solveInOrder(
  model: Model,
  goals: readonly Goal[],
  options: PlanningOptions & {
    /** The relative gap at which each search over integers ends. Default 0. */
    readonly gap?: number;
  } = {},
): Promise<
  Solved & {
    /** The best value of each goal that was finished, given those before it. */
    readonly optima: readonly number[];
  }
> {
  refuseExtra("solveInOrder", arguments, 3, InputError);
  const copy = new WorkingCopy(model, readOptions(IN_ORDER_OPTIONS, options));
  try {
    const criteria = readGoals(copy, goals, RANKED_GOAL);
    const optima: number[] = [];
    let last: Solution | undefined;
    for (let k = 0; ; k++) {
      const { sense, expression, cost } = criteria[k];
      copy.model[sense](expression);
      let result = await copy.solve(last);
      if (result.status === "optimal") optima.push(result.objective);
      if (result.status === "optimal" && k + 1 < criteria.length) {
        copy.model.constrain(cost.le(heldAt(result.value(cost), criteria[k])), { name: `goals[${k}]` });
        last = result;
        continue;
      }
      if (last && result.status === "limit" && !result.best) {
        result = { ...result, best: { ...last, objective: last.value(expression) } };
      } else if (last && result.status === "infeasible") {
        const message = `No plan was found that holds goals[${k - 1}] at its optimum; give that goal a tolerance.`;
        result = { status: "failure", message, backend: result.backend, attempts: result.attempts };
      }
      return explainingStatus(Object.assign(forCaller(model, copy, result), { optima }));
    }
  } finally {
    copy.dispose();
  }
}

/** A result of the copy, with readers that take the handles of the caller's model. */
function forCaller(model: Model, copy: WorkingCopy, given: Solved): Solved {
  const result = { ...given, ...(given.proof && { proof: copy.proof }) };
  const byConstraint = (name: string, read: (constraint: Constraint) => number): ((given: unknown) => number) =>
    unary(name, (constraint) => read(copy.constraint(constraint as Constraint)));
  const byVariable = (name: string, read: (variable: Variable) => number): ((given: unknown) => number) =>
    unary(name, (variable) => {
      if (!(variable instanceof Variable)) throw new ModelError("Expected a single variable.");
      if (variable.store !== model.store) throw new ModelError(`${variable.name} belongs to another model.`);
      if (variable.index < copy.model.store.columnCount) return read(variableAt(copy.model.store, variable.index));
      throw new ModelError(`${variable.name} was added after this solve.`);
    });
  switch (given.status) {
    case "optimal":
      return Object.assign(result, copy.plan(given), {
        dual: byConstraint("dual", (constraint) => given.dual(constraint)),
        reducedCost: byVariable("reducedCost", (variable) => given.reducedCost(variable)),
      });
    case "limit":
      return Object.assign(result, given.best && { best: copy.plan(given.best) });
    case "infeasible":
      return Object.defineProperty(result, "farkas", { value: byConstraint("farkas", (row) => given.farkas(row)) });
    case "unbounded":
      return Object.defineProperty(result, "ray", { value: byVariable("ray", (variable) => given.ray(variable)) });
    case "failure": {
      const { unverified } = given;
      return Object.assign(result, unverified && { unverified: { ...unverified, ...copy.point(unverified) } });
    }
  }
}
