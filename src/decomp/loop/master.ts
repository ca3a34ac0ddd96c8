import type { Backend, ColumnChanges, Outcome, Session, Settings } from "../../backends/backend.js";
import { remainingIndices } from "../../backends/sessions/editable-problem.js";
import { openSession } from "../../backends/sessions/open-session.js";
import type { Columns, Problem } from "../../model/problem.js";
import { roughQuantile } from "../../numeric/sizes.js";
import { MatrixBuilder } from "../../numeric/sparse.js";
import { filled, indicesWhere } from "../../numeric/vectors.js";
import type { Column, MasterSolution } from "./roles.js";

/** A column leaves after this many solves in a row in which it was idle. */
const IDLE_ROUNDS = 2;
/** On a degenerate face an interior-point solution keeps every column busy. Past this many, some leave all the same. */
const COLUMNS_PER_ROW = 4;
/** Where leverage tells which, fewer may do. Each time that they do not, more are kept. */
const STRONG_PER_ROW = { atFirst: 3.3, step: 0.4 };
/** A reduced cost counts as negative below this, relative to the terms that it is the sum of. */
const REDUCED_COST_TOLERANCE = 1e-12;

type MasterOutcome<C extends Column> =
  | { readonly status: "solved"; readonly solution: MasterSolution<C> }
  | { readonly status: Exclude<Outcome["status"], "optimal"> };

/** The restricted master: its own variables, then the stabilization's, then a changing pool of generated columns. */
export class Master<C extends Column> {
  private readonly columns: C[] = [];
  private readonly idleRounds: number[] = [];
  /** A running mean of each column's leverage, or NaN until that is first known. */
  private readonly strengths: number[] = [];
  private strongPerRow = STRONG_PER_ROW.atFirst;
  private readonly held = new Set<Column["key"]>();
  private readonly dropped = new Set<Column["key"]>();
  /** How many columns have ever entered. */
  generated = 0;

  private constructor(
    private readonly session: Session,
    private readonly problem: Problem,
    private readonly firstGenerated: number,
  ) {}

  static async open<C extends Column>(backend: Backend, problem: Problem, penalties?: Columns): Promise<Master<C>> {
    const session = await openSession(backend, problem);
    if (penalties) session.addColumns(penalties);
    return new Master<C>(session, problem, problem.cost.length + (penalties?.cost.length ?? 0));
  }

  /** Adds the candidates that are new and, if duals are given, improving. Returns their number. */
  add(candidates: readonly C[], duals?: Float64Array): number {
    const matrix = new MatrixBuilder(this.problem.rowLower.length);
    const cost: number[] = [];
    for (const column of candidates) {
      if (this.held.has(column.key) || (duals && !improves(column, duals))) continue;
      this.held.add(column.key);
      this.columns.push(column);
      this.idleRounds.push(0);
      this.strengths.push(NaN);
      cost.push(column.cost);
      for (let k = 0; k < column.rows.length; k++) matrix.add(column.rows[k], column.values[k]);
      matrix.endColumn();
    }
    const count = cost.length;
    if (count === 0) return 0;
    const bounds = { lower: filled(count, 0), upper: filled(count, Infinity) };
    this.session.addColumns({ cost: new Float64Array(cost), ...bounds, matrix: matrix.build() });
    this.generated += count;
    return count;
  }

  /**
   * Ages the columns of the last solution and drops those long idle. A column is idle when its weight is below
   * its reduced cost, which tells nonbasic from basic for simplex and interior-point solutions alike.
   * None is dropped twice, so the loop cannot cycle.
   */
  dropIdle({ weights, duals }: MasterSolution<C>): void {
    const lightest = threshold(weights, COLUMNS_PER_ROW * duals.length);
    this.drop(weights.length, (k) => {
      const column = this.columns[k];
      this.idleRounds[k] = weights[k] < reducedCost(column, duals) ? this.idleRounds[k] + 1 : 0;
      if ((this.idleRounds[k] < IDLE_ROUNDS && weights[k] >= lightest) || this.dropped.has(column.key)) return false;
      this.dropped.add(column.key);
      return true;
    });
  }

