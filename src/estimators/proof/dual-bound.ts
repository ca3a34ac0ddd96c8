// Takes a nearly feasible point of Lim and Luo's dual (4), and gives a feasible one with its objective. By weak duality
// that is a lower bound on the loss. See "The certificate" in docs/internals/algorithm.md.
import { rescale } from "../../numeric/vectors.js";
import { Deviance } from "../problem/deviance.js";
import { type Regression, siteShares, sumBySite } from "../problem/regression.js";
import type { ShapedTerm } from "../problem/term.js";
import { type BoundProof, type Flows, NO_FLOWS, trivialProof } from "./certificate.js";
import { termViolation, totalVariation } from "./term-gains.js";

/** Linear terms need Zᵀt = 0, and other terms sums ≤ 0. Each holds when it is missed by at most this per observation. */
const BALANCE_TOLERANCE = 1e-10;
/**
 * The remaining violation is subtracted from the bound, at this many times 1 + the size of the standardized coefficient
 * or total variation.
 */
const COEFFICIENT_MARGIN = 2;

/** A lower bound with its dual point. Unless that point is feasible, the bound is only an estimate. */
export interface DualBound extends BoundProof {
  readonly isFeasible: boolean;
}

/** Multipliers t for which tᵀg ≤ cost holds for every g of the right shape. They may still stray out of their box. */
interface DualPoint {
  readonly multipliers: Float64Array;
  readonly cost: number;
  readonly coefficients: Float64Array;
}

/** The size of a fit's slope at a site, along an axis. */
export type Steepness = (site: number, axis: number) => number;

/**
 * Scales a dual point, in place, until t is within its bounds. Scaling keeps its other constraints, so its objective in
 * (4) is a lower bound.
 */
export function prove(
  { y, weights, linear, terms, loss }: Pick<Regression, "y" | "weights" | "linear" | "terms" | "loss">,
  { multipliers: t, cost, coefficients }: DualPoint,
): DualBound & { readonly shrink: number } {
  let shrink = 1;
  for (let i = 0; i < t.length; i++) {
    if (shrink * t[i] > weights[i] * loss.upper) shrink = (weights[i] * loss.upper) / t[i];
    if (shrink * t[i] < weights[i] * loss.lower) shrink = (weights[i] * loss.lower) / t[i];
  }
  let bound = -shrink * cost;
  for (let i = 0; i < t.length; i++) {
    t[i] *= shrink;
    bound += t[i] * y[i] - weights[i] * loss.conjugate(t[i] / weights[i], i);
  }
  let isFeasible = true;
  const uncharged = bound;
  const charge = (violation: number, size: number): void => {
    bound -= COEFFICIENT_MARGIN * (1 + size) * violation;
    isFeasible &&= violation <= BALANCE_TOLERANCE * t.length;
  };
  for (let k = 0; k < linear.width; k++) {
    let imbalance = 0;
    for (let i = 0; i < t.length; i++) imbalance += t[i] * linear.values[i * linear.width + k];
    charge(Math.abs(imbalance), Math.abs(coefficients[k]));
  }
  // A deviance's range may end at t = 0, so scaling cannot bring t within it.
  for (let i = 0; loss instanceof Deviance && i < t.length; i++) {
    const overshoot = loss.overshoot(t[i] / weights[i], i);
    if (overshoot > 0) charge(weights[i] * overshoot, Math.abs(loss.eta(loss.center?.[i] ?? 0, i)));
  }
  for (const term of terms) charge(termViolation(term, t), totalVariation(term, coefficients));
  const roundOff = loss instanceof Deviance && { roundOff: { charged: uncharged - bound, reach: loss.reach } };
  return { bound, multipliers: t, isFeasible, shrink, ...roundOff };
}

/** A fit that separates rows keeps growing, and the charge for an earlier proof's round-off must grow with it. */
export function recharged(proof: BoundProof, { loss }: Pick<Regression, "loss">): BoundProof {
  if (!proof.roundOff || !(loss instanceof Deviance)) return proof;
  const { reach } = loss;
  const charged = proof.roundOff.charged * Math.max(1, reach / proof.roundOff.reach);
  const bound = proof.bound + proof.roundOff.charged - charged;
  if (!(bound > 0)) return trivialProof(proof.multipliers.length, proof.flows && NO_FLOWS);
  return { ...proof, bound, roundOff: { charged, reach: Math.max(reach, proof.roundOff.reach) } };
}

/** A violation of a term's constraints that `prove` safely accepts, and that lowers the bound by at most `cost`. */
export function negligibleViolation(term: ShapedTerm, coefficients: Float64Array, cost: number): number {
  const affordable = cost / (COEFFICIENT_MARGIN * (1 + totalVariation(term, coefficients)));
  return Math.min(affordable, (BALANCE_TOLERANCE * term.z.length) / 2);
}

/**
 * An inexact solver's t does not quite match its flows, so t is recomputed: each site's total is its outflow less its
 * inflow, and the solver's t only tells how replicates share it. Under constant returns, a flow from a site to itself
 * stands for one to the origin, and has either sign.
 */
export function proveByFlows(
  regression: Regression,
  flows: Flows,
  point: Omit<DualPoint, "cost">,
  steepness: Steepness,
): DualBound {
  const { from, to, amount } = flows;
  const outflows = new Float64Array(regression.siteCount);
  for (let k = 0; k < amount.length; k++) {
    outflows[from[k]] += amount[k];
    if (to[k] !== from[k]) outflows[to[k]] -= amount[k];
  }
  const { shrink, ...attempt } = prove(regression, {
    ...point,
    multipliers: matchOutflows(regression, point.multipliers, outflows),
    cost: costOfFlows(regression, flows, steepness),
  });
  return { ...attempt, flows: { from, to, amount: rescale(amount, shrink) } };
}

/** The nearest multipliers whose total at each site is its net outflow. */
export function matchOutflows(regression: Regression, multipliers: Float64Array, outflows: Float64Array): Float64Array {
  const { site } = regression;
  const totals = sumBySite(regression, multipliers);
  const matched = siteShares(regression);
  for (let i = 0; i < site.length; i++)
    matched[i] = multipliers[i] + (outflows[site[i]] - totals[site[i]]) * matched[i];
  return matched;
}

/**
 * Block i costs the most that −ξᵀ Σ_j s_ij (X_j − X_i) can be over the allowed slopes ξ. Where they are unbounded, that
 * moment is zero up to round-off, and what is left is charged at the fit's own slope. So is the round-off of huge flows.
 */
function costOfFlows({ sites, shape }: Regression, { from, to, amount }: Flows, steepness: Steepness): number {
  const { width, values } = sites;
  const moments = new Float64Array(values.length);
  let cost = 0;
  for (let f = 0; f < amount.length; f++) {
    const source = from[f] * width;
    const target = to[f] * width;
    for (let k = 0; k < width; k++) {
      moments[source + k] += amount[f] * ((target === source ? 0 : values[target + k]) - values[source + k]);
    }
    cost += Number.EPSILON * Math.abs(amount[f]);
  }
  for (let site = 0, p = 0; p < moments.length; site++) {
    for (let k = 0; k < width; k++, p++) {
      const limit = Math.abs(moments[p] > 0 ? shape.lower[k] : shape.upper[k]);
      cost += Math.abs(moments[p]) * (limit < Infinity ? limit : steepness(site, k));
    }
  }
  return cost;
}
