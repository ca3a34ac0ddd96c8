import { InputError } from "../../../errors.js";
import type { FunctionData } from "../../../estimators/function/function-data.js";
import { functionsOf, type WithLevels } from "../../../estimators/function/levels.js";
import { count, list, quote } from "../../text/wording.js";
import { byRow, type ColumnSource, encodeColumns, groupSource, type RowOptions } from "../encode/encode-columns.js";
import { encodingOf, linearColumns } from "../encode/encoding.js";
import { columnsNamed, findColumn, sharedName } from "../find-column.js";
import type { Column, Table } from "../table.js";

/** The complete rows of a table, as the numbers that a fit takes. */
interface FitRows<Fitted> {
  /** The table's columns for x, then for the linear terms, then for any levels, then for y if it was asked for. */
  readonly columns: readonly Column[];
  readonly x: number[][];
  readonly linear: number[][];
  /** The function of each row: that of its level, or the fit itself. */
  readonly functions: Fitted[];
  /** Empty unless it was asked for. */
  readonly y: number[];
  /** For each row, its position among the table's data rows. */
  readonly positions: number[];
  readonly warnings: string[];
}

/** If the fit's column is "cost (2)" and the new table has only one "cost", that column is used. */
function columnWithSharedName(table: Table, name: string, warnings: string[]): Column | undefined {
  const matches = columnsNamed(table, name).length === 0 ? columnsNamed(table, sharedName(name)) : [];
  if (matches.length !== 1) return undefined;
  warnings.push(`there is no column ${quote(name)}, so ${quote(matches[0].name)} is taken for it`);
  return matches[0];
}

function matchColumns(table: Table, names: readonly string[], warnings: string[]): readonly Column[] {
  const isNameless = !table.hasHeader && names.some((name) => columnsNamed(table, name).length === 0);
  if (isNameless && table.columns.length === names.length) {
    warnings.push(`the columns have no names, so they are taken in order as ${list(names)}`);
    return table.columns.map((column, k) => ({ ...column, name: names[k] }));
  }
  const columns = names.map((name) => columnWithSharedName(table, name, warnings) ?? findColumn(table, name));
  // Names such as q and Q must not both fall back on one column.
  const borrowed = names.find(
    (name, k) => columns[k].name !== name && columns.filter((column) => column === columns[k]).length > 1,
  );
  if (borrowed !== undefined) throw new InputError(`there is no column ${quote(borrowed)}`);
  return columns;
}

/** Finds a fit's columns by name, and encodes them as for fitting. For `scoring`, a row needs y and any weight too. */
export function readRows<Fitted extends WithLevels<unknown>>(
  fitted: Fitted,
  table: Table,
  options: RowOptions,
  scoring?: { readonly weights?: Column },
): FitRows<Fitted> {
  const { names, levels } = fitted;
  const warnings = [...table.warnings];
  const inputs = [...names.x, ...linearColumns(names)];
  const by = levels ? [names.by ?? ""] : [];
  const wanted = [...inputs, ...by, ...(scoring ? [names.y] : [])];
  const columns = matchColumns(table, wanted, warnings);
  const sources: ColumnSource[] = columns.map((column, k) => ({ column, encoding: encodingOf(names, wanted[k]) }));
  if (levels) sources[inputs.length] = groupSource(columns[inputs.length], levels);
  if (scoring?.weights) sources.push({ column: scoring.weights });
  const { positions, encoded } = encodeColumns(table, sources, options, warnings);
  const functions = functionsOf(fitted);
  const codes = encoded.splice(inputs.length, by.length).at(0)?.terms[0];
  return {
    columns,
    functions: positions.map((_, k) => functions[codes?.[k] ?? 0]),
    x: byRow(encoded.slice(0, names.x.length), positions.length),
    linear: byRow(encoded.slice(names.x.length, inputs.length), positions.length),
    y: encoded.at(inputs.length)?.terms[0] ?? [],
    positions,
    warnings,
  };
}

/**
 * Far enough from its data a concave function falls below zero, and a convex one may. Under a multiplicative error that
 * is no prediction. Returns null for each such value, and tells `warnings` of their rows and of the `consequence`.
 */
export function withoutNonpositive(
  { error }: FunctionData,
  predicted: readonly number[],
  { table, positions }: { readonly table: Table; readonly positions: readonly number[] },
  consequence: string,
  warnings: string[],
): readonly (number | null)[] {
  if (error !== "multiplicative") return predicted;
  const rows = positions.filter((_, k) => predicted[k] <= 0).map((position) => table.rowNumbers[position]);
  if (rows.length > 0) {
    warnings.push(
      `the fit is not above zero at ${count(rows.length, "row")} (row ${list(rows)}), where a multiplicative error ` +
        `cannot hold; ${consequence}`,
    );
  }
  return predicted.map((value) => (value <= 0 ? null : value));
}
