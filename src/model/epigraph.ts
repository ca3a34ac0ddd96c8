import { enlarge, joinColumns, MatrixBuilder, type SparseMatrix, transpose } from "../numeric/sparse.js";
import { concat, filled, gather } from "../numeric/vectors.js";
import type { Form, Piece, Pieces } from "./algebra/form.js";
import { type Auxiliary, Layout, withLayout } from "./layout.js";
import type { Problem } from "./problem.js";
import type { BlockLabel, Store } from "./store.js";

/**
 * Compiles a model that was edited or has pieces, given its columns and the rest of its objective. Each piece becomes
 * a free column t with t ≥ each part of a maximum, or t ≤ each part of a minimum. That is exact in a convex model,
 * where nothing gains from a t beyond the piece.
 */
export function withRowsAndPieces(store: Store, own: Omit<Problem, "matrix" | "rowLower" | "rowUpper">): Problem {
  const { rows, objective } = store;
  const ids = rows.ids();
  const lowering = new Lowering(store.columnCount, ids.length);
  for (const id of ids) lowering.addRow(rows.form(id), rows.blocks[id]);
  const columnsOf = (pieces: Pieces = new Map()): Map<number, number> =>
    new Map([...pieces].filter(([, weight]) => weight).map(([piece, weight]) => [lowering.columnOf(piece), weight]));
  const [costs, squares] = [columnsOf(objective.pieces), columnsOf(objective.squares)];

  const { auxiliaries } = lowering;
  const [rowLower, rowUpper, owners]: number[][] = [[], [], []];
  // The list grows as inner pieces come to light.
  for (const [index, { piece, block }] of auxiliaries.entries()) {
    for (const part of piece.parts) {
      lowering.addRow(part, block, store.columnCount + index);
      rowLower.push(piece.sign > 0 ? -Infinity : -part.constant);
      rowUpper.push(piece.sign > 0 ? -part.constant : Infinity);
      owners.push(index);
    }
  }

  const size = store.columnCount + auxiliaries.length;
  const cost = concat(own.cost, filled(auxiliaries.length, 0));
  for (const [column, weight] of costs) cost[column] = weight;
  const problem: Problem = {
    ...own,
    cost,
    lower: concat(own.lower, filled(auxiliaries.length, -Infinity)),
    upper: concat(own.upper, filled(auxiliaries.length, Infinity)),
    rowLower: concat(gather(rows.lower.data, ids), rowLower),
    rowUpper: concat(gather(rows.upper.data, ids), rowUpper),
    matrix: transpose({ ...lowering.rows.build(), rowCount: size }),
    hessian: withSquares(own.hessian, squares, store.columnCount, size),
    integer: own.integer && Uint8Array.from(concat(own.integer, filled(auxiliaries.length, 0))),
  };
  return withLayout(problem, new Layout(store, store.columnCount, ids.length, ids, auxiliaries, owners));
}

class Lowering {
  /** One column for each row of the problem. */
  readonly rows = new MatrixBuilder(0);
  readonly auxiliaries: Auxiliary[] = [];
  /** Blocks share no variable, so each has auxiliaries of its own. */
  private readonly columns = new Map<BlockLabel | undefined, Map<Piece, number>>();

  constructor(
    private readonly firstColumn: number,
    private nextRow: number,
  ) {}

  columnOf(piece: Piece, block?: BlockLabel): number {
    const columns = this.columns.get(block) ?? new Map<Piece, number>();
    let column = columns.get(piece);
    if (column === undefined) {
      column = this.firstColumn + this.auxiliaries.length;
      this.columns.set(block, columns.set(piece, column));
      this.auxiliaries.push({ piece, block, firstRow: this.nextRow });
      this.nextRow += piece.parts.length;
    }
    return column;
  }

  /** The form without its constant, less the column `auxiliary` if there is one. */
  addRow({ columns, coefficients, pieces }: Form, block: BlockLabel | undefined, auxiliary?: number): void {
    for (let k = 0; k < columns.length; k++) this.rows.add(columns[k], coefficients[k]);
    for (const [piece, weight] of pieces ?? []) if (weight !== 0) this.rows.add(this.columnOf(piece, block), weight);
    if (auxiliary !== undefined) this.rows.add(auxiliary, -1);
    this.rows.endColumn();
  }
}

function withSquares(
  own: SparseMatrix | undefined,
  squares: ReadonlyMap<number, number>,
  ownSize: number,
  size: number,
): SparseMatrix | undefined {
  if (!own && squares.size === 0) return undefined;
  const diagonal = new MatrixBuilder(size);
  for (let column = ownSize; column < size; column++) {
    diagonal.add(column, 2 * (squares.get(column) ?? 0));
    diagonal.endColumn();
  }
  return joinColumns(enlarge(own ?? new MatrixBuilder(0).build(), size, ownSize), diagonal.build());
}
