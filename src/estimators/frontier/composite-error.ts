// Takes standardized residuals, and gives the scales of normal noise v and half-normal inefficiency u, by moments or by
// pseudolikelihood (Kuosmanen and Kortelainen 2012).
import { total } from "../../numeric/vectors.js";
import { logSurvival, meanExcess } from "./normal.js";

/** The mean, variance and third central moment of a half-normal variable of scale 1. */
export const HALF_NORMAL_MEAN = Math.sqrt(2 / Math.PI);
const HALF_NORMAL_VARIANCE = 1 - 2 / Math.PI;
const HALF_NORMAL_THIRD = HALF_NORMAL_MEAN * (4 / Math.PI - 1);
/** The likelihood need not have one peak, so it is scanned at this many ratios, and then again around the best. */
const SCAN = { points: 16, passes: 8 };

export interface Deviations {
  readonly sigmaU: number;
  readonly sigmaV: number;
}

/** Residuals with mean 0 and variance 1, signed so that inefficiency lowers them, and weights that sum to 1. */
export interface WeightedResiduals {
  readonly values: Float64Array;
  readonly shares: Float64Array;
}

export function meanOf({ values, shares }: WeightedResiduals, term: (value: number) => number): number {
  return total(values.map((value, i) => shares[i] * term(value)));
}

/** The third moment gives σᵤ, and what that leaves of the variance, if anything, is noise. */
export function byMoments(sample: WeightedResiduals): Deviations {
  const sigmaU = Math.cbrt(-meanOf(sample, (value) => value ** 3) / HALF_NORMAL_THIRD);
  const noise = 1 - HALF_NORMAL_VARIANCE * sigmaU ** 2;
  return { sigmaU, sigmaV: Math.sqrt(Math.max(0, noise)) };
}

/** Maximizes the skew-normal likelihood over σᵤ / σᵥ, with the mean and variance held at the sample's. */
export function byLikelihood(sample: WeightedResiduals): Deviations {
  let [low, high, best] = [0, Math.PI / 2, 0];
  for (let pass = 0; pass < SCAN.passes; pass++) {
    const step = (high - low) / SCAN.points;
    const angles = Array.from({ length: SCAN.points + 1 }, (_, k) => (k < SCAN.points ? low + k * step : high));
    const heights = angles.map((angle) => logLikelihood(sample, angle));
    best = angles[heights.lastIndexOf(Math.max(...heights))];
    [low, high] = [Math.max(0, best - step), Math.min(Math.PI / 2, best + step)];
  }
  return ofAngle(best);
}

/** E[u | v − u = distance], the formula of Jondrow, Lovell, Materov and Schmidt. */
export function expectedInefficiency({ sigmaU, sigmaV }: Deviations, distance: number): number {
  if (sigmaU === 0) return 0;
  if (sigmaV === 0) return Math.max(0, -distance);
  const sigma = Math.hypot(sigmaU, sigmaV);
  return ((sigmaU * sigmaV) / sigma) * meanExcess((distance * sigmaU) / (sigmaV * sigma));
}

/** The deviations with variance 1 whose ratio is the tangent of an angle. A right angle leaves no noise. */
function ofAngle(angle: number): Deviations {
  const [u, v] = [Math.sin(angle), angle < Math.PI / 2 ? Math.cos(angle) : 0];
  const size = Math.sqrt(HALF_NORMAL_VARIANCE * u * u + v * v);
  return { sigmaU: u / size, sigmaV: v / size };
}

function logLikelihood(sample: WeightedResiduals, angle: number): number {
  const { sigmaU, sigmaV } = ofAngle(angle);
  const sigma = Math.hypot(sigmaU, sigmaV);
  return meanOf(sample, (value) => {
    const distance = (value - HALF_NORMAL_MEAN * sigmaU) / sigma;
    return logSurvival(distance * Math.tan(angle)) - (distance * distance) / 2 - Math.log(sigma);
  });
}
