import { InputError } from "../../../errors.js";
import { fit } from "../../../estimators/fit.js";
import { RowError } from "../../../estimators/problem/observations.js";
import type { ApproximateOptions, Extended, Fit } from "../../../estimators/published.js";
import type { FitStatus } from "../../../estimators/result/summary.js";
import { isObject } from "../../../schema/calls.js";
import { option } from "../../../schema/mentions.js";
import { quote } from "../../text/wording.js";
import { pickColumn, uniqueName } from "../find-column.js";
import type { SelectedData } from "../select-data.js";
import type { Table } from "../table.js";

/**
 * Calls {@link fit} on a table's selected columns, with their weights and terms. `monotone` and `terms` name columns as
 * {@link selectData} does, and errors number rows as the file does.
 *
 * @example
 * ```ts
 * import { fitTable, predictTable, readTable, selectData } from "hullfit/io";
 *
 * const table = await readTable("size,cost\n1,5\n2,2\n3,1\n4,3\n");
 * const f = await fitTable(table, selectData(table, { y: "cost" }), { loss: "ls" });
 * const { predictions } = predictTable(f, await readTable("size\n1.5\n"));
 * console.log(predictions[0]?.toFixed(1)); // 3.5
 * ```
 */
export function fitTable(
  table: Table,
  selected: SelectedData,
  options?: Omit<ApproximateOptions, "weights" | "exposure" | "linear" | "by">,
): Promise<Fit<FitStatus>>;
/** The same, with the logistic or Poisson loss or a "smooth" term. */
export function fitTable(
  table: Table,
  selected: SelectedData<Extended>,
  options?: Omit<ApproximateOptions<Extended>, "weights" | "exposure" | "linear" | "by">,
): Promise<Fit<FitStatus, Extended>>;
/** This is the signature that `ReturnType` and `Parameters` see. */
// eslint-disable-next-line @typescript-eslint/unified-signatures
export function fitTable(
  table: Table,
  selected: SelectedData,
  options?: Omit<ApproximateOptions, "weights" | "exposure" | "linear" | "by">,
): Promise<Fit<FitStatus>>;
export async function fitTable(
  table: Table,
  { data, weights, exposure, linear, by, terms: selectedTerms, positions }: SelectedData<Extended>,
  options: Omit<ApproximateOptions<Extended>, "weights" | "exposure" | "linear" | "by"> = {},
): Promise<Fit<FitStatus, Extended>> {
  const resolve = <Value extends string>(name: string, given?: Value | ByName<Value>): typeof given =>
    isObject(given) ? byNamesInFit(table, data.names.x, name, given) : given;
  if (selectedTerms && options.terms !== undefined) {
    throw new InputError(`${option("terms")} was given when the columns were selected, so leave it out here`);
  }
  const monotone = resolve("monotone", options.monotone);
  const terms = selectedTerms ?? resolve("terms", options.terms);
  try {
    return await fit(data, { ...options, monotone, terms, weights, exposure, linear, by });
  } catch (error) {
    throw error instanceof RowError ? error.renumbered(table.rowNumbers[positions[error.row]]) : error;
  }
}

type ByName<Value> = Readonly<Record<string, Value>>;

function byNamesInFit<Value>(
  table: Table,
  predictors: readonly string[],
  owner: string,
  given: ByName<Value>,
): ByName<Value> {
  const values = new Map<string, Value>();
  for (const [typed, value] of Object.entries(given)) {
    const name = predictors.includes(typed) ? typed : uniqueName(table, pickColumn(table, typed));
    if (values.has(name)) throw new InputError(`${option(owner)} names ${quote(name)} twice`);
    values.set(name, value);
  }
  return Object.fromEntries(values);
}
