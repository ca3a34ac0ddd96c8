import * as t from "io-ts";
import { InputError } from "../../errors.js";
import { finite, numbers } from "../../schema/codecs.js";
import { option } from "../../schema/mentions.js";
import { optional, record } from "../../schema/record.js";
import type { FunctionData } from "../function/function-data.js";
import { EFFICIENCY_OPTIONS } from "../options.js";

export const EFFICIENCY = record({
  /** How the two scales were estimated. */
  method: EFFICIENCY_OPTIONS.props.efficiency,
  /** If absent, a concave fit has a production frontier and a convex one a cost frontier. */
  frontier: optional(EFFICIENCY_OPTIONS.props.frontier),
  /** The scale σᵤ of the half-normal inefficiency. */
  sigmaU: finite,
  /** The standard deviation σᵥ of the noise. */
  sigmaV: finite,
  /** The mean inefficiency, σᵤ √(2/π). The frontier lies this far beyond the fit. */
  mean: finite,
  /** For each row, from 0 to 1 on the frontier. Null where the frontier is not above zero. */
  scores: t.readonlyArray(t.union([finite, t.null], finite.name), numbers.name),
});

/** How far the rows fall short of a frontier: in the units of y, or in logarithms under a multiplicative error. */
export interface Efficiency extends t.TypeOf<typeof EFFICIENCY> {}

/** What the frontier needs of a fit. Without an `efficiency` there is none. */
export interface WithEfficiency extends Pick<FunctionData, "names" | "shape" | "error"> {
  readonly efficiency?: Omit<Efficiency, "scores">;
}

export type FrontierKind = NonNullable<Efficiency["frontier"]>;

export function usualFrontier(shape: FunctionData["shape"]): FrontierKind {
  return shape === "concave" ? "production" : "cost";
}

export function frontierKind({ shape, efficiency }: WithEfficiency): FrontierKind {
  return efficiency?.frontier ?? usualFrontier(shape);
}

/** +1 if the frontier lies above the rows, and −1 if below. */
export const frontierSide = (kind: FrontierKind): number => (kind === "production" ? 1 : -1);

/** The frontier where the fit has a given value: above it for production, and below it for cost. */
export function toFrontier(fit: WithEfficiency, fitted: number): number {
  const shift = frontierSide(frontierKind(fit)) * efficiencyOf(fit).mean;
  return fit.error === "multiplicative" ? fitted * Math.exp(shift) : fitted + shift;
}

export function efficiencyOf({ efficiency }: WithEfficiency): NonNullable<WithEfficiency["efficiency"]> {
  if (!efficiency) throw new InputError(`this fit has no frontier; fit it with ${option("efficiency")}`);
  return efficiency;
}
