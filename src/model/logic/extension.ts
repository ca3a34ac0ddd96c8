import type { Names } from "../names.js";
import type { Problem } from "../problem.js";
import type { BlockLabel } from "../store.js";
import { enlarge, MatrixBuilder, multiply, transpose } from "../../numeric/sparse.js";
import { concat, filled } from "../../numeric/vectors.js";
import type { RowEntry } from "./logic-bounds.js";

/** The row or column of the original problem whose logic an added row or column states. */
export type Owner = { readonly row: number } | { readonly column: number };

/** A new column's value at a point of the original problem, whose rows have this activity. It is NaN where unknown. */
export type Guess = (values: Float64Array, activity: Float64Array) => number;

/** A problem with further columns and rows after its own. */
export interface Extended {
  readonly problem: Problem;
  /** A point of the original, with the values that it gives the added columns. Those that rest on a NaN are NaN. */
  readonly embed: (values: Float64Array) => Float64Array;
  readonly names: Names;
  /** The block of each row, given those of the original's first rows. */
  readonly blocks: (original: readonly (BlockLabel | undefined)[]) => (BlockLabel | undefined)[];
}

interface Row {
  readonly terms: readonly RowEntry[];
  readonly lower: number;
  readonly upper: number;
}

/** Collects columns and rows to add to a problem, and new statements of its own rows. */
export class Extension {
  private readonly columns: { owner: Owner; upper: number; isBinary: boolean; guess: Guess }[] = [];
  private readonly rows: (Row & { owner: Owner })[] = [];
  private readonly restated = new Map<number, Row>();

  constructor(
    private readonly original: Problem,
    private readonly names: Names,
  ) {}

  addBinary(owner: Owner, guess: Guess): number {
    return this.original.cost.length + this.columns.push({ owner, upper: 1, isBinary: true, guess }) - 1;
  }

  /** A continuous column from 0 to `upper`. */
  addAmount(owner: Owner, upper: number, guess: Guess): number {
    return this.original.cost.length + this.columns.push({ owner, upper, isBinary: false, guess }) - 1;
  }

  addRow(owner: Owner, terms: readonly RowEntry[], lower: number, upper: number): void {
    this.rows.push({ owner, terms, lower, upper });
  }

  /** Takes the place of the owner's row, or is added if that place is taken. */
  restateRow(row: number, terms: readonly RowEntry[], lower: number, upper: number): void {
    if (this.restated.has(row)) this.addRow({ row }, terms, lower, upper);
    else this.restated.set(row, { terms, lower, upper });
  }

  finish(termsOf: (row: number) => readonly RowEntry[]): Extended {
    const { original, columns, rows, names } = this;
    const { matrix, rowLower, rowUpper } = original;
    const { rowCount, columnCount } = matrix;
    const own = Array.from(
      rowLower,
      (lower, row) => this.restated.get(row) ?? { terms: termsOf(row), lower, upper: rowUpper[row] },
    );
    const all = [...own, ...rows];
    const byRow = new MatrixBuilder(columnCount + columns.length);
    for (const { terms } of all) {
      for (const [column, coefficient] of terms) byRow.add(column, coefficient);
      byRow.endColumn();
    }
    const zeros = filled(columns.length, 0);
    const isBinary = columns.map((column) => Number(column.isBinary));
    const nameOf = (owner: Owner, position: number): string =>
      `${"row" in owner ? names.row(owner.row) : names.column(owner.column)}#${position + 1}`;
    return {
      problem: {
        sense: original.sense,
        offset: original.offset,
        cost: concat(original.cost, zeros),
        lower: concat(original.lower, zeros),
        upper: concat(
          original.upper,
          columns.map(({ upper }) => upper),
        ),
        rowLower: Float64Array.from(all, ({ lower }) => lower),
        rowUpper: Float64Array.from(all, ({ upper }) => upper),
        matrix: transpose(byRow.build()),
        hessian:
          original.hessian && enlarge(original.hessian, columnCount + columns.length, columnCount + columns.length),
        integer: Uint8Array.from(concat(original.integer ?? filled(columnCount, 0), isBinary)),
      },
      embed: (values) => {
        const activity = multiply(matrix, values);
        return concat(
          values,
          columns.map(({ guess }) => guess(values, activity)),
        );
      },
      names: {
        row: (row) => (row < rowCount ? names.row(row) : nameOf(rows[row - rowCount].owner, row - rowCount)),
        column: (j) => (j < columnCount ? names.column(j) : nameOf(columns[j - columnCount].owner, j - columnCount)),
      },
      blocks: (blocks) => {
        const rowOf = (owner: Owner): number | undefined =>
          "row" in owner
            ? owner.row
            : matrix.rows
                .subarray(matrix.starts[owner.column], matrix.starts[owner.column + 1])
                .find((row) => blocks[row] !== undefined);
        return [...own.map((_, row) => blocks[row]), ...rows.map(({ owner }) => blocks[rowOf(owner) ?? -1])];
      },
    };
  }
}
