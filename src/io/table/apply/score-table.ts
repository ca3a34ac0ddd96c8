import { InputError } from "../../../errors.js";
import { FAMILIES } from "../../../estimators/problem/link.js";
import { describeLoss } from "../../../estimators/problem/loss.js";
import { RowError } from "../../../estimators/problem/observations.js";
import { meanLoss } from "../../../estimators/problem/regression.js";
import { checkResponses } from "../../../estimators/problem/response.js";
import type { Accuracy } from "../../../estimators/result/accuracy.js";
import { bandAround } from "../../../estimators/result/band.js";
import { accuracyOfFit } from "../../../estimators/result/deviance-accuracy.js";
import type { SummarizedFit } from "../../../estimators/result/summarized-fit.js";
import type { FitStatus } from "../../../estimators/result/summary.js";
import { dot, filled, gather, indicesWhere, total } from "../../../numeric/vectors.js";
import { option } from "../../../schema/mentions.js";
import { quote } from "../../text/wording.js";
import type { RowOptions } from "../encode/encode-columns.js";
import { columnsNamed, findColumn, uniqueName } from "../find-column.js";
import { place } from "../parse/column-reader.js";
import { checkWeights } from "../select-data.js";
import type { Column, Table } from "../table.js";
import { meanAt, readRows, withoutNonpositive } from "./read-rows.js";

/** How to read and weight the rows that are scored. */
export interface ScoreOptions extends RowOptions {
  /** The column that holds each row's weight. By default it is that of the fit, if the table has it. */
  readonly weights?: string;
}

/** How well a fit predicts the rows of a table. */
export interface Score {
  /** The weighted mean loss, on the scale of the fit's own `objective`. */
  readonly objective: number;
  /** The same errors as RMSE, mean absolute error and R², with the usual figures for probabilities or counts. */
  readonly accuracy?: Accuracy;
  /** For a fit with an interval: the weighted share of the rows that lie within it. */
  readonly coverage?: number;
  /** The column whose weights were used, if any. */
  readonly weights?: string;
  /** How many rows were scored. */
  readonly rows: number;
  /** How many of them lie outside the convex hull of the fitted data. */
  readonly outside: number;
  /** How many rows were left out: by `dropMissing`, or because a multiplicative fit is not above zero there. */
  readonly dropped: number;
  /** What was assumed or left out. */
  readonly warnings: readonly string[];
}

/** The column that is asked for, or else the one that weighted the fit. */
function findWeights(table: Table, asked: string | undefined, own: string | undefined): Column | undefined {
  if (asked !== undefined) return findColumn(table, asked);
  if (own === undefined) return undefined;
  return columnsNamed(table, own).length === 1
    ? findColumn(table, own)
    : table.columns.find((column) => uniqueName(table, column) === own);
}

/** A fit's own loss on the rows of a table, which needs the response too. Columns are matched as for `predictTable`. */
export function scoreTable(fitted: SummarizedFit<FitStatus>, table: Table, options: ScoreOptions = {}): Score {
  const { names, error, link } = fitted;
  const weights = findWeights(table, options.weights, names.weights);
  const { functions, x, linear, exposure, y, positions, warnings } = readRows(fitted, table, options, { weights });
  if (weights) checkWeights(table, weights, positions);
  else if (names.weights !== undefined) {
    warnings.push(
      `the fit's own loss is weighted, but this one is not: there is no column ${quote(names.weights)}; ` +
        `name the weights with ${option("weights")}`,
    );
  }
  const given = weights ? gather(weights.values, positions) : filled(y.length, 1);
  if (!given.some((weight) => weight > 0)) {
    throw new InputError(`no complete row has a weight above zero in ${quote(weights?.name ?? "")}`);
  }
  const faulty = error === "multiplicative" ? y.findIndex((value, k) => value <= 0 && given[k] > 0) : -1;
  if (faulty >= 0) {
    const where = place(table.rowNumbers[positions[faulty]], names.y);
    throw new InputError(`${where}: ${y[faulty]} is not above zero, as a multiplicative error needs`);
  }
  const offset = exposure && Float64Array.from(exposure, Math.log);
  try {
    if (link) checkResponses({ names, y: Float64Array.from(y), offset }, link);
  } catch (error) {
    throw error instanceof RowError ? error.renumbered(table.rowNumbers[positions[error.row]]) : error;
  }

  const all = x.map((point, k) => meanAt(functions[k], point, linear[k], exposure?.[k]));
  const usable = withoutNonpositive(fitted, all, { table, positions }, "the score leaves them out", warnings);
  const counted = indicesWhere(y.length, (k) => given[k] > 0 && usable[k] !== null && exposure?.[k] !== 0);
  if (counted.length === 0) throw new InputError("the fit is above zero at none of these rows, so they have no loss");
  const [observed, predicted, shares] = [y, all, given].map((values) => gather(values, counted));
  const residuals = observed.map((value, k) =>
    error === "multiplicative" ? Math.log(value / predicted[k]) : value - predicted[k],
  );
  // A probability may round to 1, so a deviance is taken from the log odds.
  const eta = (k: number): number => functions[k].predictLink(x[k], linear[k]) + (offset?.[k] ?? 0);
  const deviances = link && Float64Array.from(counted, (k) => 2 * FAMILIES[link].deviance(y[k], eta(k)));
  const objective = deviances
    ? dot(deviances, shares) / total(shares)
    : meanLoss({ weights: shares, loss: describeLoss(fitted) }, residuals);
  if (!Number.isFinite(objective)) throw new InputError("the loss on these rows is too large for a number");
  function isCovered(value: number, k: number): number {
    const { lower, upper } = bandAround(functions[counted[k]], predicted[k]);
    return Number(lower <= value && value <= upper);
  }
  const scored = indicesWhere(x.length, (k) => usable[k] !== null);
  return {
    objective,
    accuracy: accuracyOfFit(
      fitted,
      { y: observed, weights: shares, offset: offset && gather(offset, counted) },
      predicted,
      objective,
    ),
    ...(functions[0].interval && { coverage: dot(observed.map(isCovered), shares) / total(shares) }),
    ...(weights && { weights: weights.name }),
    rows: scored.length,
    outside: scored.filter((k) => functions[k].isOutside(x[k])).length,
    dropped: table.rowNumbers.length - scored.length,
    warnings,
  };
}
