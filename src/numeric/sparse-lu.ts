// Takes a square sparse matrix, and gives its LU factors, to solve with it and its transpose. It is Gaussian
// elimination with threshold pivoting, shortest columns first.
import { forEachEntry, type SparseMatrix } from "./sparse.js";

/** A difference below this share of what was subtracted is round-off, and becomes an exact zero. */
const CANCELLATION = 1e-12;
/** A pivot has at least this share of the largest entry of its column. */
const PIVOT_THRESHOLD = 0.1;

interface Step {
  readonly row: number;
  readonly column: number;
  readonly pivot: number;
  /** The rest of the pivot's row, and the multiple of that row that was taken from each other row. */
  readonly rest: ReadonlyMap<number, number>;
  readonly multiples: ReadonlyMap<number, number>;
}

/**
 * An entry is dropped only if it has cancelled, and never for being small. So which entries of a solution are zero does
 * not depend on their units.
 */
export class SparseLu {
  private constructor(private readonly steps: readonly Step[]) {}

  /** Undefined if the matrix is singular. Entries compete as pivots in the units of their rows. */
  static factor(matrix: SparseMatrix, rowUnits: Float64Array): SparseLu | undefined {
    const rows = Array.from({ length: matrix.rowCount }, () => new Map<number, number>());
    const columns = Array.from({ length: matrix.columnCount }, () => new Set<number>());
    const put = (i: number, j: number, value: number): void => {
      if (value !== 0) rows[i].set(j, value);
      else rows[i].delete(j);
      columns[j][value === 0 ? "delete" : "add"](i);
    };
    forEachEntry(matrix, put);

    // Columns by their length. A column is listed anew when that changes, and stale listings are passed over.
    const byLength: number[][] = [];
    let shortest = 0;
    const list = (j: number): void => {
      (byLength[columns[j].size] ??= []).push(j);
      shortest = Math.min(shortest, columns[j].size);
    };
    columns.forEach((_, j) => list(j));
    const steps: Step[] = [];
    while (steps.length < columns.length) {
      const column = byLength[shortest]?.pop();
      if (column === undefined) shortest++;
      else if (shortest === 0) return undefined;
      if (column === undefined || columns[column].size !== shortest) continue;

      const entry = (i: number): number => rows[i].get(column) ?? 0;
      const size = (i: number): number => Math.abs(entry(i)) / rowUnits[i];
      const members = [...columns[column]];
      const largest = members.reduce((most, i) => Math.max(most, size(i)), 0);
      const row = members
        .filter((i) => size(i) >= PIVOT_THRESHOLD * largest)
        .reduce((best, i) => (rows[i].size < rows[best].size ? i : best));
      const [pivot, rest] = [entry(row), rows[row]];
      const multiples = new Map(members.filter((i) => i !== row).map((i) => [i, entry(i) / pivot]));
      for (const i of members) put(i, column, 0);
      for (const [j, value] of rest) {
        for (const [i, multiple] of multiples) put(i, j, less(rows[i].get(j) ?? 0, multiple * value));
        columns[j].delete(row);
        list(j);
      }
      steps.push({ row, column, pivot, rest, multiples });
    }
    return new SparseLu(steps);
  }

  /** The x with matrix x = b. */
  solve(b: Float64Array): Float64Array {
    const left = new RunningSums(b);
    const x = new RunningSums(new Float64Array(b.length));
    for (const { row, multiples } of this.steps) for (const [i, m] of multiples) left.subtract(i, m, left, row);
    for (const { row, column, pivot, rest } of this.steps.toReversed()) {
      for (const [j, entry] of rest) left.subtract(row, entry, x, j);
      x.subtract(column, -1 / pivot, left, row);
    }
    return x.toArray();
  }

  /** The y with matrixᵀ y = c. */
  solveTransposed(c: Float64Array): Float64Array {
    const left = new RunningSums(c);
    const y = new RunningSums(new Float64Array(c.length));
    for (const { row, column, pivot, rest } of this.steps) {
      y.subtract(row, -1 / pivot, left, column);
      for (const [j, entry] of rest) left.subtract(j, entry, y, row);
    }
    for (const { row, multiples } of this.steps.toReversed()) for (const [i, m] of multiples) y.subtract(row, m, y, i);
    return y.toArray();
  }
}

/** a − b, or 0 if they cancel. */
export function less(a: number, b: number): number {
  return Math.abs(a - b) <= CANCELLATION * Math.abs(b) ? 0 : a - b;
}

/** Running sums, each with the largest term that has gone into it by any path. Its round-off is relative to that. */
class RunningSums {
  private readonly values: Float64Array;
  private readonly sizes: Float64Array;

  constructor(start: Float64Array) {
    this.values = start.slice();
    this.sizes = start.map(Math.abs);
  }

  /** Takes a multiple of another's entry from one entry. */
  subtract(index: number, multiple: number, source: RunningSums, from: number): void {
    const value = source.at(from);
    if (value === 0) return;
    this.values[index] -= multiple * value;
    this.sizes[index] = Math.max(this.sizes[index], Math.abs(multiple) * source.sizes[from]);
  }

  at(index: number): number {
    return Math.abs(this.values[index]) <= CANCELLATION * this.sizes[index] ? 0 : this.values[index];
  }

  toArray(): Float64Array {
    return this.values.map((_, index) => this.at(index));
  }
}
