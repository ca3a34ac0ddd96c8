import { gather, indicesWhere, rescale, total } from "../../numeric/vectors.js";
import type { Observations } from "../problem/observations.js";
import type { Fit } from "../result/summarized-fit.js";
import type { FitStatus } from "../result/summary.js";
import { byLikelihood, byMoments, HALF_NORMAL_MEAN, meanOf } from "./composite-error.js";
import type { Efficiency } from "../result/efficiency.js";
import { standingOf, surplus } from "./standing.js";

const ESTIMATORS = { moments: byMoments, likelihood: byLikelihood };

/** The second stage of StoNED: reads inefficiency from the skew of a least-squares fit's residuals. */
export function estimateEfficiency(
  { y, weights }: Observations,
  fit: Fit<FitStatus>,
  method: Efficiency["method"],
): { efficiency: Efficiency; warnings: string[] } {
  const used = indicesWhere(y.length, (i) => weights[i] > 0);
  const sample = {
    values: Float64Array.from(used, (i) => surplus(fit, y[i], fit.fitted[i])),
    shares: rescale(gather(weights, used), 1 / total(weights)),
  };
  const center = meanOf(sample, (value) => value);
  const spread = Math.sqrt(meanOf(sample, (value) => (value - center) ** 2));
  sample.values = sample.values.map((value) => (value - center) / spread);

  const isSkewed = meanOf(sample, (value) => value ** 3) < 0;
  const shares = isSkewed ? ESTIMATORS[method](sample) : { sigmaU: 0, sigmaV: 1 };
  const [sigmaU, sigmaV] = [spread * shares.sigmaU, spread * shares.sigmaV];
  const parameters = { method, sigmaU, sigmaV, mean: HALF_NORMAL_MEAN * sigmaU };
  const frontier = { ...fit, efficiency: parameters };
  const scores = fit.fitted.map((fitted, i) => standingOf(frontier, y[i], fitted).score);

  const kind = fit.shape === "concave" ? "production" : "cost";
  const unscored = scores.filter((score) => score === null).length;
  const warnings = [
    !isSkewed &&
      `the residuals are skewed the wrong way for a ${kind} frontier, which a ${fit.shape} fit is, so they show no ` +
        "inefficiency",
    shares.sigmaV === 0 &&
      "the residuals are more skewed than half-normal inefficiency allows, so none of them is put down to noise; " +
        "look for outliers",
    unscored > 0 && `the frontier is not above zero at ${unscored} of ${y.length} rows, which therefore have no score`,
  ];
  return {
    efficiency: { ...parameters, scores },
    warnings: [...fit.warnings, ...warnings.filter((warning) => warning !== false)],
  };
}
