import type { FittedFunction } from "../../../estimators/function/fitted-function.js";
import { bandAround } from "../../../estimators/result/band.js";
import { toFrontier } from "../../../estimators/result/efficiency.js";
import type { FitSummary } from "../../../estimators/result/summary.js";
import { count } from "../../text/wording.js";
import { spreadRows } from "../complete-rows.js";
import type { RowOptions } from "../encode/encode-columns.js";
import { inOwnUnits } from "../encode/encoding.js";
import type { Column, Table } from "../table.js";
import { meanAt, readRows, withoutNonpositive } from "./read-rows.js";
import { copyColumns, type OutputColumn, writeCsv } from "./write-csv.js";

/** A fit's results for each row of a table. */
export interface Predictions {
  /** The columns that were used: x, then the linear terms, then any column of levels and any exposure. */
  readonly inputs: readonly Column[];
  /** One for each data row, in the response's own units. Null for a dropped row, and where a multiplicative fit is not above zero. */
  readonly predictions: readonly (number | null)[];
  /** The lower end of each row's prediction interval, if the fit has one. */
  readonly lower?: readonly (number | null)[];
  /** The upper end. */
  readonly upper?: readonly (number | null)[];
  /** The frontier at each row, if the fit has an `efficiency`. */
  readonly frontier?: readonly (number | null)[];
  /** Whether each row lies outside the convex hull of the fitted data. */
  readonly isOutside: readonly (boolean | null)[];
  /** How many rows lie outside it. */
  readonly outside: number;
  /** What was assumed in reading the rows, and which predictions to doubt. */
  readonly warnings: readonly string[];
}

/**
 * Evaluates a fit at each row of a table. Columns are matched by name, and encoded as they were for fitting.
 * A fit with an exposure needs that column too, and gives the mean count for it.
 */
export function predictTable(
  fitted: FittedFunction & Pick<FitSummary, "efficiency" | "interval">,
  table: Table,
  options: RowOptions = {},
): Predictions {
  const { names } = fitted;
  const { columns, functions, x, linear, exposure, positions, warnings } = readRows(fitted, table, options);
  const raw = x.map((point, k) => meanAt(functions[k], point, linear[k], exposure?.[k]));
  const predicted = withoutNonpositive(fitted, raw, { table, positions }, "they have no prediction", warnings);
  function column(from: (value: number, row: number) => number): (number | null)[] {
    const values = predicted.map((value, k) => (value === null ? null : inOwnUnits(names, names.y, from(value, k))));
    return spreadRows(table, positions, values);
  }
  const predictions = column((value) => value);
  const isOutside = x.map((point, k) => functions[k].isOutside(point));
  const outside = isOutside.filter(Boolean).length;
  if (outside > 0) {
    warnings.push(`extrapolated ${outside} of ${count(x.length, "row")}, outside the convex hull of the data`);
  }
  const overflow = predictions.findIndex((value) => !Number.isFinite(value ?? 0));
  if (overflow >= 0) warnings.push(`the prediction for row ${table.rowNumbers[overflow]} overflows`);
  return {
    inputs: columns,
    predictions,
    ...(functions[0].interval && {
      lower: column((value, k) => bandAround(functions[k], value).lower),
      upper: column((value, k) => bandAround(functions[k], value).upper),
    }),
    ...(fitted.efficiency && { frontier: column((value) => toFrontier(fitted, value)) }),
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
 * CSV of the columns that were used, or with `keep` of all columns, then `outside`, any `frontier`, `prediction`,
 * and any `lower` and `upper`. `warnings` is told of a result that had to take another name.
 */
export function writePredictions(
  table: Table,
  { inputs, isOutside, frontier, predictions, lower, upper }: Predictions,
  { keep }: { readonly keep?: boolean } = {},
  warnings: string[] = [],
): string {
  const given = keep ? copyColumns(table, table.columns) : inputs.map((column) => usedColumn(table, column));
  const columns = Object.entries({ outside: isOutside, frontier, prediction: predictions, lower, upper });
  const results = columns.flatMap(([name, values]) => (values ? { name, values } : []));
  return writeCsv(given, results, warnings);
}
