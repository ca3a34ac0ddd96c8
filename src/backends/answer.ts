/** A checked answer in array form. A point is feasible, and an optimum has duals or, if the problem has integers, a bound. */
export type Answer =
  | {
      readonly status: "optimal";
      readonly values: Float64Array;
      readonly duals?: Float64Array;
      readonly bound?: number;
    }
  /** `farkas` weighs the rows, signed as duals are, so that their sum cannot be met within the bounds. */
  | { readonly status: "infeasible"; readonly farkas?: Float64Array }
  /** Along `ray`, a point stays within the rows and bounds and improves without end. */
  | { readonly status: "unbounded"; readonly ray?: Float64Array }
  | { readonly status: "limit"; readonly values?: Float64Array; readonly bound?: number }
  | { readonly status: "failure"; readonly message: string };
