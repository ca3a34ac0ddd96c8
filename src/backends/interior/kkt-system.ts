import { joinColumns, MatrixBuilder, selectColumns, type SparseMatrix } from "../../model/sparse.js";
import { indicesWhere } from "../../model/vectors.js";
import { Regularization } from "./regularization.js";
import { type LdlWorkspace, SparseLdl } from "./sparse-ldl.js";
import type { StandardForm } from "./standard-form.js";

/** A column with more entries than this would put too large a clique into the normal equations. */
const DENSE_COLUMN = 40;

/**
 * Solves the Newton equations
 *
 *     −(Q + barrier) dx + Aᵀ dy = dualRhs
 *                  A dx +  δ dy = primalRhs
 *
 * A sparse column with a positive diagonal is eliminated beforehand, as in the normal equations. A column that is free,
 * dense or coupled through Q is kept as a node beside the rows, and the ordering decides when it goes. So tall models,
 * free variables and full Hessians all take the one factorization.
 */
export class KktSystem {
  private readonly eliminated: Int32Array;
  private readonly kept: Int32Array;
  /** The eliminated columns of A, and after them one link for each entry that joins a kept node to another node. */
  private readonly terms: SparseMatrix;
  private readonly curvature: Float64Array;
  private readonly ldl: SparseLdl;
  readonly regularization: Regularization;

  constructor(
    workspace: LdlWorkspace,
    private readonly form: StandardForm,
    precise: boolean,
  ) {
    const { matrix, hessian, lower, upper } = form;
    this.curvature = new Float64Array(matrix.columnCount);
    const keep = new Uint8Array(matrix.columnCount);
    for (let j = 0; j < keep.length; j++) {
      for (let p = hessian?.starts[j] ?? 0; hessian && p < hessian.starts[j + 1]; p++) {
        if (hessian.rows[p] === j) this.curvature[j] = hessian.values[p];
        else keep[j] = 1;
      }
      const free = lower[j] === -Infinity && upper[j] === Infinity && this.curvature[j] === 0;
      if (free || matrix.starts[j + 1] - matrix.starts[j] > DENSE_COLUMN) keep[j] = 1;
    }
    this.eliminated = indicesWhere(keep.length, (j) => keep[j] === 0);
    this.kept = indicesWhere(keep.length, (j) => keep[j] === 1);
    this.regularization = new Regularization(keep.length, this.kept, precise);
    this.terms = this.kept.length === 0 ? matrix : this.withLinks(selectColumns(matrix, this.eliminated));
    this.ldl = new SparseLdl(workspace, this.terms, this.eliminated.length);
    this.ldl.weights.fill(1);
  }

  private withLinks(eliminatedColumns: SparseMatrix): SparseMatrix {
    const { matrix, hessian } = this.form;
    const rowCount = matrix.rowCount + this.kept.length;
    const nodeOf = new Int32Array(matrix.columnCount);
    this.kept.forEach((j, k) => (nodeOf[j] = matrix.rowCount + k));
    const links = new MatrixBuilder(rowCount);
    const link = (node: number, other: number, value: number): void => {
      links.add(node, 1);
      links.add(other, value);
      links.endColumn();
    };
    for (const j of this.kept) {
      for (let p = matrix.starts[j]; p < matrix.starts[j + 1]; p++) link(nodeOf[j], matrix.rows[p], matrix.values[p]);
      for (let p = hessian?.starts[j] ?? 0; hessian && p < hessian.starts[j + 1]; p++) {
        if (hessian.rows[p] > j) link(nodeOf[j], nodeOf[hessian.rows[p]], -hessian.values[p]);
      }
    }
    return joinColumns({ ...eliminatedColumns, rowCount }, links.build());
  }

  /** `barrier` must be positive, which the primal regularization ensures. */
  factor(barrier: Float64Array): void {
    const { eliminated, kept, curvature } = this;
    const { weights, diagonal } = this.ldl;
    const { rowCount } = this.form.matrix;
    for (let k = 0; k < eliminated.length; k++) {
      weights[k] = 1 / (curvature[eliminated[k]] + barrier[eliminated[k]]);
    }
    diagonal.fill(this.regularization.dual);
    for (let k = 0; k < kept.length; k++) {
      diagonal[rowCount + k] = -(curvature[kept[k]] + barrier[kept[k]]);
    }
    this.ldl.factor();
  }

  solve(dualRhs: Float64Array, primalRhs: Float64Array, dx: Float64Array, dy: Float64Array): void {
    const { kept } = this;
    const { vector } = this.ldl;
    vector.set(primalRhs);
    for (let k = 0; k < kept.length; k++) vector[dy.length + k] = dualRhs[kept[k]];
    this.reduce(dualRhs);
    this.ldl.solve();
    dy.set(vector.subarray(0, dy.length));
    for (let k = 0; k < kept.length; k++) dx[kept[k]] = vector[dy.length + k];
    this.expand(dualRhs, dx);
  }

  /** vector += Σ a_j θ_j dualRhs_j over the eliminated columns. */
  private reduce(dualRhs: Float64Array): void {
    const { eliminated } = this;
    const { starts, rows, values } = this.terms;
    const { weights, vector } = this.ldl;
    for (let k = 0, p = 0; k < eliminated.length; k++) {
      const amount = weights[k] * dualRhs[eliminated[k]];
      for (const end = starts[k + 1]; p < end; p++) vector[rows[p]] += values[p] * amount;
    }
  }

  /** dx_j = θ_j (a_jᵀ dy − dualRhs_j) for the eliminated columns. */
  private expand(dualRhs: Float64Array, dx: Float64Array): void {
    const { eliminated } = this;
    const { starts, rows, values } = this.terms;
    const { weights, vector } = this.ldl;
    for (let k = 0, p = 0; k < eliminated.length; k++) {
      let total = -dualRhs[eliminated[k]];
      for (const end = starts[k + 1]; p < end; p++) total += values[p] * vector[rows[p]];
      dx[eliminated[k]] = weights[k] * total;
    }
  }
}
