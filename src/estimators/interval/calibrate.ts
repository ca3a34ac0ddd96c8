// Takes a fit and a way to repeat it without some rows, and gives a prediction interval. It is cross-conformal (Vovk
// 2015), with each error divided by the noise at its prediction.
import { InputError } from "../../errors.js";
import { Random } from "../../numeric/random.js";
import { clamp, gather, indicesWhere, rescale, total } from "../../numeric/vectors.js";
import { option } from "../../schema/mentions.js";
import type { Observations } from "../problem/observations.js";
import { type Interval, noiseAt } from "../result/band.js";
import { fitNoiseCurve, type HeldOut } from "./noise-curve.js";

const FOLDS = 5;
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

/**
 * The interval that covers a share `level` of the errors on held-out rows, with equal shares on either side of it.
 * `fitted` are the values of the fit to all rows. Undefined if too few rows could be predicted.
 */
export async function calibrate(
  { y, weights }: Observations,
  { fitted, error }: { readonly fitted: readonly number[]; readonly error?: string },
  level: number,
  refit: Refit,
): Promise<Interval | undefined> {
  const scale = error === "multiplicative" ? Math.log : (value: number): number => value;
  const used = indicesWhere(y.length, (row) => weights[row] > 0);
  const ranks = new Random(SEED).permutation(used.length);
  const folds = Math.min(FOLDS, used.length, Math.ceil((FOLDS * TAIL_ROWS * 2) / (1 - level) / used.length));
  const predicted = new Float64Array(y.length).fill(NaN);
  for (let fold = 0; fold < folds; fold++) {
    const heldOut = used.filter((_, k) => ranks[k] % FOLDS === fold);
    const training = weights.slice();
    for (const row of heldOut) training[row] = 0;
    const values = await refit(training, fold, folds);
    if (!values) break;
    for (const row of heldOut) predicted[row] = scale(values[row]);
  }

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
