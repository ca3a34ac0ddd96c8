import { FittedFunction, type FunctionData } from "./fitted-function.js";
import type { Direction, LossName } from "./options.js";

/** How a fit was asked for and how it ended, as plain data. */
export interface FitSummary {
  /** "optimal" only if `gap` is within the gap asked for; "limit" after a time limit or an abort. */
  readonly status: "optimal" | "limit" | "failure";
  /** The weighted mean loss of the returned function, in the data's units. */
  readonly objective: number;
  /** No function of the same shape has a lower loss. */
  readonly bound: number;
  /** objective − bound, relative to the loss. Gross outliers count as moderate ones in that loss. */
  readonly gap: number;
  readonly rows: number;
  readonly loss: LossName;
  readonly tau?: number;
  readonly delta?: number;
  /** The direction of each monotone column. */
  readonly monotone?: Readonly<Record<string, Direction>>;
  /** The bound on each column's slope, as given or as chosen; null where there is none. */
  readonly maxSlope?: readonly (number | null)[];
  readonly method: "primal" | "dual" | "decomposition" | "knots";
  readonly backend: string;
  readonly rounds: number;
  readonly seconds: number;
  readonly warnings: readonly string[];
}

/** The nonzero s_ij of the paper's (4): `amount[k]` goes from row `from[k]` to row `to[k]`. */
export interface Flows {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly amount: Float64Array;
}

/** A feasible point of the dual (4), from which `bound` can be recomputed with the raw data alone. */
export interface Certificate {
  /** The t of (4), one for each row, on the scale of the total weighted loss. */
  readonly multipliers: Float64Array;
  /** Absent on the knot path, where cumulative sums of t prove the same. */
  readonly flows?: Flows;
}

/** What a fit knows about the rows that it was made from. */
export interface FitDetails {
  readonly fitted: readonly number[];
  /** y − fitted */
  readonly residuals: readonly number[];
  readonly certificate: Certificate;
  /** Seconds spent in each phase. */
  readonly phases: Readonly<Record<string, number>>;
}

/** A fitted function with its summary: all that a saved fit holds. */
export class SummarizedFit extends FittedFunction implements FitSummary {
  declare readonly status: FitSummary["status"];
  declare readonly objective: number;
  declare readonly bound: number;
  declare readonly gap: number;
  declare readonly rows: number;
  declare readonly loss: LossName;
  declare readonly tau?: number;
  declare readonly delta?: number;
  declare readonly monotone?: FitSummary["monotone"];
  declare readonly maxSlope?: FitSummary["maxSlope"];
  declare readonly method: FitSummary["method"];
  declare readonly backend: string;
  declare readonly rounds: number;
  declare readonly seconds: number;
  declare readonly warnings: readonly string[];

  constructor(data: FunctionData, summary: FitSummary) {
    super(data);
    Object.assign(this, summary);
  }
}

/** The result of `fit`. */
export type Fit = SummarizedFit & FitDetails;
