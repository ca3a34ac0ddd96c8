import { InputError } from "../../../errors.js";
import { fit } from "../../../estimators/fit.js";
import type { ApproximateOptions } from "../../../estimators/options.js";
import { RowError } from "../../../estimators/problem/row-error.js";
import type { Direction } from "../../../estimators/problem/shape.js";
import type { Fit } from "../../../estimators/result/summarized-fit.js";
import type { FitStatus } from "../../../estimators/result/summary.js";
import { isObject } from "../../../schema/calls.js";
import { option } from "../../../schema/mentions.js";
import { quote } from "../../text/wording.js";
import { pickColumn, uniqueName } from "../find-column.js";
import type { SelectedData } from "../select-data.js";
import type { Table } from "../table.js";

/**
 * `fit` on a table's selected columns, with their weights and linear terms. `monotone` names columns as `selectData`
 * does, and errors number rows as the file does.
 */
export async function fitTable(
  table: Table,
  { data, weights, linear, positions }: SelectedData,
  options: Omit<ApproximateOptions, "weights" | "linear"> = {},
): Promise<Fit<FitStatus>> {
  const { monotone: given } = options;
  const monotone = isObject(given) ? byNamesInFit(table, data.names.x, given) : given;
  try {
    return await fit(data, { ...options, monotone, weights, linear });
  } catch (error) {
    throw error instanceof RowError ? error.renumbered(table.rowNumbers[positions[error.row]]) : error;
  }
}

type Directions = Readonly<Record<string, Direction>>;

function byNamesInFit(table: Table, predictors: readonly string[], given: Directions): Directions {
  const directions = new Map<string, Direction>();
  for (const [typed, direction] of Object.entries(given)) {
    const name = predictors.includes(typed) ? typed : uniqueName(table, pickColumn(table, typed));
    if (directions.has(name)) throw new InputError(`${option("monotone")} names ${quote(name)} twice`);
    directions.set(name, direction);
  }
  return Object.fromEntries(directions);
}
