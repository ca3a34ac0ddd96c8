import type { Problem } from "../../model/problem.js";
import { joinColumns, MatrixBuilder, type SparseMatrix } from "../../numeric/sparse.js";
import { concat, gather } from "../../numeric/vectors.js";
import type { MasterColumn } from "../loop/roles.js";

/** The LP of some columns and rows of a problem, with no offset. */
export function restrict(problem: Problem, columns: readonly number[], rows: ArrayLike<number>): Problem {
  return {
    sense: problem.sense,
    offset: 0,
    cost: gather(problem.cost, columns),
    lower: gather(problem.lower, columns),
    upper: gather(problem.upper, columns),
    rowLower: gather(problem.rowLower, rows),
    rowUpper: gather(problem.rowUpper, rows),
    matrix: submatrix(problem.matrix, columns, positionsOf(rows)),
  };
}

/** The same LP with the integrality that its columns have in `full`. */
export function withIntegers(restricted: Problem, full: Problem, columns: readonly number[]): Problem {
  const integer = Uint8Array.from(columns, (column) => full.integer?.[column] ?? 0);
  return integer.includes(1) ? { ...restricted, integer } : restricted;
}

/** The given columns, in the rows that have a position. */
export function submatrix(
  { starts, rows, values }: SparseMatrix,
  columns: readonly number[],
  positions: ReadonlyMap<number, number>,
): SparseMatrix {
  const builder = new MatrixBuilder(positions.size);
  for (const column of columns) {
    for (let p = starts[column]; p < starts[column + 1]; p++) {
      const position = positions.get(rows[p]);
      if (position !== undefined) builder.add(position, values[p]);
    }
    builder.endColumn();
  }
  return builder.build();
}

export function positionsOf(indices: ArrayLike<number>): Map<number, number> {
  return new Map(Array.from(indices, (index, position) => [index, position]));
}

/** The problem with a variable ≥ 0 for each of these columns, after its own. */
export function withColumns(problem: Problem, columns: readonly Omit<MasterColumn, "key">[]): Problem {
  const matrix = new MatrixBuilder(problem.matrix.rowCount);
  for (const { rows, values } of columns) {
    rows.forEach((row, k) => matrix.add(row, values[k]));
    matrix.endColumn();
  }
  const append = (own: Float64Array, entry: (column: Omit<MasterColumn, "key">) => number): Float64Array =>
    concat(own, columns.map(entry));
  return {
    ...problem,
    cost: append(problem.cost, ({ cost }) => cost),
    lower: append(problem.lower, () => 0),
    upper: append(problem.upper, () => Infinity),
    matrix: joinColumns(problem.matrix, matrix.build()),
  };
}
