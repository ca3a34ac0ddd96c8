// Takes a sample and held-out residuals, and gives inverse-noise weights if a test finds heteroscedasticity. The noise
// is a log-linear function of the fitted value's rank, fitted by Newton's method.
import { clamp, dot, rescale, total } from "../../../numeric/vectors.js";
import type { Sample } from "../../problem/sample.js";
import { Loss } from "../../problem/pieces.js";

/** The noise counts as heteroscedastic if its trend is this many standard errors from none. */
const CRITICAL_Z = 4;
/** The standard deviation of the logistic distribution. */
const LOGISTIC_SPREAD = Math.PI / Math.sqrt(3);
const MAX_TREND = 1.5;
const NEWTON_STEPS = 10;

/**
 * Where the noise grows or shrinks with the fitted value, as it does among firms of all sizes, returns the sample
 * with inverse-noise weights. It models ln(mean absolute residual) as affine in the logit of the fitted value's rank.
 */
export function weightByNoise(sample: Sample, residuals: Float64Array): Sample | undefined {
  const { y, weights } = sample;
  const count = y.length;
  const scores = new Float64Array(count);
  [...y.keys()]
    .sort((a, b) => y[a] - residuals[a] - (y[b] - residuals[b]))
    .forEach((row, rank) => (scores[row] = Math.log((rank + 0.5) / (count - rank - 0.5)) / LOGISTIC_SPREAD));

  // The given weights may have allowed for it already.
  const sizes = residuals.map((residual, row) => Math.abs(residual) * Math.sqrt(weights[row]));
  const squaredScores = scores.map((score) => score * score);
  let [trend, error] = [0, Infinity];
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const relative = sizes.map((size, row) => size * Math.exp(-trend * scores[row]));
    rescale(relative, count / total(relative));
    const gradients = relative.map((size, row) => (size - 1) * scores[row]);
    trend = clamp(trend + total(gradients) / dot(relative, squaredScores), -MAX_TREND, MAX_TREND);
    error = Math.sqrt(dot(gradients, gradients)) / count;
  }
  if (!(Math.abs(trend) > CRITICAL_Z * error)) return undefined;
  const loss = new Loss(sample.pieces);
  const typical = total(sizes) / count;
  const reweighted = weights.map((weight, row) => weight / loss.ofSize(typical * Math.exp(trend * scores[row])));
  return { ...sample, weights: rescale(reweighted, count / total(reweighted)) };
}
