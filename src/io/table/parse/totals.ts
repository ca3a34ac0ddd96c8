import { option } from "../../../schema/mentions.js";
import type { Row, Table } from "../table.js";

const LABEL = /^\s*(?:grand )?(?:totals?|totale?|totaal|sum|summe|gesamt)\b/i;
/** A displayed total is the sum of unrounded values, so it can differ a little from the sum of the displayed ones. */
const ROUNDING_SLACK = 1e-3;
/** In fewer rows the last is too often the sum of the others by chance. */
const FEWEST_ROWS_UNLABELLED = 5;

function endsInSum(values: readonly number[]): boolean {
  let sum = 0;
  let size = 0;
  for (let k = 0; k < values.length - 1; k++) {
    sum += values[k] || 0;
    size += Math.abs(values[k] || 0);
  }
  return size > 0 && Math.abs(values[values.length - 1] - sum) <= ROUNDING_SLACK * size;
}

/** Drops a last row that is labelled as the total and adds up. One that only adds up gets a warning. */
export function withoutTotals(table: Table, last: Row): Table {
  const numeric = table.columns.filter((column) => column.kind === "numeric");
  const sums = numeric.filter((column) => endsInSum(column.values));
  if (sums.length === 0) return table;
  if (last.cells.some((cell) => LABEL.test(String(cell)))) {
    const inLastRow = `row ${last.number},`;
    return {
      ...table,
      columns: table.columns.map((column) => ({
        ...column,
        values: column.values.slice(0, -1),
        fault: column.fault?.startsWith(inLastRow) ? undefined : column.fault,
      })),
      rowNumbers: table.rowNumbers.slice(0, -1),
      warnings: [...table.warnings, `skipped row ${last.number}, which holds totals`],
    };
  }
  if (sums.length < numeric.length || table.rowNumbers.length < FEWEST_ROWS_UNLABELLED) return table;
  const warning = `row ${last.number} is the sum of the rows above it; to leave it out, pass ${option("skipRows", [last.number])}`;
  return { ...table, warnings: [...table.warnings, warning] };
}
