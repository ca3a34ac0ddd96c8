import { toFrontier } from "../../../estimators/result/efficiency.js";
import type { FittedFunction } from "../../../estimators/function/fitted-function.js";
import type { FitSummary } from "../../../estimators/result/summary.js";
import { count } from "../../text/wording.js";
import { spreadRows } from "../complete-rows.js";
import type { RowOptions } from "../encode/encode-columns.js";
import { inOwnUnits } from "../encode/encoding.js";
import { readRows } from "./read-rows.js";
import type { Column, Table } from "../table.js";
import { copyColumns, type OutputColumn, writeCsv } from "./write-csv.js";

export interface Predictions {
  /** The columns that were used: x, then the linear terms. */
  readonly inputs: readonly Column[];
  /** One for each data row, in the response's own units; null for a dropped row. */
  readonly predictions: readonly (number | null)[];
  /** The same for the frontier, if the fit has an `efficiency`. */
  readonly frontier?: readonly (number | null)[];
  /** Whether each row lies outside the convex hull of the fitted data. */
  readonly isOutside: readonly (boolean | null)[];
  readonly outside: number;
  readonly warnings: readonly string[];
}

/** Evaluates a fit at each row of a table. Columns are matched by name, and encoded as they were for fitting. */
export function predictTable(
  fitted: FittedFunction & Pick<FitSummary, "efficiency">,
  table: Table,
  options: RowOptions = {},
): Predictions {
  const { names } = fitted;
  const { columns, x, linear, positions, warnings } = readRows(fitted, table, options);
  const predicted = x.map((point, k) => fitted.predict(point, linear[k]));
  const values = predicted.map((value) => inOwnUnits(names, names.y, value));
  const frontier = fitted.efficiency && predicted.map((value) => inOwnUnits(names, names.y, toFrontier(fitted, value)));
  const isOutside = x.map((point) => fitted.isOutside(point));
  const outside = isOutside.filter(Boolean).length;
  if (outside > 0) {
    warnings.push(`extrapolated ${outside} of ${count(x.length, "row")}, outside the convex hull of the data`);
  }
  const overflow = values.findIndex((value) => !Number.isFinite(value));
  if (overflow >= 0) warnings.push(`the prediction for row ${table.rowNumbers[positions[overflow]]} overflows`);
  return {
    inputs: columns,
    predictions: spreadRows(table, positions, values),
    ...(frontier && { frontier: spreadRows(table, positions, frontier) }),
    isOutside: spreadRows(table, positions, isOutside),
    outside,
    warnings,
  };
}

/** Numbers as they were read, and dates and categories as they were written. */
function usedColumn(table: Table, column: Column): OutputColumn {
  const { name, values, fault } = column;
  if (fault !== undefined || values.every(Number.isNaN)) return { ...copyColumns(table, [column])[0], name };
  return { name, values: values.map((value) => (Number.isNaN(value) ? null : value)) };
}

/**
 * CSV of the columns that were used, or with `keep` of all columns, then `outside`, any `frontier`, and `prediction`.
 * `warnings` is told of a result that had to take another name.
 */
export function writePredictions(
  table: Table,
  { inputs, isOutside, frontier, predictions }: Predictions,
  { keep }: { readonly keep?: boolean } = {},
  warnings: string[] = [],
): string {
  const given = keep ? copyColumns(table, table.columns) : inputs.map((column) => usedColumn(table, column));
  const results = [
    { name: "outside", values: isOutside },
    ...(frontier ? [{ name: "frontier", values: frontier }] : []),
    { name: "prediction", values: predictions },
  ];
  return writeCsv(given, results, warnings);
}
