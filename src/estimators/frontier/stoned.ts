// Takes a least-squares fit, and gives its frontier and each row's efficiency score. This is the second stage of StoNED
// (Kuosmanen and Kortelainen 2012).
import { gather, indicesWhere, rescale, total } from "../../numeric/vectors.js";
import { option } from "../../schema/mentions.js";
import type { Observations } from "../problem/observations.js";
import { type Efficiency, type FrontierKind, usualFrontier } from "../result/efficiency.js";
import type { Fit } from "../result/summarized-fit.js";
import type { FitStatus } from "../result/summary.js";
import { byLikelihood, byMoments, HALF_NORMAL_MEAN, meanOf } from "./composite-error.js";
import { signedResidual, unitEfficiency } from "./scores.js";

const ESTIMATORS = { moments: byMoments, likelihood: byLikelihood };
/** Errors grow with size if their mean in the largest third of the rows is this multiple of that in the smallest. */
const GROWTH = { ratio: 2, standardErrors: 3 };

/** The parameters and scores, with warnings where the residuals do not suit the model. */
export function estimateEfficiency(
  data: Observations,
  fit: Fit<FitStatus>,
  method: Efficiency["method"],
  kind: FrontierKind = usualFrontier(fit.shape),
): { efficiency: Efficiency; warnings: string[] } {
  const { y, weights } = data;
  const used = indicesWhere(y.length, (i) => weights[i] > 0);
  const sample = {
    values: Float64Array.from(used, (i) => signedResidual(kind, fit, y[i], fit.fitted[i])),
    shares: rescale(gather(weights, used), 1 / total(weights)),
  };
  const center = meanOf(sample, (value) => value);
  const spread = Math.sqrt(meanOf(sample, (value) => (value - center) ** 2));
  sample.values = sample.values.map((value) => (value - center) / spread);

  const isSkewed = meanOf(sample, (value) => value ** 3) < 0;
  const shares = isSkewed ? ESTIMATORS[method](sample) : { sigmaU: 0, sigmaV: 1 };
  const [sigmaU, sigmaV] = [spread * shares.sigmaU, spread * shares.sigmaV];
  const parameters = { method, frontier: kind, sigmaU, sigmaV, mean: HALF_NORMAL_MEAN * sigmaU };
  const frontier = { ...fit, efficiency: parameters };
  const scores = fit.fitted.map((fitted, i) => unitEfficiency(frontier, y[i], fitted).score);

  const other = kind === "cost" ? "production" : "cost";
  const growth = errorGrowth(data, fit, used);
  const unscored = scores.filter((score) => score === null).length;
  const warnings = [
    growth !== undefined &&
      `the errors of the largest third of the rows are ${Number(growth.toPrecision(2))} times those of the smallest, ` +
        `so the scores rank size rather than efficiency; fit with ${option("error", "multiplicative")}`,
    !isSkewed &&
      `the residuals are skewed the wrong way for a ${kind} frontier, so they show no inefficiency; ` +
        `if y is ${other === "cost" ? "a cost" : "an output"}, pass ${option("frontier", other)}`,
    shares.sigmaV === 0 &&
      "the residuals are more skewed than half-normal inefficiency allows, so none of them is put down to noise" +
        (growth === undefined ? "; look for outliers" : ""),
    unscored > 0 && `the frontier is not above zero at ${unscored} of ${y.length} rows, which therefore have no score`,
  ];
  return {
    efficiency: { ...parameters, scores },
    warnings: [...fit.warnings, ...warnings.filter((warning) => warning !== false)],
  };
}

/** How many times larger the errors of large units are than those of small ones, if a multiplicative error is called for. */
function errorGrowth({ names, y, weights }: Observations, fit: Fit<FitStatus>, used: Int32Array): number | undefined {
  const isLogged = names.encodings?.some(({ column, kind }) => column === names.y && kind === "log");
  if (fit.error === "multiplicative" || isLogged || y.some((value) => value <= 0)) return undefined;
  const bySize = used.toSorted((a, b) => fit.fitted[a] - fit.fitted[b]);
  const third = Math.floor(bySize.length / 3);
  const [small, large] = [bySize.subarray(0, third), bySize.subarray(bySize.length - third)].map((rows) => ({
    size: total(gather(fit.fitted, rows)),
    error:
      total(Float64Array.from(rows, (i) => weights[i] * Math.abs(fit.residuals[i]))) / total(gather(weights, rows)),
  }));
  const ratio = large.error / small.error;
  // The logarithm of a mean of n absolute errors has a standard error of at most about 1 / √n.
  const isClear = ratio > GROWTH.ratio && Math.log(ratio) > GROWTH.standardErrors * Math.sqrt(2 / third);
  return isClear && large.size > GROWTH.ratio * small.size && ratio < Infinity ? ratio : undefined;
}
