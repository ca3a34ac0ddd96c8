// The logistic and Poisson losses, restated from their definitions. It shares no code with the estimators.
import type { EstimatorOptions } from "../../estimators/options.js";
import { VerificationError } from "../claims.js";

/** A loss of the mean μ, whose shape holds for η = link(μ). */
export interface ReferenceDeviance {
  /** Responses and means lie between 0 and this. */
  readonly most: number;
  mean(eta: number): number;
  variance(mean: number): number;
  value(y: number, mean: number): number;
  /** A response within the range, from any number. Most are at an end, so that rows are often separated. */
  responseFrom(value: number): number;
  /** The least over η of value(y, mean(η)) + 2 (y − dualMean) η. */
  least(y: number, dualMean: number): number;
}

/** a ln(a / b), which is 0 where a is. */
const divergence = (a: number, b: number): number =>
  a > 0 ? a * (Math.log(a) - Math.log(Math.max(b, Number.MIN_VALUE))) : 0;
const negativeEntropy = (p: number): number => divergence(p, 1) + divergence(1 - p, 1);

const BINOMIAL: ReferenceDeviance = {
  most: 1,
  mean: (eta) => (eta > 0 ? 1 / (1 + Math.exp(-eta)) : Math.exp(eta) / (1 + Math.exp(eta))),
  variance: (mean) => mean * (1 - mean),
  value: (y, mean) => 2 * (divergence(y, mean) + divergence(1 - y, Math.max(1 - mean, Number.EPSILON / 4))),
  responseFrom: (value) => Math.min(1, Math.max(0, 0.5 + value)),
  least: (y, dualMean) => 2 * (negativeEntropy(y) - negativeEntropy(dualMean)),
};

const POISSON: ReferenceDeviance = {
  most: Infinity,
  mean: Math.exp,
  variance: (mean) => mean,
  value: (y, mean) => 2 * (divergence(y, mean) - y + mean),
  responseFrom: (value) => Math.max(0, Math.round(value)),
  least: (y, dualMean) => 2 * (divergence(y, 1) - y - divergence(dualMean, 1) + dualMean),
};

/** Undefined for a loss of the residual. */
export function devianceOf({ loss }: Pick<EstimatorOptions, "loss">): ReferenceDeviance | undefined {
  return loss === "logistic" ? BINOMIAL : loss === "poisson" ? POISSON : undefined;
}

/** A fitted function, which under a deviance must also give η. */
export interface Predictor {
  predict(point: readonly number[], linear: readonly number[]): number;
  predictLink?(point: readonly number[], linear: readonly number[]): number;
}

/** The function that has the shape. A mean may round to an end of its range, so η cannot be read from it. */
export function shapedPart(f: Predictor, deviance: ReferenceDeviance | undefined): Predictor["predict"] {
  if (!deviance) return f.predict.bind(f);
  if (!f.predictLink) throw new VerificationError("the loss has a link, but the estimate has no method `predictLink`");
  return f.predictLink.bind(f);
}
