// Takes a fit and a way to repeat it without some rows, and gives a prediction interval. It is cross-conformal (Vovk
// 2015), with each error divided by the noise at its prediction.
import { InputError } from "../../errors.js";
import { clamp, gather, indicesWhere, rescale, total } from "../../numeric/vectors.js";
import { option } from "../../schema/mentions.js";
import { crossValidate, splitRows } from "../problem/cross-validation.js";
import type { Observations } from "../problem/observations.js";
import { type Interval, noiseAt } from "../result/band.js";
import { fitNoiseCurve, type HeldOut } from "./noise-curve.js";

const FOLDS = 5;
/** Not the seed of the searches, which are repeated within each fold. */
const SEED = 2015;
/** No more folds are fitted than it takes to have this many errors beyond each end of the interval. */
const TAIL_ROWS = 250;
/** Keeps the round-off in 1 − level from costing a rank. */
const RANK_SLACK = 1e-9;

/** Fits the rows whose weight is above zero, and predicts all rows. Undefined if it was called off. */
export type Refit = (weights: Float64Array, fold: number, folds: number) => Promise<readonly number[] | undefined>;

/** With fewer errors than this, even the largest of them is exceeded too often. */
const fewestRows = (level: number): number => Math.ceil(2 / (1 - level) - 1 - RANK_SLACK);

export function checkIntervalRows({ weights }: Observations, level: number): void {
  const count = indicesWhere(weights.length, (row) => weights[row] > 0).length;
  if (count >= fewestRows(level)) return;
  throw new InputError(
    `an interval of level ${level} needs at least ${fewestRows(level)} rows, not ${count}; lower ${option("interval")}`,
  );
}

/** What an interval reads of the fit to all rows. */
interface FittedRows {
  readonly fitted: readonly number[];
  readonly error?: string;
}

/**
 * Each row's prediction by a fit that did not see it, or NaN. A long table needs only some of the folds. `strata` has a
 * code for each row, and each code then gets enough predictions for an interval of its own.
 */
export async function predictHeldOut(
  { weights }: Pick<Observations, "weights">,
  level: number,
  refit: Refit,
  strata?: ArrayLike<number>,
): Promise<Float64Array> {
  const used = indicesWhere(weights.length, (row) => weights[row] > 0);
  const codes = strata && gather(strata, used);
  const sizes = new Map<number, number>();
  codes?.forEach((code) => sizes.set(code, (sizes.get(code) ?? 0) + 1));
  const fewest = [...sizes.values()].reduce((least, size) => Math.min(least, size), used.length);
  const splits = splitRows(used.length, { folds: FOLDS, seed: SEED, strata: codes })
    .slice(0, Math.ceil((FOLDS * TAIL_ROWS * 2) / (1 - level) / fewest))
    .map(({ training, heldOut }) => ({ training: training.map((k) => used[k]), heldOut: heldOut.map((k) => used[k]) }));
  const [path] = await crossValidate<Float64Array>(weights.length, {
    splits,
    run: async (tasks) => {
      const trials = tasks.map((): Float64Array[] => []);
      for (const { fold } of tasks) {
        const training = weights.slice();
        for (const row of splits[fold].heldOut) training[row] = 0;
        const values = await refit(training, fold, splits.length);
        if (!values) break;
        trials[fold].push(gather(values, splits[fold].heldOut));
      }
      return trials;
    },
    valuesOf: (values) => values,
  });
  return path.at(0)?.values ?? weights.map(() => NaN);
}

/**
 * The interval that covers a share `level` of the errors of held-out predictions, with equal shares on either side of
 * it. Rows of weight zero do not count. Undefined if too few rows were predicted.
 */
export function intervalOf(
  { y, weights }: Pick<Observations, "y" | "weights">,
  { fitted, error }: FittedRows,
  level: number,
  predictions: Float64Array,
): Interval | undefined {
  const scale = error === "multiplicative" ? Math.log : (value: number): number => value;
  const used = indicesWhere(y.length, (row) => weights[row] > 0);
  const predicted = predictions.map(scale);
  const rows = used.filter((row) => Number.isFinite(predicted[row]));
  if (rows.length < fewestRows(level)) return undefined;
  // A fold's fit can spike at a row beyond its edge. The error counts, but the prediction is clamped to the full fit's
  // range, so that the noise curve is not stretched out to it.
  const own = gather(fitted, used).map(scale).sort();
  const shares = gather(weights, rows);
  const heldOut: HeldOut = {
    predicted: gather(predicted, rows).map((value) => clamp(value, own[0], own[own.length - 1])),
    errors: Float64Array.from(rows, (row) => scale(y[row]) - predicted[row]),
    weights: rescale(shares, rows.length / total(shares)),
  };
  const noise = fitNoiseCurve(heldOut);
  const scores = heldOut.errors.map((value, i) => value && value / noiseAt(noise, heldOut.predicted[i]));
  const increasing = [...scores.keys()].sort((a, b) => scores[a] - scores[b]);
  const tail = ((rows.length + 1) * (1 - level)) / 2 + RANK_SLACK;
  const [lower, upper] = [increasing, increasing.toReversed()].map(
    (order) => scores[lastWithin(order, heldOut.weights, tail)],
  );
  return { level, rows: rows.length, lower, upper, noise };
}

/** The last row in an order up to which the weights sum to at most `limit`, or else the first. */
function lastWithin(order: readonly number[], weights: Float64Array, limit: number): number {
  let sum = 0;
  const beyond = order.findIndex((row) => (sum += weights[row]) > limit);
  return order[Math.max(0, beyond - 1)];
}
