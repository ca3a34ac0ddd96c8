// Takes a positive semidefinite matrix H, and gives ½ xᵀHx as a sum of squares of linear forms. It is Cholesky's
// factorization with diagonal pivoting, on each connected block.
import type { Form } from "../../model/algebra/form.js";
import type { SparseMatrix } from "../../numeric/sparse.js";

/** A pivot, or an entry beside it, below this share of the diagonal is round-off. */
const NEGLIGIBLE = 1e-13;

/** xᵀQx over some columns. Q is dense, and symmetric. */
export interface HessianBlock {
  readonly columns: readonly number[];
  readonly entries: readonly Float64Array[];
}

/** The square of a form, whose first column no later square of its block has. */
export interface Square {
  readonly form: Form;
  /** The share of that column's diagonal entry that was left for this square. */
  readonly share: number;
}

/** The parts of ½ xᵀ hessian x that share no column. `columnOf` gives the column at each position. */
export function blocksOf(hessian: SparseMatrix, columnOf = (position: number): number => position): HessianBlock[] {
  const { columnCount, starts, rows, values } = hessian;
  const places = new Int32Array(columnCount).fill(-1);
  const blocks: HessianBlock[] = [];
  for (let root = 0; root < columnCount; root++) {
    if (places[root] >= 0 || starts[root] === starts[root + 1]) continue;
    const members = [root];
    places[root] = 0;
    for (const j of members) {
      for (let p = starts[j]; p < starts[j + 1]; p++)
        if (places[rows[p]] < 0) places[rows[p]] = members.push(rows[p]) - 1;
    }
    const entries = members.map((j) => {
      const line = new Float64Array(members.length);
      for (let p = starts[j]; p < starts[j + 1]; p++) line[places[rows[p]]] = values[p] / 2;
      return line;
    });
    blocks.push({ columns: members.map(columnOf), entries });
  }
  return blocks;
}

/** The squares of a block, less `diagonal` if that is given. It uses up the block's entries. */
export function squaresOf({ columns, entries }: HessianBlock, diagonal?: Float64Array): Square[] {
  const scale = entries.map((line, k) => line[k]);
  diagonal?.forEach((entry, k) => (entries[k][k] -= entry));
  const open = new Set(columns.keys());
  const squares: Square[] = [];
  for (;;) {
    let [pivot, share] = [-1, NEGLIGIBLE];
    for (const k of open) if (entries[k][k] > share * scale[k]) [pivot, share] = [k, entries[k][k] / scale[k]];
    if (pivot < 0) return squares;
    open.delete(pivot);
    const line = entries[pivot];
    const root = Math.sqrt(line[pivot]);
    const others = [...open].filter((k) => Math.abs(line[k]) > NEGLIGIBLE * Math.sqrt(scale[k] * scale[pivot]));
    for (const i of others) {
      const [target, multiple] = [entries[i], line[i] / line[pivot]];
      for (const j of others) target[j] -= multiple * line[j];
    }
    const members = [pivot, ...others];
    const coefficients = members.map((k) => line[k] / root);
    squares.push({ form: { constant: 0, columns: members.map((k) => columns[k]), coefficients }, share });
  }
}
