import { unitEfficiency } from "../../../estimators/frontier/scores.js";
import { refuseLevels } from "../../../estimators/function/levels.js";
import { effectOf } from "../../../estimators/function/linear-terms.js";
import { termValue } from "../../../estimators/function/terms.js";
import { rowsByLevel } from "../../../estimators/problem/levels.js";
import { bandAround } from "../../../estimators/result/band.js";
import type { Extended } from "../../../estimators/published.js";
import type { SummarizedFit } from "../../../estimators/result/summarized-fit.js";
import type { FitStatus } from "../../../estimators/result/summary.js";
import { spreadRows } from "../complete-rows.js";
import { inOwnUnits, isLogged } from "../encode/encoding.js";
import type { SelectedData } from "../select-data.js";
import type { Table } from "../table.js";
import { meanAt } from "./read-rows.js";
import { copyColumns, writeCsv } from "./write-csv.js";

/** A name, and a value for each row that was fitted. */
type Result = readonly [name: string, values: readonly (number | null)[]];

/** In the columns' own units, whatever was logged for the fit. Only the terms stay on the scale where they add. */
function rowResults(
  fit: SummarizedFit<FitStatus>,
  { data, linear, exposure }: Pick<SelectedData, "data" | "linear" | "exposure">,
): Result[] {
  const { names } = fit;
  const predicted = data.x.map((point, k) => meanAt(fit, point, linear?.[k], exposure?.[k]));
  const fitted = predicted.map((value) => inOwnUnits(names, names.y, value));
  function factor(k: number): number {
    if (fit.link) return fit.link === "log" ? fitted[k] : fitted[k] * (1 - fitted[k]);
    return fit.error === "multiplicative" ? Math.exp(effectOf(fit, linear?.[k] ?? [])) : 1;
  }
  const slopes = data.x.map((point, k) => fit.slopes(point).map((slope) => slope * factor(k)));
  // The chain rule: a column changes with its logarithm at the rate of its own value.
  const rate = (name: string, value: number): number => (isLogged(names, name) ? value : 1);
  const slopesIn = (name: string, j: number): number[] =>
    data.x.map((point, k) => (slopes[k][j] * rate(names.y, fitted[k])) / rate(name, inOwnUnits(names, name, point[j])));
  const results: Result[] = [
    ["fitted", fitted],
    ["residual", data.y.map((y, k) => inOwnUnits(names, names.y, y) - fitted[k])],
    ...names.x.map((name, j): Result => [
      `slope_${name}`,
      fit.undetermined?.slopes ? fitted.map(() => null) : slopesIn(name, j),
    ]),
  ];
  for (const term of fit.terms ?? []) {
    const j = names.x.indexOf(term.column);
    const shares = data.x.map((point) => (fit.undetermined?.slopes ? null : termValue(term, point[j])));
    results.push([`term_${term.column}`, shares]);
  }
  for (const end of fit.interval ? (["lower", "upper"] as const) : []) {
    const ends = predicted.map((value) => inOwnUnits(names, names.y, bandAround(fit, value)[end]));
    results.push([end, ends.map((value) => (Number.isNaN(value) ? null : value))]);
  }
  if (!fit.efficiency) return results;
  const units = predicted.map((value, k) => unitEfficiency(fit, data.y[k], value));
  return [
    ...results,
    ["frontier", units.map(({ frontier }) => inOwnUnits(names, names.y, frontier))],
    ["inefficiency", units.map(({ inefficiency }) => (Number.isFinite(inefficiency) ? inefficiency : null))],
    ["score", units.map(({ score }) => score)],
  ];
}

/** The same for a fit with levels. A row of a level that was not fitted has no results. */
function resultsByLevel(
  fit: SummarizedFit<FitStatus>,
  { data, linear, exposure, by }: SelectedData<Extended>,
): Result[] {
  if (!by) refuseLevels(fit);
  const results = new Map<string, (number | null)[]>();
  for (const [level, rows] of rowsByLevel(fit.levels ?? [], by ?? [])) {
    const part = <Value>(values: readonly Value[]): Value[] => rows.map((row) => values[row]);
    const own = {
      data: { ...data, x: part(data.x), y: part(data.y) },
      linear: linear && part(linear),
      exposure: exposure && part(exposure),
    };
    for (const [name, values] of rowResults(fit.level(level), own)) {
      const column = results.get(name) ?? data.y.map((): number | null => null);
      rows.forEach((row, k) => (column[row] = values[k]));
      results.set(name, column);
    }
  }
  return [...results];
}

/**
 * CSV of every row of the table that a fit was made from: all its columns, then the fitted value, the residual, the
 * slope in each predictor, what each term adds, any interval, and any frontier, inefficiency and score. `warnings` is
 * told of a result that had to take another name.
 */
export function writeRows(
  fit: SummarizedFit<FitStatus>,
  table: Table,
  selected: SelectedData<Extended>,
  warnings: string[] = [],
): string {
  const results = (fit.levels ? resultsByLevel : rowResults)(fit, selected).map(([name, values]) => ({
    name,
    values: spreadRows(table, selected.positions, values),
  }));
  return writeCsv(copyColumns(table, table.columns), results, warnings);
}
