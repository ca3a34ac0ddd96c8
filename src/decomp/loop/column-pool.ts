import { roughQuantile } from "../../numeric/sizes.js";
import { joinColumns, MatrixBuilder, selectColumns } from "../../numeric/sparse.js";
import { concat, gather, indicesWhere } from "../../numeric/vectors.js";
import type { MasterColumn, ColumnSet, ColumnKey, Label } from "./roles.js";

/** A reduced cost counts as negative below this, relative to the terms that it is the sum of. */
const REDUCED_COST_TOLERANCE = 1e-12;

/** The generated columns that a master holds, none of them twice. */
export class ColumnPool<L extends Label> {
  /** Replaced on each change, so a solution can keep the one that it belongs to. */
  columns: ColumnSet<L>;
  /** How many columns have ever entered. */
  generated = 0;
  private readonly held = new Set<ColumnKey>();

  constructor(rowCount: number) {
    this.columns = noColumns(rowCount);
  }

  /** Appends the candidates that are new and, if duals are given, improving. Returns those. */
  add(candidates: ColumnSet<L>, duals?: Float64Array): ColumnSet<L> {
    const { held, columns } = this;
    const enters = (k: number): boolean =>
      (!duals || improves(candidates, k, duals)) && held.size < held.add(keyOfLabel(candidates.labels[k])).size;
    const entering = selectFrom(candidates, indicesWhere(candidates.cost.length, enters));
    this.generated += entering.cost.length;
    this.columns = {
      labels: columns.labels.concat(entering.labels),
      cost: concat(columns.cost, entering.cost),
      matrix: joinColumns(columns.matrix, entering.matrix),
    };
    return entering;
  }

  /** Drops the columns that pass a test. Returns the former positions of those that stay. */
  drop(leaves: (position: number) => boolean): Int32Array {
    const { labels } = this.columns;
    const staying = indicesWhere(labels.length, (k) => !(leaves(k) && this.held.delete(keyOfLabel(labels[k]))));
    if (staying.length < labels.length) this.columns = selectFrom(this.columns, staying);
    return staying;
  }
}

export function noColumns(rowCount: number): ColumnSet<never> {
  return { labels: [], cost: new Float64Array(), matrix: new MatrixBuilder(rowCount).build() };
}

/** Columns as a set in which each is its own label. */
export function packColumns<C extends MasterColumn>(columns: readonly C[], rowCount: number): ColumnSet<C> {
  const matrix = new MatrixBuilder(rowCount);
  for (const { rows, values } of columns) {
    for (let k = 0; k < rows.length; k++) matrix.add(rows[k], values[k]);
    matrix.endColumn();
  }
  return { labels: columns, cost: Float64Array.from(columns, ({ cost }) => cost), matrix: matrix.build() };
}

export function keyOfLabel(label: Label): ColumnKey {
  return typeof label === "object" ? label.key : label;
}

export function reducedCost({ cost, matrix }: ColumnSet<Label>, column: number, duals: Float64Array): number {
  const { starts, rows, values } = matrix;
  let reduced = cost[column];
  for (let p = starts[column]; p < starts[column + 1]; p++) reduced -= values[p] * duals[rows[p]];
  return reduced;
}

function improves(columns: ColumnSet<Label>, column: number, duals: Float64Array): boolean {
  const { starts, rows, values } = columns.matrix;
  let magnitude = Math.abs(columns.cost[column]);
  for (let p = starts[column]; p < starts[column + 1]; p++) magnitude += Math.abs(values[p] * duals[rows[p]]);
  return reducedCost(columns, column, duals) < -REDUCED_COST_TOLERANCE * magnitude;
}

export function selectFrom<L extends Label>(
  { labels, cost, matrix }: ColumnSet<L>,
  positions: Int32Array,
): ColumnSet<L> {
  const picked: L[] = [];
  for (let k = 0; k < positions.length; k++) picked.push(labels[positions[k]]);
  return { labels: picked, cost: gather(cost, positions), matrix: selectColumns(matrix, positions) };
}

/** The least of the `count` largest scores. */
export function leastOfLargest(scores: ArrayLike<number>, count: number): number {
  const surplus = Math.floor(scores.length - count);
  return surplus > 0 ? roughQuantile(scores.length, (k) => scores[k], surplus / scores.length) : -Infinity;
}
