// The logistic and Poisson losses, restated from their definitions. It shares no code with the estimators.
import type { EstimatorOptions } from "../../estimators/options.js";

/** A loss of the mean μ, whose shape holds for η = link(μ). */
export interface ReferenceDeviance {
  /** Responses and means lie between 0 and this. */
  readonly most: number;
  mean(eta: number): number;
  variance(mean: number): number;
  value(y: number, mean: number): number;
  /** The least over η of value(y, mean(η)) + 2 (y − dualMean) η. */
  least(y: number, dualMean: number): number;
}

/** a ln(a / b), which is 0 where a is. */
const divergence = (a: number, b: number): number => (a > 0 ? a * Math.log(a / b) : 0);
const negativeEntropy = (p: number): number => divergence(p, 1) + divergence(1 - p, 1);

const BINOMIAL: ReferenceDeviance = {
  most: 1,
  mean: (eta) => (eta > 0 ? 1 / (1 + Math.exp(-eta)) : Math.exp(eta) / (1 + Math.exp(eta))),
  variance: (mean) => mean * (1 - mean),
  value: (y, mean) => 2 * (divergence(y, mean) + divergence(1 - y, 1 - mean)),
  least: (y, dualMean) => 2 * (negativeEntropy(y) - negativeEntropy(dualMean)),
};

const POISSON: ReferenceDeviance = {
  most: Infinity,
  mean: Math.exp,
  variance: (mean) => mean,
  value: (y, mean) => 2 * (divergence(y, mean) - y + mean),
  least: (y, dualMean) => 2 * (divergence(y, 1) - y - divergence(dualMean, 1) + dualMean),
};

/** Undefined for a loss of the residual. */
export function devianceOf({ loss }: Pick<EstimatorOptions, "loss">): ReferenceDeviance | undefined {
  return loss === "logistic" ? BINOMIAL : loss === "poisson" ? POISSON : undefined;
}
