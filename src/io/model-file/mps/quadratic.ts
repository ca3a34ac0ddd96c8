import { type SparseMatrix, transpose } from "../../../numeric/sparse.js";
import { quote } from "../../text/wording.js";
import { ParseError } from "../diagnostics.js";
import { type Draft, repeated } from "../draft/draft.js";
import { Entries } from "../draft/entries.js";
import type { Card } from "./cards.js";

/**
 * The matrix of the objective or of a constraint. QMATRIX and QCMATRIX list all of it. QUADOBJ and QSECTION list one
 * triangle, though Pyomo lists both there.
 */
export class QuadraticSection {
  private readonly entries = new Entries();
  /** The entries count only the columns that they use, since a file may have many small matrices. */
  private readonly places = new Map<number, number>();
  private isWhole = true;

  /** In a constraint, the term is `factor` × xᵀQx. */
  constructor(
    private readonly draft: Draft,
    private readonly constraint?: { readonly row: number; readonly factor: number },
  ) {}

  read(card: Card, listing: "whole" | "triangle"): void {
    const { indices } = this.draft.columns;
    const placeOf = (field: number): number => {
      const column = card.find(field, indices, "COLUMNS");
      if (!this.places.has(column)) this.places.set(column, this.places.size);
      return this.places.get(column) ?? 0;
    };
    const column = placeOf(0);
    this.isWhole &&= listing === "whole";
    card.forEachPair(1, (k) => {
      this.entries.add(placeOf(k), column, card.finiteNumber(k + 1), card.line);
    });
  }

  finish(): void {
    const { entries, isWhole, constraint } = this;
    const { quadratic, quadraticRows, warnings } = this.draft;
    const columns = [...this.places.keys()];
    const names = columns.map((column) => this.draft.columns.names[column]);
    const add = (i: number, j: number, value: number, line: number): void =>
      constraint
        ? quadraticRows.add(constraint.row, columns[i], columns[j], constraint.factor * value, line)
        : quadratic.add(columns[i], columns[j], value, line);
    const mirrored = transpose(
      entries.toMatrix(names.length, names.length, (entry) => {
        throw repeated(entry, names, names);
      }),
    );
    for (let k = 0; k < entries.length; k++) {
      const { row, column, value, line } = entries.at(k);
      const mirror = valueAt(mirrored, row, column);
      add(row, column, value, line);
      if (mirror === 0 && !isWhole) {
        add(column, row, value, line);
      } else if (mirror !== value) {
        const pair = `${quote(names[column])} and ${quote(names[row])}`;
        throw new ParseError(line, `expected the same entry for ${pair} in both orders, not ${value} and ${mirror}`);
      } else if (!isWhole && columns[row] < columns[column]) {
        warnings.add(
          line,
          `${names[column]} ${names[row]}`,
          "is listed in both orders, and counts once; some solvers add the two",
        );
      }
    }
  }
}

/** By bisection, in a matrix with sorted columns. */
function valueAt({ starts, rows, values }: SparseMatrix, row: number, column: number): number {
  for (let from = starts[column], to = starts[column + 1]; from < to;) {
    const middle = (from + to) >> 1;
    if (rows[middle] === row) return values[middle];
    if (rows[middle] < row) from = middle + 1;
    else to = middle;
  }
  return 0;
}
