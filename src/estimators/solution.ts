import type { Algorithm, Backend } from "../backends/backend.js";
import type { Clock } from "../backends/clock.js";
import type { Certificate } from "./fit-result.js";
import type { GapMeasure } from "./gap.js";
import type { Regression } from "./regression.js";

/** What a method is given. Everything is in standardized units. */
export interface Task {
  readonly regression: Regression;
  readonly measure: GapMeasure;
  /** Subgradients are chosen nearest to `center`, in the norm Σ (slope_k / spreads_k)². */
  readonly slopeNorm: { readonly center: Float64Array; readonly spreads: readonly number[] };
  readonly backend: Backend;
  readonly algorithm?: Algorithm;
  readonly clock: Clock;
  report(round: number, objective: number, bound: number, gap: number): void;
}

/** A feasible point of the dual, and its value: a lower bound on the total loss. Flows run between sites. */
export interface Proof extends Certificate {
  readonly bound: number;
}

/** What a method returns. */
export interface Solution {
  /** Each is an intercept followed by slopes. */
  readonly planes: readonly Float64Array[];
  readonly coefficients: Float64Array;
  readonly proof: Proof;
  readonly rounds: number;
}
