import type { Answer } from "../../backends/answer.js";
import {
  buildResult,
  columnOf,
  explainingStatus,
  rowOfConstraint,
  solutionOf,
  type Solved,
} from "../../backends/result.js";
import type { Optimum, Solution, UnverifiedPoint } from "../../backends/result.js";
import type { ImplicitColumn } from "../../decomp/options.js";
import type { DecomposedResult } from "../../decomp/result.js";
import { InputError, ModelError } from "../../errors.js";
import type { Variable } from "../../model/algebra/expression.js";
import { compile } from "../../model/compile.js";
import { type Constraint, constraintAt } from "../../model/constraint.js";
import { layoutOf } from "../../model/layout.js";
import type { Model } from "../../model/model.js";
import type { Problem } from "../../model/problem.js";
import { refuseExtra, unary } from "../../schema/calls.js";
import { digestOf } from "./digest.js";
import { decode, PLACED, PLAIN_RESULT, type PlainPoint, type PlainResult } from "./formats.js";

/** The details that may be infinite. */
const EXTENDED = ["bound", "gap", "rootBound"];

/**
 * The result from the data of {@link toPlainResult}, with readers for this model's own variables, constraints and
 * families. The model must have the same names in the same order as the one that was solved. The verdict was checked
 * where it was found, and is not checked again.
 */
export function fromPlainResult(model: Model, plain: PlainResult): Solved | Solved<DecomposedResult> {
  refuseExtra("fromPlainResult", arguments, 2, InputError);
  const problem = compile(model);
  const checked = decode(PLAIN_RESULT, plain, "result");
  if (checked.model !== digestOf(model)) {
    throw new ModelError("This is the result of a model with other variables or constraints.");
  }
  const { status, solution, unverified, weights, details } = checked;
  const reader = new ResultReader(model, problem);
  const fields = {
    ...Object.fromEntries(
      Object.entries(details)
        .filter(([name]) => !PLACED.includes(name))
        .map(([name, value]) => [name, EXTENDED.includes(name) ? Number(value) : value]),
    ),
    ...(unverified && { unverified: reader.unverified(unverified) }),
    ...(weights && { weights: new Map(weights.map((column) => [reader.implicitColumn(column), column.weight])) }),
  };
  if (status === "infeasible" || status === "unbounded")
    return Object.assign(reader.noOptimum(status, checked), fields);
  if (status !== "optimal") {
    return explainingStatus({
      status,
      ...(solution && { best: reader.solution("limit", solution) }),
      ...fields,
    } as Solved);
  }
  if (!solution) throw new InputError("This is not a plain result: an optimal one must have a solution.");
  return { ...(reader.solution(status, solution) as Optimum), ...fields };
}

/** Gives the arrays of a plain result their readers. `problem` is `compile(model)`. */
class ResultReader {
  constructor(
    private readonly model: Model,
    private readonly problem: Problem,
  ) {}

  noOptimum(status: "infeasible" | "unbounded", { farkas, ray }: PlainResult): Solved {
    const certificate = { farkas: farkas && this.byRow("farkas", farkas), ray: ray && this.byColumn("ray", ray) };
    return buildResult(this.model, this.problem, { status, ...certificate });
  }

  /**
   * The readings are those that were sent, since the model alone need not give them: implicit columns add to its
   * objective and its rows, and `solveFixed` prices another problem.
   */
  solution(status: "optimal" | "limit", plain: NonNullable<PlainResult["solution"]>): Solution {
    const { model, problem } = this;
    const slacks = this.byRow("solution.slacks", plain.slacks);
    const duals = plain.duals && this.byRow("solution.duals", plain.duals);
    const reduced = plain.reducedCosts && this.byColumn("solution.reducedCosts", plain.reducedCosts);
    return {
      ...this.point({ status, values: this.values("solution", plain), duals }),
      objective: plain.objective,
      slack: unary("slack", (constraint: Constraint) => slacks[rowOfConstraint(model, problem, constraint, "slack")]),
      ...(reduced && {
        reducedCost: unary("reducedCost", (variable: Variable) => reduced[columnOf(model, problem, variable)]),
      }),
    };
  }

  unverified(plain: NonNullable<PlainResult["unverified"]>): UnverifiedPoint {
    const { objective, violation, constraint } = plain;
    const point = this.point({ status: "limit", values: this.values("unverified", plain) });
    Reflect.deleteProperty(point, "slack");
    return { ...point, objective, violation: Number(violation), ...(constraint !== undefined && { constraint }) };
  }

  implicitColumn({ cost, coefficients }: NonNullable<PlainResult["weights"]>[number]): ImplicitColumn {
    const entries = coefficients.map(([row, value]) => {
      if (row >= this.model.store.rowCount)
        throw new InputError(`This is not a plain result: there is no constraint ${row}.`);
      return [constraintAt(this.model.store, layoutOf(this.model, this.problem).idOf(row)), value] as const;
    });
    return { cost, coefficients: new Map(entries) };
  }

  /** The bound and the gap come with the details, so the problem is passed as if it had no integers. */
  private point(answer: Answer): Solution {
    return solutionOf(buildResult(this.model, { ...this.problem, integer: undefined }, answer)) as Solution;
  }

  /** All the columns of the problem, of which only the variables and the curves are read. */
  private values(name: string, { values, curves }: PlainPoint): Float64Array {
    const all = new Float64Array(this.problem.cost.length);
    all.set(this.byColumn(`${name}.values`, values));
    // At the point whose values are the columns' own numbers, each curve's choice is its column.
    const columns = [
      ...layoutOf(this.model, this.problem)
        .choicesAt(all.map((_, j) => j))
        .values(),
    ];
    sized(`${name}.curves`, curves, columns.length).forEach((value, k) => (all[columns[k].value] = value));
    return all;
  }

  private byRow(name: string, numbers: readonly (number | string)[]): Float64Array {
    return sized(name, numbers, this.model.store.rowCount);
  }

  private byColumn(name: string, numbers: readonly number[]): Float64Array {
    return sized(name, numbers, this.model.store.columnCount);
  }
}

function sized(name: string, numbers: readonly (number | string)[], length: number): Float64Array {
  if (numbers.length === length) return Float64Array.from(numbers, Number);
  throw new InputError(`This is not a plain result: ${name} must have ${length} numbers, not ${numbers.length}.`);
}
