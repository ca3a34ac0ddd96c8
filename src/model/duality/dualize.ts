import { ModelError, UnsupportedError } from "../../errors.js";
import { refuseSecond, unary } from "../../schema/calls.js";
import { type Expression, sum, type Variable, variableAt } from "../algebra/expression.js";
import { compile, modelFromProblem } from "../compile.js";
import { Constraint, constraintAt } from "../constraint.js";
import { layoutOf } from "../layout.js";
import { describeLogic } from "../logic/logic.js";
import type { Model } from "../model.js";
import { refuseQuadratics } from "../quadratic-rows.js";
import { dualProblem } from "./dual-problem.js";

/** The dual of an LP, and the map between the two. */
export interface Dual {
  /** It has the opposite sense and the same optimal objective. */
  readonly model: Model;
  /** The dual variable of a primal constraint (for a range, the sum of two). Its value is the constraint's dual. */
  variableOf(constraint: Constraint): Expression;
  /** The dual constraint of a primal variable. Its dual is the variable's value. */
  constraintOf(variable: Variable): Constraint;
}

/** The dual of a linear program, as a model of its own. */
export function dualize(primal: Model): Dual {
  refuseSecond("dualize", arguments);
  const compiled = compile(primal);
  const layout = layoutOf(primal, compiled);
  refuseQuadratics(compiled, layout, "dualize needs an LP");
  if (compiled.logic) {
    throw new UnsupportedError(`Only an LP has a dual, but this model has ${describeLogic(compiled.logic, layout)}.`);
  }
  if (compiled.integer) throw new UnsupportedError("Only an LP has a dual; call model.relax() to drop integrality.");
  if (compiled.hessian) throw new UnsupportedError("dualize needs a linear objective, but this one is quadratic.");
  const { problem, rowMultipliers, boundMultipliers } = dualProblem(compiled);
  const columnsOfRow = Array.from(compiled.rowLower, (): number[] => []);
  rowMultipliers.forEach(({ owner }, column) => columnsOfRow[owner].push(column));
  const columnName = (column: number): string => {
    if (column >= rowMultipliers.length) {
      const { owner, side } = boundMultipliers[column - rowMultipliers.length];
      return `${layout.column(owner)}.${side}`;
    }
    const { owner, side } = rowMultipliers[column];
    return columnsOfRow[owner].length > 1 ? `${layout.row(owner)}.${side}` : layout.row(owner);
  };
  const model = modelFromProblem(problem, { column: columnName, row: layout.column });
  const indexOf = (handle: Constraint | Variable): number => {
    const isRow = handle instanceof Constraint;
    const index = isRow ? layout.rowOf(handle.id) : handle.index;
    if (handle.store === primal.store && index >= 0 && (isRow || index < layout.variableCount)) return index;
    throw new ModelError(`${handle.name} was not part of the model that was dualized.`);
  };
  return {
    model,
    variableOf: unary("variableOf", (constraint) => {
      const multipliers = columnsOfRow[indexOf(constraint)].map((column) => variableAt(model.store, column));
      return multipliers.length === 1 ? multipliers[0] : sum(multipliers);
    }),
    constraintOf: unary("constraintOf", (variable) => constraintAt(model.store, indexOf(variable))),
  };
}
