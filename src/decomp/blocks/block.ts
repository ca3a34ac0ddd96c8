import type { Clock } from "../../numeric/clock.js";
import type { ColumnKey } from "../loop/roles.js";
import type { ImplicitColumn } from "../options.js";

/** A point or ray of a block, as a column of the linking rows. */
export interface Proposal {
  readonly cost: number;
  readonly rows: readonly number[];
  readonly values: readonly number[];
  /** A ray's weight does not count towards its block's total. */
  readonly isRay: boolean;
  /** Its nonzeros, by their positions in the block. A column of an implicit block has none. */
  readonly variables: { readonly positions: readonly number[]; readonly values: readonly number[] };
  /** For a column of an implicit block, the object that its pricer returned. */
  readonly source?: ImplicitColumn;
}

export interface BlockPricing {
  readonly proposals: readonly Proposal[];
  /** No point has a lower reduced cost: −Infinity if there is a ray or it is unknown, Infinity if no point exists. */
  readonly least: number;
}

export interface WeightRange {
  readonly lower: number;
  readonly upper: number;
}

export interface PricingRequest {
  readonly duals: Float64Array;
  /** Phase 1 has the weight 0, and phase 2 the weight 1. */
  readonly costWeight: number;
  /** A point whose reduced cost is below this will do, even if it is not the best. */
  readonly target: number;
  /** A user's pricer counts only as far as it vouches for a bound, if the block can do without it. */
  readonly asProof: boolean;
  /** Once it has expired, a pricer returns what it has. */
  readonly clock: Pick<Clock, "expired">;
}

/** One block, or several identical ones, as the master sees it. */
export interface Block {
  /** The range of the sum of its points' weights. Any but [0, ∞) takes a convexity row. */
  readonly total: WeightRange;
  /** Minimizes costWeight × cost − dualsᵀ column. */
  price(request: PricingRequest): Promise<BlockPricing>;
}

export const ANY_TOTAL: WeightRange = { lower: 0, upper: Infinity };

export function hasConvexityRow({ total }: Pick<Block, "total">): boolean {
  return total.lower > 0 || total.upper < Infinity;
}

/** Multiplying by this and taking the value off again leaves 33 bits of it, or about 10 digits (Veltkamp's split). */
const SPLITTER = 2 ** 20 + 1;
const rounded = new Float64Array(1);
const halves = new Int32Array(rounded.buffer);

/** A hash of 53 bits, equal for columns that agree to about 10 digits. */
export function columnKey(cost: number, rows: readonly number[], values: readonly number[]): ColumnKey {
  // From zeros, a cost of 0 or row 0 would leave no trace.
  let high = 0x243f6a88;
  let low = 0x13198a2e;
  for (let k = -1; k < rows.length; k++) {
    const value = k < 0 ? cost : values[k];
    rounded[0] = SPLITTER * value - (SPLITTER * value - value);
    high = Math.imul(high ^ (high >>> 15) ^ halves[1], 0x85ebca6b) + halves[0];
    low = Math.imul(low ^ (low >>> 13) ^ (k < 0 ? 0 : rows[k]), 0xc2b2ae35) + (high ^ (high >>> 16));
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}
