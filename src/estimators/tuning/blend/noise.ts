import { clamp, dot, rescale, total } from "../../../numeric/vectors.js";
import type { Sample } from "../../problem/sample.js";
import { Loss } from "../../problem/pieces.js";

/** The noise counts as uneven if its trend is this many standard errors from none. */
const SIGNIFICANT = 4;
/** The standard deviation of the logistic distribution. */
const LOGISTIC_SPREAD = Math.PI / Math.sqrt(3);
const MAX_TREND = 1.5;
const NEWTON_STEPS = 10;

/**
 * Where the noise grows or shrinks with the fitted value, as it does among firms of all sizes, the sample with
 * weights that even it out. The model is: ln(mean size of a residual) is affine in a score of the value's rank.
 */
export function evenOutNoise(sample: Sample, residuals: Float64Array): Sample | undefined {
  const { y, weights } = sample;
  const count = y.length;
  const scores = new Float64Array(count);
  [...y.keys()]
    .sort((a, b) => y[a] - residuals[a] - (y[b] - residuals[b]))
    .forEach((row, rank) => (scores[row] = Math.log((rank + 0.5) / (count - rank - 0.5)) / LOGISTIC_SPREAD));

  // The given weights may have evened the noise out already.
  const sizes = residuals.map((residual, row) => Math.abs(residual) * Math.sqrt(weights[row]));
  let [trend, error] = [0, Infinity];
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const relative = sizes.map((size, row) => size * Math.exp(-trend * scores[row]));
    rescale(relative, count / total(relative));
    const pulls = relative.map((size, row) => (size - 1) * scores[row]);
    trend = clamp(
      trend +
        total(pulls) /
          dot(
            relative,
            scores.map((score) => score * score),
          ),
      -MAX_TREND,
      MAX_TREND,
    );
    error = Math.sqrt(dot(pulls, pulls)) / count;
  }
  if (!(Math.abs(trend) > SIGNIFICANT * error)) return undefined;
  const loss = new Loss(sample.pieces);
  const typical = total(sizes) / count;
  const evened = weights.map((weight, row) => weight / loss.ofSize(typical * Math.exp(trend * scores[row])));
  return { ...sample, weights: rescale(evened, count / total(evened)) };
}
