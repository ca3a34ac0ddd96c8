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
  /** Under the logistic or Poisson loss: the share of a constant's deviance that the fit removes. */
  explained: optional(finite),
  /** Under the logistic loss: the area under the ROC curve. Absent unless both outcomes occur. */
  auc: optional(finite),
  /** Under the logistic loss: the share of outcomes that a threshold of one half gets wrong. */
  misclassified: optional(finite),
  /** Under the Poisson loss: the mean of (y − μ)² / μ. Well above 1, the counts vary more than Poisson counts do. */
  dispersion: optional(finite),
});

/** The errors of a fit in familiar terms: weighted, and on the scale of its loss, or of the means if that is a deviance. */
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
