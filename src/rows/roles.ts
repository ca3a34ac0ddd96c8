import type { Form } from "../model/algebra/form.js";
import type { Problem } from "../model/problem.js";
import { enlarge, joinRows, MatrixBuilder, type SparseMatrix, transpose } from "../numeric/sparse.js";
import { concat } from "../numeric/vectors.js";

/** lower ≤ form ≤ upper. The form has no pieces, and may list a column twice. */
export interface GeneratedRow {
  readonly form: Form;
  readonly lower: number;
  readonly upper: number;
}

/** Finds rows that a point violates and that every solution meets. It keeps them, and the relaxation reads them there. */
export interface Separator {
  /** Returns how many rows it has added. The point is in the columns of the problem. */
  separate(values: Float64Array): number | Promise<number>;
}

/** The sum of weighted forms, with a column listed once for each form that has it. */
export function combine(terms: readonly (readonly [weight: number, form: Form])[]): Form {
  const sum = { constant: 0, columns: [] as number[], coefficients: [] as number[] };
  for (const [weight, { constant, columns, coefficients }] of terms) {
    sum.constant += weight * constant;
    for (let k = 0; k < columns.length; k++) {
      sum.columns.push(columns[k]);
      sum.coefficients.push(weight * coefficients[k]);
    }
  }
  return sum;
}

/** The linear part of a row. `byRow` is the transpose of the problem's matrix. */
export function rowForm({ starts, rows, values }: SparseMatrix, row: number): Form {
  const [from, to] = [starts[row], starts[row + 1]];
  return { constant: 0, columns: rows.subarray(from, to), coefficients: values.subarray(from, to) };
}

/** A sum of entries below this share of its terms has cancelled. */
const CANCELLED = 1e-14;

/** The problem with these rows after its own. They may use columns that its matrix does not have yet. */
export function withRows(problem: Problem, rows: readonly GeneratedRow[]): Problem {
  const size = problem.cost.length;
  const byRow = new MatrixBuilder(size);
  const [totals, sizes] = [new Float64Array(size), new Float64Array(size)];
  for (const { form } of rows) {
    const { columns, coefficients } = form;
    for (let k = 0; k < columns.length; k++) {
      totals[columns[k]] += coefficients[k];
      sizes[columns[k]] += Math.abs(coefficients[k]);
    }
    for (let k = 0; k < columns.length; k++) {
      const column = columns[k];
      if (Math.abs(totals[column]) > CANCELLED * sizes[column]) byRow.add(column, totals[column]);
      totals[column] = sizes[column] = 0;
    }
    byRow.endColumn();
  }
  const sides = (side: "lower" | "upper"): number[] => rows.map((row) => row[side] - row.form.constant);
  return {
    ...problem,
    rowLower: concat(problem.rowLower, sides("lower")),
    rowUpper: concat(problem.rowUpper, sides("upper")),
    matrix: joinRows(enlarge(problem.matrix, problem.matrix.rowCount, size), transpose(byRow.build())),
  };
}
