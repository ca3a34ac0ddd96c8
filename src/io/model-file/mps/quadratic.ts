import { type SparseMatrix, transpose } from "../../../numeric/sparse.js";
import { quote } from "../../text/wording.js";
import { ParseError } from "../diagnostics.js";
import { type Draft, repeated } from "../draft/draft.js";
import { Entries } from "../draft/entries.js";
import type { Card } from "./cards.js";

/** The Hessian of the objective. QMATRIX lists all of it, and QUADOBJ one triangle, though Pyomo lists both there. */
export class Quadratic {
  private readonly entries = new Entries();
  private isWhole = true;

  constructor(private readonly draft: Draft) {}

  read(card: Card, listing: "whole" | "triangle"): void {
    const { indices } = this.draft.columns;
    const column = card.find(0, indices, "COLUMNS");
    this.isWhole &&= listing === "whole";
    card.forEachPair(1, (k) => {
      this.entries.add(card.find(k, indices, "COLUMNS"), column, card.finiteNumber(k + 1), card.line);
    });
  }

  finish(): void {
    const { entries, isWhole } = this;
    const { columns, quadratic, warnings } = this.draft;
    const { names } = columns;
    const mirrored = transpose(
      entries.toMatrix(names.length, names.length, (entry) => {
        throw repeated(entry, names, names);
      }),
    );
    for (let k = 0; k < entries.length; k++) {
      const { row, column, value, line } = entries.at(k);
      const mirror = valueAt(mirrored, row, column);
      quadratic.add(row, column, value, line);
      if (mirror === 0 && !isWhole) {
        quadratic.add(column, row, value, line);
      } else if (mirror !== value) {
        const pair = `${quote(names[column])} and ${quote(names[row])}`;
        throw new ParseError(line, `expected the same entry for ${pair} in both orders, not ${value} and ${mirror}`);
      } else if (!isWhole && row < column) {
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
