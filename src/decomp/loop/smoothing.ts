import { dot } from "../../numeric/vectors.js";
import type { Stabilization } from "./roles.js";

/** It is a misprice when fewer than this share of the columns found improve the master. */
const MISPRICE_SHARE = 0.1;
const FIRST_WEIGHT = 0.5;
const LARGEST_WEIGHT = 0.99;
const STEP = 0.1;
const MOST_CAUTIOUS = 0.8;

/** Wentges's smoothing: price at weight × center + (1 − weight) × duals, and at the duals if that misses. */
export function smoothing(weight: number): Stabilization {
  return {
    mispriceShare: MISPRICE_SHARE,
    *pricingPoints(duals, center) {
      if (center) yield between(center, duals, weight);
      yield duals;
    },
  };
}

/**
 * Smoothing for pricers that give no subgradient. After a round that finds no better center, the weight moves halfway to
 * 1. After any other it falls back toward `least`.
 */
export function cautiousSmoothing(least: number): Stabilization {
  let weight = least;
  let lastCenter: Float64Array | undefined;
  return {
    mispriceShare: MISPRICE_SHARE,
    pricingPoints(duals, center) {
      weight = center === lastCenter ? Math.min(MOST_CAUTIOUS, (1 + weight) / 2) : Math.max(least, weight - STEP);
      lastCenter = center;
      return smoothing(weight).pricingPoints(duals, center);
    },
  };
}

/**
 * Smoothing that sets its own weight (Pessoa, Sadykov, Uchoa and Vanderbeck, 2018). If the bound still rises from the
 * priced point toward the master's duals, the next step is longer, and otherwise shorter. Each misprice doubles the step.
 */
export function selfAdjustingSmoothing(): Stabilization {
  let weight = FIRST_WEIGHT;
  /** From the center to the master's duals, until the round's first pricing. */
  let direction: Float64Array | undefined;
  return {
    *pricingPoints(duals, center) {
      direction = center && duals.map((dual, row) => dual - center[row]);
      for (let step = 1 - weight; center && step < 1; step *= 2) yield between(center, duals, 1 - step);
      yield duals;
    },
    observe(subgradient) {
      if (direction && subgradient) {
        const rises = dot(subgradient, direction) > 0;
        weight = rises ? Math.max(0, weight - STEP) : Math.min(LARGEST_WEIGHT, weight + STEP * (1 - weight));
      }
      direction = undefined;
    },
  };
}

function between(center: Float64Array, duals: Float64Array, weight: number): Float64Array {
  const point = new Float64Array(duals.length);
  for (let row = 0; row < point.length; row++) point[row] = weight * center[row] + (1 - weight) * duals[row];
  return point;
}
