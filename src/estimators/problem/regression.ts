import { type Matrix, rowTimes } from "../../numeric/dense.js";
import { addMultiple, total } from "../../numeric/vectors.js";
import type { Loss } from "./pieces.js";
import type { Shape } from "./shape.js";
import { type ShapedTerm, subtractTerms } from "./term.js";

/** A fit that is closer to the data than this share of y's scale interpolates it. */
export const INTERPOLATION = 1e-4;
/** Storing or computing a value of y may change it by this share of its size. */
export const RESPONSE_ROUND_OFF = 4 * Number.EPSILON;

/**
 * What the exact methods solve: min Σ weights_i · loss(y_i − g[site_i] − linear_iᵀβ − Σ_k h_k(z_ik)), over g of the given
 * shape and each h_k of its own. A fit's coefficients are β, and then each term's heights.
 */
export interface Regression {
  /** The distinct points of x, which the code calls sites. */
  readonly sites: Matrix;
  readonly siteCount: number;
  /** The site of each observation. The observations are sorted by it. */
  readonly site: Int32Array;
  /** Under constant returns, each observation's x, and so its fitted value, may be a multiple of its site's. */
  readonly multiples?: Float64Array;
  readonly y: Float64Array;
  /** All above zero. */
  readonly weights: Float64Array;
  readonly linear: Matrix;
  readonly terms: readonly ShapedTerm[];
  readonly loss: Loss;
  readonly shape: Shape;
}

export function coefficientCount({ linear, terms }: Pick<Regression, "linear" | "terms">): number {
  return terms.reduce((count, { levels }) => count + levels.length, linear.width);
}

export function residualsOf(
  { y, site, multiples, linear, terms }: Regression,
  heights: Float64Array,
  coefficients: ArrayLike<number>,
): Float64Array {
  const residuals = new Float64Array(y.length);
  for (let i = 0; i < y.length; i++) {
    residuals[i] = y[i] - (multiples ? multiples[i] : 1) * heights[site[i]] - rowTimes(linear, i, coefficients);
  }
  return subtractTerms(residuals, terms, coefficients);
}

/** The multiplier of each observation, from a master's variables, which come piece by piece. */
export function sumOverPieces(values: Float64Array, count: number): Float64Array {
  const multipliers = new Float64Array(count);
  for (let first = 0; first < values.length; first += count) addMultiple(multipliers, 1, values.subarray(first));
  return multipliers;
}

export function totalLoss({ weights, loss }: Pick<Regression, "weights" | "loss">, residuals: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < residuals.length; i++) sum += weights[i] * loss.value(residuals[i], i);
  return sum;
}

/** The weighted mean loss, as `objective` reports it. */
export function meanLoss(rows: Pick<Regression, "weights" | "loss">, residuals: Float64Array): number {
  return totalLoss(rows, residuals) / total(rows.weights);
}

/** Sums a value of each observation by site, each times its multiple of the site. */
export function sumBySite({ site, siteCount, multiples }: Regression, values: ArrayLike<number>): Float64Array {
  const sums = new Float64Array(siteCount);
  for (let i = 0; i < site.length; i++) sums[site[i]] += (multiples ? multiples[i] : 1) * values[i];
  return sums;
}

/** Each observation's share in the weighted least-squares height of its site. */
export function siteShares(regression: Regression): Float64Array {
  const { weights, site, multiples } = regression;
  const shares = multiples ? weights.map((weight, i) => weight * multiples[i]) : weights.slice();
  const totals = sumBySite(regression, shares);
  for (let i = 0; i < shares.length; i++) shares[i] /= totals[site[i]];
  return shares;
}

/** The weighted mean response at each site. */
export function meanResponses(regression: Regression): Float64Array {
  const { y, site, siteCount } = regression;
  const shares = siteShares(regression);
  const means = new Float64Array(siteCount);
  for (let i = 0; i < y.length; i++) means[site[i]] += shares[i] * y[i];
  return means;
}