  /** Whether `dropWeakest` would find any to drop. */
  get isCrowded(): boolean {
    return this.columns.length > this.strongPerRow * this.problem.rowLower.length;
  }

  /**
   * On a degenerate face every column is busy, and weights tell little. Keeping those of high leverage keeps the
   * shape of the master's normal equations, and so its duals, at a fraction of the fill. A column may come back.
   * Earlier leverages count too: each is only an estimate, and a column that is slack now may guard against a relapse.
   */
  dropWeakest(leverage: Float64Array): void {
    const { strengths } = this;
    leverage.forEach((now, k) => (strengths[k] = Number.isNaN(strengths[k]) ? now : (strengths[k] + now) / 2));
    const weakest = threshold(strengths.slice(0, leverage.length), this.strongPerRow * this.problem.rowLower.length);
    this.drop(leverage.length, (k) => strengths[k] < weakest);
  }

  /** For when `dropWeakest` has set the loop back. */
  keepMore(): void {
    this.strongPerRow += STRONG_PER_ROW.step;
  }

  /** Drops those of the first `count` columns that pass a test. */
  private drop(count: number, leaves: (position: number) => boolean): void {
    const leaving = indicesWhere(count, leaves);
    if (leaving.length === 0) return;
    for (const k of leaving) this.held.delete(this.columns[k].key);
    const staying = remainingIndices(this.columns.length, leaving);
    for (const list of [this.columns, this.idleRounds, this.strengths]) keepOnly(list, staying);
    this.session.removeColumns(leaving.map((k) => this.firstGenerated + k));
  }

  changePenalties(changes: ColumnChanges): void {
    this.session.changeColumns(this.problem.cost.length, changes);
  }

  /** An undecided solve that left a point counts as solved: both bounds are computed afresh from any point. */
  async solve(settings: Settings): Promise<MasterOutcome<C>> {
    const outcome = await this.session.solve(settings);
    if (outcome.status !== "optimal" && outcome.status !== "undecided") return { status: outcome.status };
    const { values, duals } = outcome;
    if (!values || !duals) return { status: "undecided" };
    const own = this.problem.cost.length;
    const solution = {
      values: values.subarray(0, own),
      penalties: values.subarray(own, this.firstGenerated),
      columns: this.columns.slice(),
      weights: values.subarray(this.firstGenerated),
      leverage: outcome.status === "optimal" ? outcome.leverage?.subarray(this.firstGenerated) : undefined,
      duals,
    };
    return { status: "solved", solution };
  }

  dispose(): void {
    this.session.dispose();
  }
}

/** In place. The indices are increasing. */
function keepOnly(list: unknown[], indices: Int32Array): void {
  for (let k = 0; k < indices.length; k++) list[k] = list[indices[k]];
  list.length = indices.length;
}

/** The least of the `count` largest scores. */
function threshold(scores: ArrayLike<number>, count: number): number {
  const surplus = Math.floor(scores.length - count);
  return surplus > 0 ? roughQuantile(scores.length, (k) => scores[k], surplus / scores.length) : -Infinity;
}

export function reducedCost({ cost, rows, values }: Column, duals: Float64Array): number {
  let reduced = cost;
  for (let k = 0; k < rows.length; k++) reduced -= values[k] * duals[rows[k]];
  return reduced;
}

function improves(column: Column, duals: Float64Array): boolean {
  let magnitude = Math.abs(column.cost);
  for (let k = 0; k < column.rows.length; k++) magnitude += Math.abs(column.values[k] * duals[column.rows[k]]);
  return reducedCost(column, duals) < -REDUCED_COST_TOLERANCE * magnitude;
}
