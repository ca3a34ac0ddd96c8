import { cellsOf } from "./cells.js";
import { isIdentifier } from "./default-roles.js";
import { readLabels } from "./encode/categories.js";
import { textKind } from "./encode/encode-columns.js";
import { asResponse } from "./encode/yes-or-no.js";
import { uniqueName } from "./find-column.js";
import type { Table } from "./table.js";

const PREVIEW_ROWS = 200;

/** One column, described for a person who is to choose its role. */
export interface ColumnPreview {
  /** A name that picks this column in `selectData`, even if others share its own. */
  readonly name: string;
  /** What its cells hold. */
  readonly content: "number" | "identifier" | "date" | "time" | "category" | "empty";
  /** Present for a category of Yes and No, or TRUE and FALSE, which may be the response. */
  readonly isYesOrNo?: true;
  /** Its cells in the first 200 rows, as the file has them. */
  readonly cells: readonly string[];
  /** How many of all its cells are missing, if any are. */
  readonly missing?: number;
}

/** What each column holds, for a person who is to choose its role. */
export function previewTable(table: Table): ColumnPreview[] {
  const top = cellsOf({ ...table, rowNumbers: table.rowNumbers.slice(0, PREVIEW_ROWS) }, table.columns);
  // Where a column has text, a value of NaN does not tell that its cell is missing.
  const texts = table.columns.filter(({ fault }) => fault !== undefined);
  const textCells = cellsOf(table, texts);
  return table.columns.map((column, k) => {
    const missing = texts.includes(column)
      ? readLabels(textCells[texts.indexOf(column)], undefined).filter((label) => label === undefined).length
      : column.values.filter(Number.isNaN).length;
    const numeric = column.kind === "index" || isIdentifier(column) ? "identifier" : "number";
    return {
      name: uniqueName(table, column),
      content: column.kind === "empty" ? "empty" : (textKind(column, () => top[k]) ?? numeric),
      ...(column.kind === "text" && asResponse(table, column).kind === "numeric" && { isYesOrNo: true }),
      cells: top[k].slice(0, PREVIEW_ROWS).map((cell) => (Number.isNaN(cell) ? "" : String(cell).trim())),
      ...(missing > 0 && { missing }),
    };
  });
}
