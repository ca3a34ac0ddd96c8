import type { Outcome } from "../../backends/backend.js";
import type { Columns } from "../../model/problem.js";
import type { SparseMatrix } from "../../numeric/sparse.js";

/*
 * The roles that the column-generation loop is written against. Everything here minimizes:
 * the master gives upper bounds, and pricing gives lower (Lagrangian) bounds.
 */

/** Equal for equal columns, so that none is held twice. */
export type ColumnKey = string | number;

/** A generated column. Its weight in the master is ≥ 0; a point of a block has a 1 in that block's convexity row. */
export interface MasterColumn {
  readonly key: ColumnKey;
  readonly cost: number;
  readonly rows: readonly number[];
  readonly values: readonly number[];
}

/** What a pricer knows a column by: its key, or anything that has one. */
export type Label = ColumnKey | { readonly key: ColumnKey };

/** Generated columns in flat arrays, since a master may hold millions. */
export interface ColumnSet<L extends Label> {
  readonly labels: readonly L[];
  readonly cost: Float64Array;
  readonly matrix: SparseMatrix;
}

/** The answer of all blocks to one vector of duals. */
export interface Pricing<Candidates> {
  /** The master takes those whose reduced cost is negative at its own duals. */
  readonly columns: Candidates;
  /** A lower bound on the optimum, or −Infinity if these duals give none. */
  readonly bound: number;
  /** The duals at which `bound` holds: those that were priced, or better ones derived from them. */
  readonly duals: Float64Array;
  /** The direction in which the bound rises there, for the first rows. The entries of the others are zero. */
  readonly subgradient?: Float64Array;
}

export interface MasterSolution<L extends Label> {
  /** The values of the master's own variables. */
  readonly values: Float64Array;
  readonly columns: ColumnSet<L>;
  /** One for each of `columns`. */
  readonly weights: Float64Array;
  readonly duals: Float64Array;
}

/** A problem as the loop sees it. */
export interface Decomposition<L extends Label> {
  /** Duals to price before the master is first solved. */
  readonly guess?: Float64Array;
  /** What is known from the start: bounds, and the duals behind the lower one. */
  readonly known?: Partial<Pick<LoopState, "lower" | "upper" | "center">>;
  price(duals: Float64Array): Promise<Pricing<ColumnSet<L>>>;
  /** The objective of a feasible point made from a master solution, or Infinity if it gives none. */
  evaluate(solution: MasterSolution<L>): number;
  /** The size against which upper − lower is judged. */
  scale(lower: number, upper: number): number;
  /** Whether these bounds tell the caller all it needs, whatever their gap. */
  isSettled?(lower: number, upper: number): boolean;
}

/** How far the loop has come. A master decides from this how exactly to solve, and which columns to drop. */
export interface LoopState {
  readonly lower: number;
  readonly upper: number;
  /** The gap is (upper − lower) / scale, and the loop ends when it reaches the goal. */
  readonly scale: number;
  readonly gap: number;
  readonly goal: number;
  /** The stability center: the duals behind `lower`. */
  readonly center?: Float64Array;
  /** The duals that the last pricing gave back. */
  readonly priced?: Float64Array;
  /** How many rounds in a row have brought neither columns nor progress. */
  readonly stalls: number;
}

/** What a round has done: how many columns it added, and where the loop stood before it. */
export interface RoundEffect {
  readonly added: number;
  readonly before: LoopState;
}

/** "exhausted": this master can bring the bounds no closer, but a more exact one may. */
export type MasterOutcome<L extends Label> =
  | { readonly status: "solved"; readonly solution: MasterSolution<L> }
  | { readonly status: Exclude<Outcome["status"], "optimal"> | "exhausted" };

/** The restricted master: the linking and convexity rows, its own variables, and a changing pool of columns. */
export interface Master<L extends Label> {
  /** How many columns have ever entered. */
  readonly generated: number;
  /** Adds the candidates that are new and, if duals are given, improving. Returns their number. */
  add(candidates: ColumnSet<L>, duals?: Float64Array): number;
  solve(state: LoopState): Promise<MasterOutcome<L>>;
  /** Gets ready for the next round. Returns true if that may differ from this one even without new columns. */
  revise(solution: MasterSolution<L>, state: LoopState, effect: RoundEffect): boolean;
}

/** Keeps the duals from jumping between rounds. */
export interface Stabilization {
  /** The duals to price, in turn, until one is no misprice. The last must be `duals` itself. */
  pricingPoints(duals: Float64Array, center: Float64Array | undefined): Iterable<Float64Array>;
  /** It is a misprice when no more than this share of the columns found improve the master. Default 0. */
  readonly mispriceShare?: number;
  /** Told the subgradient at each of those points. */
  observe?(subgradient: Float64Array | undefined): void;
  /** For strategies that add penalized variables to the master. */
  readonly penalty?: Penalty;
}

export interface Penalty {
  /** The variables as they first enter the master. */
  readonly columns: Columns;
  /**
   * Their costs and bounds for the next solve. `stalled` means that the last round found no column; the
   * penalty must then shrink. Returns undefined when nothing is left to change, which lets the loop end.
   */
  update(
    duals: Float64Array,
    center: Float64Array | undefined,
    stalled: boolean,
  ): Partial<Pick<Columns, "cost" | "lower" | "upper">> | undefined;
}
