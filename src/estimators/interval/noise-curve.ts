// Takes held-out predictions and their errors, and gives the mean size of an error as a piecewise-linear function of
// the prediction. It maximizes a robust Laplace likelihood, with a penalty for each knot.
import { clamp, dot, filled, total } from "../../numeric/vectors.js";
import { type NoiseCurve, noiseAt } from "../result/band.js";

/** The numbers of knots that are tried. One is even noise, and two are noise that is affine in the prediction. */
const KNOT_COUNTS = [1, 2, 3, 5];
const ROWS_PER_KNOT = 10;
/** A further knot must raise the log-likelihood by this much. */
const KNOT_PENALTY = 2;
/** An error counts as at most this multiple of the noise, so that a few outliers do not shape the curve. */
const CLIP = 4;
/** An error counts as at least this share of the mean one, so that the noise stays above zero. */
const FLOOR = 1e-6;
const STEPS = 60;

/** Held-out predictions with their errors, and weights whose mean is 1. */
export interface HeldOut {
  readonly predicted: Float64Array;
  readonly errors: Float64Array;
  readonly weights: Float64Array;
}

/** The mean size of an error as a piecewise-linear function of the prediction, with as few knots as the errors allow. */
export function fitNoiseCurve({ predicted, errors, weights }: HeldOut): NoiseCurve {
  const count = errors.length;
  const mean = dot(errors.map(Math.abs), weights) / count;
  if (mean === 0) return { knots: [0], sizes: [0] };
  const rows = { predicted, weights, errors: errors.map((error) => Math.max(Math.abs(error), FLOOR * mean)) };
  const sorted = predicted.toSorted();
  const curves = KNOT_COUNTS.filter((size) => size === 1 || size * ROWS_PER_KNOT <= count).map((size) => {
    const ranks = Array.from({ length: size }, (_, k) => Math.round((k * (count - 1)) / Math.max(1, size - 1)));
    return fitSizes(rows, [...new Set(ranks.map((rank) => sorted[rank]))], mean);
  });
  const costs = curves.map((curve) => KNOT_PENALTY * curve.knots.length - logLikelihood(rows, curve));
  return curves[costs.indexOf(Math.min(...costs))];
}

/** Maximizes the likelihood by multiplicative updates, which keep each size above zero. */
function fitSizes({ predicted, errors, weights }: HeldOut, knots: number[], start: number): NoiseCurve {
  const hats = knots.map((_, knot) => {
    const hat = { knots, sizes: knots.map((_, k) => Number(k === knot)) };
    return predicted.map((value) => noiseAt(hat, value));
  });
  let sizes = filled(knots.length, start);
  for (let step = 0; step < STEPS; step++) {
    const curve = { knots, sizes: [...sizes] };
    const noise = predicted.map((value) => noiseAt(curve, value));
    const precisions = weights.map((weight, i) => weight / noise[i]);
    const excesses = precisions.map((precision, i) => precision * clamp(errors[i] / noise[i], 0, CLIP));
    sizes = sizes.map((size, k) => (size * dot(hats[k], excesses)) / dot(hats[k], precisions));
  }
  return { knots, sizes: [...sizes] };
}

/** Of a Laplace distribution with a power tail beyond the clip. */
function logLikelihood({ predicted, errors, weights }: HeldOut, curve: NoiseCurve): number {
  const terms = predicted.map((value, i) => {
    const noise = noiseAt(curve, value);
    const ratio = errors[i] / noise;
    return weights[i] * (Math.log(noise) + (ratio < CLIP ? ratio : CLIP * (1 + Math.log(ratio / CLIP))));
  });
  return -total(terms);
}
