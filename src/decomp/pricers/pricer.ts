import type { Bounds } from "../../model/implied-bounds.js";
import { dot } from "../../numeric/vectors.js";
import type { PricingRequest } from "../blocks/block.js";
import type { ReducedCosts } from "../blocks/reduced-costs.js";

/** Values of the objective this close, as a share of their size, count as equal. */
const TIE = 1e-10;
/** A point this near to its bound goes to no further pricer. Closing that gap can take hours, as in a subset sum. */
const NEARLY_BEST = 1e-5;

/** A linear function to minimize over the points of a block that lie in a box. */
export interface Subtask extends Pick<PricingRequest, "target" | "asProof" | "clock"> {
  readonly objective: ReducedCosts;
  readonly box: Bounds;
}

/** A point need not be the best one, but none is below `least`. */
export type Minimum =
  | { readonly kind: "point"; readonly values: Float64Array; readonly least: number; readonly duals?: Float64Array }
  | { readonly kind: "ray"; readonly values: Float64Array }
  | { readonly kind: "infeasible" | "unknown" };

export type Pricer = (subtask: Subtask) => Minimum | Promise<Minimum>;

/** One that answers in microseconds, and never with a ray. */
export type QuickPricer = (subtask: Subtask) => Minimum;

/** Asks the pricers, the cheapest first, until one has the best point or settles whether any is below the target. */
export function inTurn(pricers: readonly Pricer[]): Pricer {
  return async (subtask) => {
    const { objective, target } = subtask;
    let best: { values: Float64Array; value: number } | undefined;
    let least = -Infinity;
    for (const pricer of pricers) {
      const minimum = await pricer(subtask);
      if (minimum.kind === "unknown") continue;
      if (minimum.kind !== "point") return minimum;
      const value = dot(objective.reducedCosts, minimum.values);
      if (!best || value < best.value) best = { values: minimum.values, value };
      least = Math.min(best.value, Math.max(least, minimum.least));
      const isOutOfReach = target > -Infinity && !isBelow(least, target);
      const isNearlyBest = best.value - least <= NEARLY_BEST * (1 + Math.abs(best.value));
      if (isNearlyBest || isBelow(best.value, target) || isOutOfReach) break;
    }
    return best ? { kind: "point", values: best.values, least } : { kind: "unknown" };
  };
}

export function isBelow(value: number, limit: number): boolean {
  return value < loosened(limit);
}

/** What is below this is below the limit by more than round-off. */
export function loosened(limit: number): number {
  return Number.isFinite(limit) ? limit - TIE * (1 + Math.abs(limit)) : limit;
}
