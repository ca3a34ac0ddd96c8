import type { Problem } from "../../model/problem.js";
import { enlarge, selectColumns } from "../../numeric/sparse.js";
import { concat } from "../../numeric/vectors.js";

/*
 * Readers disagree on a constant in the objective, and glpsol wants a variable and a constraint. So a file gets a last
 * column that is fixed at 1, and a row that says 0 ≥ 0, where it needs them. They are known by name and taken out again.
 */
export const CONSTANT_COLUMN = "objective_constant";
export const EMPTY_ROW = "no_constraints";

export function withConstantColumn(problem: Problem): Problem {
  const { offset, cost, lower, upper, matrix, hessian, integer } = problem;
  const size = cost.length + 1;
  return {
    ...problem,
    offset: 0,
    cost: concat(cost, [offset]),
    lower: concat(lower, [1]),
    upper: concat(upper, [1]),
    matrix: enlarge(matrix, matrix.rowCount, size),
    hessian: hessian && enlarge(hessian, size, size),
    integer: integer && Uint8Array.from(concat(integer, [0])),
  };
}

export function withEmptyRow(problem: Problem): Problem {
  const matrix = enlarge(problem.matrix, 1, problem.cost.length);
  return { ...problem, matrix, rowLower: Float64Array.of(0), rowUpper: Float64Array.of(Infinity) };
}

/** `isInLogic` tells whether a column has a part beyond the problem's rows. */
export function withoutPlaceholders(
  given: Problem,
  columns: readonly string[],
  rows: readonly string[],
  isInLogic: (column: number) => boolean,
): Problem {
  const { offset, cost, lower, upper, rowLower, rowUpper, matrix, hessian, integer } = given;
  let problem = given;
  if (
    rows.length === 1 &&
    rows[0] === EMPTY_ROW &&
    matrix.values.length === 0 &&
    rowLower[0] <= 0 &&
    rowUpper[0] >= 0
  ) {
    const none = new Float64Array(0);
    problem = { ...problem, rowLower: none, rowUpper: none, matrix: { ...matrix, rowCount: 0 } };
  }
  const last = columns.length - 1;
  const isUnused = [matrix, hessian].every((part) => part?.starts[last] === part?.starts[last + 1]) && !isInLogic(last);
  if (columns[last] !== CONSTANT_COLUMN || lower[last] !== 1 || upper[last] !== 1 || !isUnused) return problem;
  const others = Int32Array.from(cost.keys()).subarray(0, last);
  return {
    ...problem,
    offset: offset + cost[last],
    cost: cost.subarray(0, last),
    lower: lower.subarray(0, last),
    upper: upper.subarray(0, last),
    matrix: { ...problem.matrix, columnCount: last, starts: matrix.starts.subarray(0, last + 1) },
    hessian: hessian && { ...selectColumns(hessian, others), rowCount: last },
    integer: integer?.subarray(0, last),
  };
}
