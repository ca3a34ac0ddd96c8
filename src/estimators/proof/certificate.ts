/** The nonzero variables s_ij of Lim and Luo's dual (4), as flows between rows of the data. */
export interface Flows {
  /** The row i of each flow. */
  readonly from: Int32Array;
  /** Its row j. */
  readonly to: Int32Array;
  /** Its size, s_ij ≥ 0. */
  readonly amount: Float64Array;
}

/**
 * A feasible point of the dual problem, from which {@link "hullfit/testing"!checkCertificate | checkCertificate}
 * recomputes `bound` with the raw data alone.
 */
export interface Certificate {
  /** The t of (4), one for each row, on the scale of the total weighted loss. */
  readonly multipliers: Float64Array;
  /** Absent on the knot path, where cumulative sums of t prove the same. */
  readonly flows?: Flows;
}

/** A certificate in standardized units, and its value: a lower bound on the total loss. Flows run between sites. */
export interface BoundProof extends Certificate {
  readonly bound: number;
  /** Under a deviance: what was subtracted for round-off, and the largest η of the fit at which it was charged. */
  readonly roundOff?: { readonly charged: number; readonly reach: number };
}

export const NO_FLOWS: Flows = { from: new Int32Array(), to: new Int32Array(), amount: new Float64Array() };

/** The proof that no loss is negative. */
export function trivialProof(count: number, flows?: Flows): BoundProof {
  return { bound: 0, multipliers: new Float64Array(count), flows };
}
