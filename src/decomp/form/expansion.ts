import { buildResult, type Solved } from "../../backends/result.js";
import type { Answer } from "../../backends/answer.js";
import { senseSign } from "../../model/algebra/objective.js";
import type { Model } from "../../model/model.js";
import type { Problem } from "../../model/problem.js";
import { multiply } from "../../numeric/sparse.js";
import { concat, dot } from "../../numeric/vectors.js";
import { hasConvexityRow, type Proposal } from "../blocks/block.js";
import { withColumns } from "../blocks/subproblems.js";
import type { ImplicitColumn } from "../options.js";
import type { ColumnFamily } from "../pricers/implicit-block.js";
import type { DecomposedResult } from "../result.js";
import { withTotals } from "./master-form.js";

/** A column of an implicit block, with its weight. */
export interface Weighted {
  readonly family: ColumnFamily;
  readonly proposal: Proposal;
  readonly weight: number;
}

/** A point in the problem's own variables, and the columns of implicit blocks that go with it. */
export interface Expansion {
  readonly values: Float64Array;
  readonly implicit: readonly Weighted[];
}

/** The same as a point of one problem, in which the implicit columns follow the own ones. */
export interface WrittenOut extends Expansion {
  readonly problem: Problem;
}

/** Gives `problem` a variable for each implicit column, and a row for each family whose total is limited. */
export function writeOut(problem: Problem, families: readonly ColumnFamily[], point: Expansion): WrittenOut {
  if (families.length === 0) return { ...point, problem };
  const { implicit } = point;
  const limited = families.filter(hasConvexityRow);
  const columns = implicit.map(({ family, proposal: { cost, rows, values } }) => {
    const totalRows = hasConvexityRow(family) ? [problem.rowLower.length + limited.indexOf(family)] : [];
    return {
      cost: senseSign(problem.sense) * cost,
      rows: [...rows.map((row) => family.linkingRows[row]), ...totalRows],
      values: [...values, ...totalRows.map(() => 1)],
    };
  });
  const integer = Uint8Array.from([
    ...(problem.integer ?? new Uint8Array(problem.cost.length)),
    ...implicit.map(({ family }) => Number(family.isInteger)),
  ]);
  const extended = withColumns(withTotals(problem, limited), columns);
  const weights = implicit.map(({ weight }) => weight);
  return {
    problem: { ...extended, integer: integer.includes(1) ? integer : undefined },
    values: concat(point.values, weights),
    implicit,
  };
}

export type WeightedResult = Solved & Pick<DecomposedResult, "weights">;

/** The result at a point that was written out on `original`. What its implicit columns contribute becomes constant. */
export function resultAt(
  model: Model,
  original: Problem,
  { problem, values, implicit }: WrittenOut,
  answer: Extract<Answer, { status: "optimal" | "limit" }>,
): WeightedResult {
  const own = original.cost.length;
  const generated = values.slice().fill(0, 0, own);
  const activity = multiply(problem.matrix, generated);
  const weights = new Map<ImplicitColumn, number>();
  implicit.forEach(({ proposal: { source } }, k) => {
    if (source && values[own + k] > 0) weights.set(source, (weights.get(source) ?? 0) + values[own + k]);
  });
  const folded = {
    ...original,
    offset: original.offset + dot(problem.cost, generated),
    rowLower: original.rowLower.map((bound, row) => bound - activity[row]),
    rowUpper: original.rowUpper.map((bound, row) => bound - activity[row]),
  };
  return { ...buildResult(model, folded, { ...answer, values: values.subarray(0, own) }), weights };
}
