import { InputError } from "../../../errors.js";
import { describeLoss } from "../../../estimators/problem/loss.js";
import { meanLoss } from "../../../estimators/problem/regression.js";
import type { SummarizedFit } from "../../../estimators/result/summarized-fit.js";
import type { FitStatus } from "../../../estimators/result/summary.js";
import { filled, gather, indicesWhere } from "../../../numeric/vectors.js";
import { quote } from "../../text/wording.js";
import type { RowOptions } from "../encode/encode-columns.js";
import { findColumn } from "../find-column.js";
import { place } from "../parse/column-reader.js";
import { readRows } from "./read-rows.js";
import { checkWeights } from "../select-data.js";
import type { Table } from "../table.js";

export interface ScoreOptions extends RowOptions {
  /** The column that holds each row's weight. By default the rows count equally. */
  readonly weights?: string;
}

export interface Score {
  /** The weighted mean loss, on the scale of the fit's own `objective`. */
  readonly objective: number;
  readonly rows: number;
  /** How many of them lie outside the convex hull of the fitted data. */
  readonly outside: number;
  /** How many rows `dropMissing` left out. */
  readonly dropped: number;
  readonly warnings: readonly string[];
}

/** A fit's own loss on the rows of a table, which needs the response too. Columns are matched as for `predictTable`. */
export function scoreTable(fitted: SummarizedFit<FitStatus>, table: Table, options: ScoreOptions = {}): Score {
  const weights = options.weights === undefined ? undefined : findColumn(table, options.weights);
  const { x, linear, y, positions, warnings } = readRows(fitted, table, options, { weights });
  if (weights) checkWeights(table, weights, positions);
  const given = weights ? gather(weights.values, positions) : filled(y.length, 1);
  const counted = indicesWhere(y.length, (k) => given[k] > 0);
  if (counted.length === 0)
    throw new InputError(`no complete row has a weight above zero in ${quote(options.weights ?? "")}`);
  const residuals = Float64Array.from(counted, (k) => {
    const predicted = fitted.predict(x[k], linear[k]);
    if (fitted.error !== "multiplicative") return y[k] - predicted;
    if (y[k] > 0 && predicted > 0) return Math.log(y[k] / predicted);
    const fault = y[k] > 0 ? `the prediction ${predicted}` : y[k];
    const where = place(table.rowNumbers[positions[k]], fitted.names.y);
    throw new InputError(`${where}: ${fault} is not above zero, as a multiplicative error needs`);
  });
  const objective = meanLoss({ weights: gather(given, counted), loss: describeLoss(fitted) }, residuals);
  if (!Number.isFinite(objective)) throw new InputError("the loss on these rows is too large for a number");
  const outside = x.filter((point) => fitted.isOutside(point)).length;
  return { objective, rows: y.length, outside, dropped: table.rowNumbers.length - y.length, warnings };
}
