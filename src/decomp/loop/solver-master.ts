import type { Outcome, Session, Settings } from "../../backends/backend.js";
import { remainingIndices } from "../../backends/sessions/editable-problem.js";
import type { Problem } from "../../model/problem.js";
import type { Clock } from "../../numeric/clock.js";
import { filled } from "../../numeric/vectors.js";
import { ColumnPool, keyOfLabel, leastOfLargest, reducedCost } from "./column-pool.js";
import type {
  ColumnSet,
  ColumnKey,
  Label,
  LoopState,
  Master,
  MasterOutcome,
  MasterSolution,
  Penalty,
  RoundEffect,
} from "./roles.js";

/** The master is solved only to this share of the current gap. Each round that stalls tightens that by a factor. */
const ACCURACY = 1 / 3;
const TIGHTENING = 0.03;
/** A column leaves after this many solves in a row in which it was idle. */
const IDLE_ROUNDS = 2;
/** On a degenerate face an interior-point solution keeps every column busy. Past this many, some leave all the same. */
const COLUMNS_PER_ROW = 4;
/** Below this gap no idle column is dropped: the last digits need them all. */
const KEEP_ALL_GAP = 1e-3;

export interface MasterOptions {
  readonly clock: Clock;
  readonly settings?: Settings;
  readonly penalty?: Penalty;
}

/** A master that a backend solves. Its columns are its own variables, then any penalty's, then the generated ones. */
export class SolverMaster<L extends Label> implements Master<L> {
  protected readonly pool: ColumnPool<L>;
  protected readonly firstGenerated: number;
  private idleRounds: number[] = [];
  private readonly dropped = new Set<ColumnKey>();

  /** The session holds `problem`, and is the caller's to dispose of. */
  constructor(
    private readonly session: Session,
    protected readonly problem: Problem,
    private readonly options: MasterOptions,
  ) {
    const { penalty } = options;
    if (penalty) session.addColumns(penalty.columns);
    this.firstGenerated = problem.cost.length + (penalty?.columns.cost.length ?? 0);
    this.pool = new ColumnPool(problem.rowLower.length);
  }

  get generated(): number {
    return this.pool.generated;
  }

  add(candidates: ColumnSet<L>, duals?: Float64Array): number {
    const { cost, matrix } = this.pool.add(candidates, duals);
    const count = cost.length;
    if (count > 0) this.session.addColumns({ cost, matrix, lower: filled(count, 0), upper: filled(count, Infinity) });
    return count;
  }

  async solve(state: LoopState): Promise<MasterOutcome<L>> {
    return this.read(await this.solveTo(state.gap, state));
  }

  revise(solution: MasterSolution<L>, state: LoopState, effect: RoundEffect): boolean {
    if (effect.added > 0) this.prune(solution, state, effect);
    const changes = this.options.penalty?.update(solution.duals, state.center, effect.added === 0);
    if (changes) this.session.changeColumns(this.problem.cost.length, changes);
    return changes !== undefined;
  }

  /** Solves as exactly as a relative gap calls for. */
  protected solveTo(gap: number, { scale, stalls }: LoopState, hints?: Settings["master"]): Promise<Outcome> {
    const { settings, clock } = this.options;
    const absoluteGap = gap < Infinity ? Math.min(gap, 1) * scale * ACCURACY * TIGHTENING ** stalls : undefined;
    return this.session.solve({ ...settings, ...clock.remaining, absoluteGap, master: hints });
  }

  /** An undecided solve that left a point counts as solved: both bounds are computed afresh from any point. */
  protected read(outcome: Outcome): MasterOutcome<L> {
    if (outcome.status !== "optimal" && outcome.status !== "undecided") return { status: outcome.status };
    const { values, duals } = outcome;
    if (!values || !duals) return { status: "undecided" };
    const [own, weights] = [values.subarray(0, this.problem.cost.length), values.subarray(this.firstGenerated)];
    return { status: "solved", solution: { values: own, columns: this.pool.columns, weights, duals } };
  }

  /**
   * Ages the columns of the last solution and drops those long idle. A column is idle when its weight is below
   * its reduced cost, which tells nonbasic from basic for simplex and interior-point solutions alike.
   * Columns leave only after progress and none leaves twice, so the loop cannot cycle.
   */
  protected prune({ columns, weights, duals }: MasterSolution<L>, state: LoopState, { before }: RoundEffect): void {
    if (!(state.upper < before.upper && state.gap > KEEP_ALL_GAP)) return;
    const { idleRounds, dropped } = this;
    const lightest = leastOfLargest(weights, COLUMNS_PER_ROW * duals.length);
    this.drop((k) => {
      if (k >= weights.length) return false;
      idleRounds[k] = weights[k] < reducedCost(columns, k, duals) ? (idleRounds[k] ?? 0) + 1 : 0;
      if (idleRounds[k] < IDLE_ROUNDS && weights[k] >= lightest) return false;
      return dropped.size < dropped.add(keyOfLabel(columns.labels[k])).size;
    });
  }

  /** Drops the columns that pass a test. Returns the former positions of those that stay. */
  protected drop(leaves: (position: number) => boolean): Int32Array {
    const count = this.pool.columns.cost.length;
    const staying = this.pool.drop(leaves);
    if (staying.length === count) return staying;
    this.idleRounds = Array.from(staying, (k) => this.idleRounds[k] ?? 0);
    this.session.removeColumns(remainingIndices(count, staying).map((k) => this.firstGenerated + k));
    return staying;
  }
}
