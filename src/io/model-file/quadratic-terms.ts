import { UnsupportedError } from "../../errors.js";
import type { Form } from "../../model/algebra/form.js";
import { columnForm, expand, type FormProduct } from "../../model/algebra/quadratic.js";
import type { Names } from "../../model/names.js";
import type { Problem } from "../../model/problem.js";
import { enlarge, forEachEntry, MatrixBuilder, transpose } from "../../numeric/sparse.js";
import { concat, filled } from "../../numeric/vectors.js";

/** coefficient × the product of two columns, of which the first is not the later one. */
export type QuadraticTerm = readonly [first: number, second: number, coefficient: number];

/**
 * The problem with its quadratic rows multiplied out, as files state them, and their terms by row. Solvers know a cone
 * only by its bare columns, so each other form in one gets a column, and a row that defines it.
 */
export function withQuadraticTerms(
  problem: Problem,
  names: Names,
): { problem: Problem; names: Names; terms: Map<number, QuadraticTerm[]> } {
  const terms = new Map<number, QuadraticTerm[]>();
  const { quadratics, matrix, logic, hessian, integer } = problem;
  if (!quadratics) return { problem, names, terms };
  const { rowCount, columnCount } = matrix;
  const rows = Array.from(problem.rowLower, () => new Map<number, number>());
  forEachEntry(matrix, (i, j, value) => rows[i].set(j, value));
  const [rowLower, rowUpper] = [[...problem.rowLower], [...problem.rowUpper]];
  const added: { owner: number; floor: number }[] = [];
  const conditional = new Set(logic?.indicators.map(({ row }) => row));

  for (const { row, products, axis, cone, sign } of quadratics) {
    if (conditional.has(row)) {
      throw new UnsupportedError(`a model file cannot give the quadratic constraint ${names.row(row)} a condition`);
    }
    const used = new Set<number>();
    const bare = (form: Form, floor: number): Form => {
      const [column, entry] = [form.columns[0], form.coefficients[0]];
      const isBare = form.constant === 0 && form.columns.length === 1 && !used.has(column);
      if (isBare && (floor < 0 || (entry > 0 && problem.lower[column] >= 0))) {
        used.add(column);
        return form;
      }
      const own = columnCount + added.push({ owner: row, floor }) - 1;
      rows.push(new Map(Array.from(form.columns, (j, k) => [j, -form.coefficients[k]] as const)).set(own, 1));
      rowLower.push(form.constant);
      rowUpper.push(form.constant);
      return columnForm(own);
    };
    const restated = (weight: number, left: Form, right: Form, floor: number): FormProduct => {
      const first = bare(left, floor);
      return { weight, left: first, right: right === left ? first : bare(right, floor) };
    };
    const others = products.filter((product) => product !== axis);
    // A matrix without constants is fit for a cone as it is, if the sides keep out of it.
    const areSquares = others.every(({ left, right }) => left === right);
    if (!areSquares)
      for (const { left, right } of others)
        for (const j of [...Array.from(left.columns), ...Array.from(right.columns)]) used.add(j);
    const listed = !cone
      ? products
      : [
          ...others.map((it) => (areSquares ? restated(it.weight, it.left, it.right, -Infinity) : it)),
          restated(-sign, cone[0], cone[1], 0),
        ];
    const { constant, linear, columns, hessian: own } = expand(listed);
    linear.forEach((value, j) => rows[row].set(j, (rows[row].get(j) ?? 0) + value));
    rowLower[row] -= constant;
    rowUpper[row] -= constant;
    const found: QuadraticTerm[] = [];
    forEachEntry(own, (i, j, value) => i >= j && found.push([columns[j], columns[i], i === j ? value / 2 : value]));
    terms.set(row, found);
  }

  const size = columnCount + added.length;
  const byRow = new MatrixBuilder(size);
  for (const entries of rows) {
    entries.forEach((value, j) => byRow.add(j, value));
    byRow.endColumn();
  }
  const nameOf = (k: number): string => `${names.row(added[k].owner)}#${k + 1}`;
  return {
    terms,
    names: {
      column: (j) => (j < columnCount ? names.column(j) : nameOf(j - columnCount)),
      row: (i) => (i < rowCount ? names.row(i) : nameOf(i - rowCount)),
    },
    problem: {
      ...problem,
      quadratics: undefined,
      cost: concat(problem.cost, filled(added.length, 0)),
      lower: concat(
        problem.lower,
        added.map(({ floor }) => floor),
      ),
      upper: concat(problem.upper, filled(added.length, Infinity)),
      rowLower: Float64Array.from(rowLower),
      rowUpper: Float64Array.from(rowUpper),
      matrix: transpose(byRow.build()),
      hessian: hessian && enlarge(hessian, size, size),
      integer: integer && Uint8Array.from(concat(integer, filled(added.length, 0))),
    },
  };
}
