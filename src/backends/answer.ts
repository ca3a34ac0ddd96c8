/** From the strongest to the weakest. */
export const PROOFS = ["verified", "confirmed", "trusted"] as const;

/**
 * What the claim that no whole point is better, or that there is none, rests on.
 *
 * - `"verified"`: hullfit has checked the bound of every branch itself.
 * - `"confirmed"`: two searches by the backend agree, one with its presolve and one without.
 * - `"trusted"`: the backend's search, or a pricer of yours, is taken at its word.
 */
export type Proof = (typeof PROOFS)[number];

/** A checked answer in array form. A point is feasible, and an optimum has duals or, if the problem has integers, a bound. */
export type Answer =
  | {
      readonly status: "optimal";
      readonly values: Float64Array;
      readonly duals?: Float64Array;
      /** Present if they do not follow from the duals and the linear rows of the problem. */
      readonly reducedCosts?: Float64Array;
      readonly bound?: number;
      /** Absent if the duals are the proof. */
      readonly proof?: Proof;
    }
  /** `farkas` weighs the rows, signed as duals are, so that their sum cannot be met within the bounds. */
  | { readonly status: "infeasible"; readonly farkas?: Float64Array; readonly proof?: Proof }
  /** Along `ray`, a point stays within the rows and bounds and improves without end. */
  | { readonly status: "unbounded"; readonly ray?: Float64Array }
  | { readonly status: "limit"; readonly values?: Float64Array; readonly bound?: number }
  | { readonly status: "failure"; readonly message: string };
