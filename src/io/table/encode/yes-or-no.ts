import { quote } from "../../text/wording.js";
import { cellsOf } from "../cells.js";
import { place } from "../parse/column-reader.js";
import type { Column, Table } from "../table.js";
import { booleanOf, readLabels } from "./categories.js";

/** A response of Yes and No, or TRUE and FALSE, as 1 and 0. Any other column is returned as it is. */
export function asResponse(table: Table, column: Column): Column {
  if (column.fault === undefined) return column;
  const labels = readLabels(cellsOf(table, [column])[0], undefined);
  const words = labels.map((label) => (label === undefined ? undefined : booleanOf(label)));
  const isBit = (row: number): boolean => column.values[row] === 0 || column.values[row] === 1;
  const values = words.map((truth, row) => truth ?? (isBit(row) ? column.values[row] : NaN));
  const strays = [...labels.keys()].filter((row) => labels[row] !== undefined && Number.isNaN(values[row]));
  if (words.filter((truth) => truth !== undefined).length <= strays.length) return column;
  const fault = strays
    .slice(0, 1)
    .map((row) => `${place(table.rowNumbers[row], column.name)}: ${quote(labels[row] ?? "")} is neither yes nor no`)
    .at(0);
  return { ...column, kind: "numeric", values, fault };
}
