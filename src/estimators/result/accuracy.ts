import * as t from "io-ts";
import { finite } from "../../schema/codecs.js";
import { optional, record } from "../../schema/record.js";

export const FIT_ACCURACY = record({
  /** The root mean squared error. */
  rmse: finite,
  /** The mean absolute error. */
  mae: finite,
  /** The share of y's variance that is explained. Absent where y is constant. */
  r2: optional(finite),
});

/** The errors of a fit in familiar terms: weighted, and on the scale of its loss. */
export interface Accuracy extends t.TypeOf<typeof FIT_ACCURACY> {}

/** Undefined if the errors are too large for a number. Rows of weight 0 may hold anything. */
export function accuracyOf(
  y: ArrayLike<number>,
  predicted: ArrayLike<number>,
  weights: ArrayLike<number>,
  error?: string,
): Accuracy | undefined {
  const scale = error === "multiplicative" ? Math.log : (value: number): number => value;
  let [weight, mean, variation, squares, sizes] = [0, 0, 0, 0, 0];
  for (let i = 0; i < y.length; i++) {
    if (weights[i] === 0) continue;
    const observed = scale(y[i]);
    const residual = observed - scale(predicted[i]);
    squares += weights[i] * residual * residual;
    sizes += weights[i] * Math.abs(residual);
    // Welford's update, which keeps the variation of a constant y at exactly 0.
    const step = observed - mean;
    weight += weights[i];
    mean += step * (weights[i] / weight);
    variation += weights[i] * step * (observed - mean);
  }
  const [rmse, r2] = [Math.sqrt(squares / weight), 1 - squares / variation];
  return Number.isFinite(rmse) ? { rmse, mae: sizes / weight, ...(Number.isFinite(r2) && { r2 }) } : undefined;
}
