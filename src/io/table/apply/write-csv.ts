import Papa from "papaparse";
import { quote } from "../../text/wording.js";
import { cellsOf, headerOf } from "../cells.js";
import { fold } from "../find-column.js";
import type { Cell, Column, Table } from "../table.js";

/** Spreadsheets run text that starts like this as a formula, unless it is a plain number or a dash. */
const FORMULA = /^(?!(?:-|[-+](?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)$)\s*[=+\-@＝＋－＠]/;

/** One value for each data row of a table; null leaves the cell empty. */
export interface OutputColumn {
  readonly name: string;
  readonly values: readonly (Cell | boolean | null)[];
}

/** Columns as their file has them, except that numbers in a local or accounting format become plain. */
export function copyColumns(table: Table, columns: readonly Column[]): OutputColumn[] {
  return cellsOf(table, columns).map((cells, k) => {
    const { values, fault } = columns[k];
    function copy(cell: Cell, row: number): Cell | null {
      if (typeof cell === "number") return Number.isNaN(cell) ? null : cell;
      if (Number(cell) === values[row]) return cell.trim();
      return fault === undefined && !Number.isNaN(values[row]) ? values[row] : cell;
    }
    return { name: headerOf(table, columns[k]), values: cells.map(copy) };
  });
}

/**
 * CSV of a user's columns and then results, at full precision. A result whose name is taken gets a number, as in
 * prediction_2. Text that a spreadsheet would run gets a leading apostrophe.
 */
export function writeCsv(given: readonly OutputColumn[], results: readonly OutputColumn[], warnings: string[]): string {
  const header = given.map(({ name }) => name);
  const theirs = new Set(header.map(fold));
  for (const { name } of results) {
    let free = name;
    for (let suffix = 2; theirs.has(fold(free)) || header.includes(free); suffix++) free = `${name}_${suffix}`;
    if (free !== name) warnings.push(`the table has a column ${quote(name)}, so the new one is called ${quote(free)}`);
    header.push(free);
  }
  const columns = [...given, ...results];
  const rows = columns[0].values.map((_, row) => columns.map(({ values }) => values[row]));
  return `${Papa.unparse([header, ...rows], { newline: "\n", escapeFormulae: FORMULA })}\n`;
}
