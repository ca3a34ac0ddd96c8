import { InputError } from "../../errors.js";
import { option } from "../../schema/mentions.js";
import { count, list } from "../text/wording.js";
import { place } from "./parse/column-reader.js";
import type { Column, Table } from "./table.js";

/** The positions of the rows that have a number in each of these columns. Other rows are an error unless dropped. */
export function completeRows(
  { rowNumbers }: Table,
  columns: readonly Column[],
  dropMissing: boolean | undefined,
  warnings: string[],
): number[] {
  for (const { fault } of columns) if (fault !== undefined) throw new InputError(fault);
  const kept: number[] = [];
  const dropped: number[] = [];
  for (let k = 0; k < rowNumbers.length; k++) {
    const lacking = columns.find((column) => Number.isNaN(column.values[k]));
    if (!lacking) kept.push(k);
    else if (dropMissing) dropped.push(rowNumbers[k]);
    else {
      const advice = `pass ${option("dropMissing", true)} to leave such rows out`;
      throw new InputError(`${place(rowNumbers[k], lacking.name)}: the value is missing (empty, NA or NaN); ${advice}`);
    }
  }
  if (kept.length === 0) throw new InputError("every row has a missing value, so no data rows are left");
  if (dropped.length > 0) {
    warnings.push(`dropped ${count(dropped.length, "row")} with missing values (row ${list(dropped)})`);
  }
  return kept;
}

/** One entry for each data row of the table: a result for each row that was used, and null for the others. */
export function spreadRows<T>(table: Table, positions: readonly number[], results: readonly T[]): (T | null)[] {
  const all = new Array<T | null>(table.rowNumbers.length).fill(null);
  positions.forEach((position, k) => (all[position] = results[k]));
  return all;
}
