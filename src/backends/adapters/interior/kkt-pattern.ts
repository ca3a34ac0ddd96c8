import { joinColumns, MatrixBuilder, selectColumns, type SparseMatrix } from "../../../numeric/sparse.js";
import { indicesWhere } from "../../../numeric/vectors.js";
import type { StandardForm } from "./standard-form.js";

/** A column with more entries than this would put too large a clique into the normal equations. */
const DENSE_COLUMN = 40;

/**
 * How the Newton equations are brought into one factorization. A sparse column with a positive diagonal is eliminated
 * beforehand, as in the normal equations. A column that is free, dense or coupled through Q is kept as a node beside
 * the rows, and the ordering decides when it goes. That serves tall models, free variables and full Hessians alike.
 */
export interface KktPattern {
  readonly eliminated: Int32Array;
  readonly kept: Int32Array;
  /** The diagonal of Q. */
  readonly curvature: Float64Array;
  /** The eliminated columns of A, and after them one link for each entry that joins a kept node to another node. */
  readonly terms: SparseMatrix;
}

export function findKktPattern(form: StandardForm): KktPattern {
  const { matrix, hessian, lower, upper } = form;
  const curvature = new Float64Array(matrix.columnCount);
  const keep = new Uint8Array(matrix.columnCount);
  for (let j = 0; j < keep.length; j++) {
    for (let p = hessian?.starts[j] ?? 0; hessian && p < hessian.starts[j + 1]; p++) {
      if (hessian.rows[p] === j) curvature[j] = hessian.values[p];
      else keep[j] = 1;
    }
    const free = lower[j] === -Infinity && upper[j] === Infinity && curvature[j] === 0;
    if (free || matrix.starts[j + 1] - matrix.starts[j] > DENSE_COLUMN) keep[j] = 1;
  }
  const eliminated = indicesWhere(keep.length, (j) => keep[j] === 0);
  const kept = indicesWhere(keep.length, (j) => keep[j] === 1);
  if (kept.length === 0) return { eliminated, kept, curvature, terms: matrix };
  const links = linkNodes(form, kept);
  const terms = joinColumns({ ...selectColumns(matrix, eliminated), rowCount: links.rowCount }, links);
  return { eliminated, kept, curvature, terms };
}

function linkNodes({ matrix, hessian }: StandardForm, kept: Int32Array): SparseMatrix {
  const nodeOf = new Int32Array(matrix.columnCount);
  kept.forEach((j, k) => (nodeOf[j] = matrix.rowCount + k));
  const links = new MatrixBuilder(matrix.rowCount + kept.length);
  const link = (node: number, other: number, value: number): void => {
    links.add(node, 1);
    links.add(other, value);
    links.endColumn();
  };
  for (const j of kept) {
    for (let p = matrix.starts[j]; p < matrix.starts[j + 1]; p++) link(nodeOf[j], matrix.rows[p], matrix.values[p]);
    for (let p = hessian?.starts[j] ?? 0; hessian && p < hessian.starts[j + 1]; p++) {
      if (hessian.rows[p] > j) link(nodeOf[j], nodeOf[hessian.rows[p]], -hessian.values[p]);
    }
  }
  return links.build();
}
