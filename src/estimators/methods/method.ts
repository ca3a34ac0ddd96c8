import type { Algorithm, Backend } from "../../backends/backend.js";
import type { Clock } from "../../numeric/clock.js";
import type { MaxAffine } from "../problem/max-affine.js";
import type { Regression } from "../problem/regression.js";
import type { Sample } from "../problem/sample.js";
import { NO_FLOWS, type BoundProof, trivialProof } from "../proof/certificate.js";
import type { GapMeasure } from "../proof/gap.js";

/** What a method is given. Everything is in standardized units. */
export interface MethodTask {
  readonly regression: Regression;
  /** The same rows, unsorted. */
  readonly sample: Sample;
  readonly measure: GapMeasure;
  /** Subgradients are chosen nearest to `center`, in the norm Σ (slope_k / spreads_k)². */
  readonly slopeNorm: { readonly center: Float64Array; readonly spreads: readonly number[] };
  readonly backend: Backend;
  readonly algorithm?: Algorithm;
  readonly clock: Clock;
  /** Whether the function of a stopped fit will be used. If not, no time goes into a fallback for it. */
  readonly keepsStoppedFit?: boolean;
  /** Whether the bound will go unread, so that under a deviance an estimate of it may end the search. */
  readonly isRough?: boolean;
  report(round: number, objective: number, bound: number, gap: number): void;
}

/** What a method returns. */
export interface MethodResult extends MaxAffine {
  readonly proof: BoundProof;
  readonly rounds: number;
  /** For a method that was stopped: a function, with its loss, that may fit better than the planes it had time for. */
  readonly fallback?: { readonly fitted: MaxAffine; readonly loss: number };
}

/** What a method returns when it is stopped before it has anything better. */
export function trendOnly({ sites, linear, y }: Regression): MethodResult {
  const planes = { width: sites.width + 1, values: new Float64Array(sites.width + 1) };
  return { planes, coefficients: new Float64Array(linear.width), proof: trivialProof(y.length, NO_FLOWS), rounds: 0 };
}
