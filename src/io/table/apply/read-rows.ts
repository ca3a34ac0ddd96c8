import { InputError } from "../../../errors.js";
import type { FittedFunction } from "../../../estimators/function/fitted-function.js";
import type { FunctionData } from "../../../estimators/function/function-data.js";
import { functionsOf, type WithLevels } from "../../../estimators/function/levels.js";
import { count, list, quote } from "../../text/wording.js";
import { byRow, type ColumnSource, encodeColumns, groupSource, type RowOptions } from "../encode/encode-columns.js";
import { encodingOf, linearColumns } from "../encode/encoding.js";
import { asResponse } from "../encode/yes-or-no.js";
import { columnsNamed, findColumn, sharedName } from "../find-column.js";
import { place } from "../parse/column-reader.js";
import type { Column, Table } from "../table.js";

/** The complete rows of a table, as the numbers that a fit takes. */
interface FitRows<Fitted> {
  /** The table's columns for x, then for the linear terms, then for any levels and exposure, then for y if it was asked for. */
  readonly columns: readonly Column[];
  readonly x: number[][];
  readonly linear: number[][];
  /** The function of each row: that of its level, or the fit itself. */
  readonly functions: Fitted[];
  /** Present if the fit had one. */
  readonly exposure?: number[];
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
  const exposed = names.exposure === undefined ? [] : [names.exposure];
  const wanted = [...inputs, ...by, ...exposed, ...(scoring ? [names.y] : [])];
  // An exposure may be a predictor too.
  const distinct = exposed.some((name) => inputs.includes(name)) ? [...new Set(wanted)] : wanted;
  const matched = matchColumns(table, distinct, warnings);
  const columns = distinct === wanted ? matched : wanted.map((name) => matched[distinct.indexOf(name)]);
  const sources: ColumnSource[] = columns.map((column, k) => ({ column, encoding: encodingOf(names, wanted[k]) }));
  if (levels) sources[inputs.length] = groupSource(columns[inputs.length], levels);
  if (exposed.length > 0) sources[inputs.length + by.length] = { column: columns[inputs.length + by.length] };
  const last = sources.length - 1;
  if (scoring) sources[last] = { ...sources[last], column: asResponse(table, columns[last]) };
  if (scoring?.weights) sources.push({ column: scoring.weights });
  const { positions, encoded } = encodeColumns(table, sources, options, warnings);
  const functions = functionsOf(fitted);
  const codes = encoded.splice(inputs.length, by.length).at(0)?.terms[0];
  const exposure = encoded.splice(inputs.length, exposed.length).at(0)?.terms[0];
  const negative = exposure?.findIndex((value) => value < 0) ?? -1;
  if (negative >= 0) {
    const where = place(table.rowNumbers[positions[negative]], exposed[0]);
    throw new InputError(`${where}: the exposure ${exposure?.[negative]} is negative`);
  }
  return {
    columns: matched,
    exposure,
    functions: positions.map((_, k) => functions[codes?.[k] ?? 0]),
    x: byRow(encoded.slice(0, names.x.length), positions.length),
    linear: byRow(encoded.slice(names.x.length, inputs.length), positions.length),
    y: encoded.at(inputs.length)?.terms[0] ?? [],
    positions,
    warnings,
  };
}

/** A function's prediction for a row. Without exposure that is 0, even where the rate overflows. */
export function meanAt(f: FittedFunction, point: readonly number[], linear?: readonly number[], exposure = 1): number {
  return exposure && exposure * f.predict(point, linear);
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
