// The two exponential families, each with its canonical link. A fit has its shape in η, the link of the mean μ.
import type * as t from "io-ts";
import { keyOf } from "../../schema/codecs.js";

/** A family of responses. Deviances are halved here, so that the derivative in η is μ − y. */
export interface Family {
  /** A response lies between 0 and this. */
  readonly most: number;
  link(mean: number): number;
  mean(eta: number): number;
  /** y − μ, with all its digits where μ is near an end of its range. */
  error(y: number, eta: number): number;
  /** The derivative of μ in η. */
  variance(eta: number): number;
  deviance(y: number, eta: number): number;
  /** The least of deviance(y, η) + (y − mean) η over all η. */
  dual(y: number, mean: number): number;
}

const logistic = (eta: number): number => 1 / (1 + Math.exp(-eta));
const timesLog = (value: number): number => (value > 0 ? value * Math.log(value) : 0);
const entropy = (share: number): number => -timesLog(share) - timesLog(1 - share);

const BINOMIAL: Family = {
  most: 1,
  link: (mean) => Math.log(mean / (1 - mean)),
  mean: logistic,
  error: (y, eta) => (eta > 0 ? y - 1 + logistic(-eta) : y - logistic(eta)),
  variance(eta) {
    const smaller = logistic(-Math.abs(eta));
    return smaller * (1 - smaller);
  },
  deviance: (y, eta) =>
    Math.max(
      0,
      Math.log1p(Math.exp(-Math.abs(eta))) + (eta > 0 ? 1 - y : -y) * eta - (y > 0 && y < 1 ? entropy(y) : 0),
    ),
  dual: (y, mean) => entropy(mean) - (y > 0 && y < 1 ? entropy(y) : 0),
};

// Large counts would cancel in the textbook formulas, so these are written in the ratio of the mean to y.
const POISSON: Family = {
  most: Infinity,
  link: Math.log,
  mean: Math.exp,
  error: (y, eta) => y - Math.exp(eta),
  variance: Math.exp,
  deviance(y, eta) {
    if (y === 0) return Math.exp(eta);
    const excess = eta - Math.log(y);
    return y * (Math.expm1(excess) - excess);
  },
  dual(y, mean) {
    if (y === 0) return mean - timesLog(mean);
    return (mean - y) * (1 - Math.log(y)) - (mean > 0 ? mean * Math.log(mean / y) : 0);
  },
};

export const FAMILIES = { logit: BINOMIAL, log: POISSON };

export const LINK = keyOf(FAMILIES);

export type Link = t.TypeOf<typeof LINK>;
