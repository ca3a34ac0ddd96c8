import { factor, solve } from "../ldl/index";
import { Floats, floats, Ints } from "../memory";
import { Form } from "./form";
import { copy } from "./vectors";

/**
 * Solves the Newton equations, with the host's choice of columns to eliminate and to keep:
 *
 *     −(Q + barrier) dx + Aᵀ dy = dualRhs
 *                  A dx +  δ dy = primalRhs
 */
export class KktSystem {
  /** θ = 1 / (Q_jj + barrier_j) for the eliminated columns, and then 1 for each link. */
  private weights: Floats;
  private diagonal: Floats;
  private vector: Floats;

  constructor(
    private form: Form,
    private eliminated: Ints,
    public kept: Ints,
    private curvature: Floats,
    termCount: i32,
  ) {
    this.weights = floats(termCount).fill(1);
    this.diagonal = floats(form.rhs.length + kept.length);
    this.vector = floats(form.rhs.length + kept.length);
  }

  /** `barrier` must be positive. */
  factor(barrier: Floats, delta: f64): void {
    const eliminated = this.eliminated;
    const rowCount = this.form.rhs.length;
    for (let k = 0, count = eliminated.length; k < count; k++) {
      this.weights[k] = 1 / (this.curvature[eliminated[k]] + barrier[eliminated[k]]);
    }
    this.diagonal.fill(delta);
    for (let k = 0; k < this.kept.length; k++) {
      this.diagonal[rowCount + k] = -(this.curvature[this.kept[k]] + barrier[this.kept[k]]);
    }
    factor(this.weights, this.diagonal);
  }

  solve(dualRhs: Floats, primalRhs: Floats, dx: Floats, dy: Floats): void {
    const kept = this.kept;
    copy(this.vector, primalRhs, dy.length);
    for (let k = 0; k < kept.length; k++) this.vector[dy.length + k] = dualRhs[kept[k]];
    this.reduce(dualRhs);
    solve(this.vector);
    copy(dy, this.vector, dy.length);
    for (let k = 0; k < kept.length; k++) dx[kept[k]] = this.vector[dy.length + k];
    this.expand(dualRhs, dy, dx);
  }

  /** vector += Σ a_j θ_j dualRhs_j over the eliminated columns. */
  private reduce(dualRhs: Floats): void {
    const starts = this.form.matrix.starts;
    const rows = this.form.matrix.rows;
    const values = this.form.matrix.values;
    const vector = this.vector;
    for (let k = 0, count = this.eliminated.length; k < count; k++) {
      const j = this.eliminated[k];
      const amount = this.weights[k] * dualRhs[j];
      for (let p = starts[j], end = starts[j + 1]; p < end; p++) vector[rows[p]] += values[p] * amount;
    }
  }

  /** dx_j = θ_j (a_jᵀ dy − dualRhs_j) for the eliminated columns. */
  private expand(dualRhs: Floats, dy: Floats, dx: Floats): void {
    const starts = this.form.matrix.starts;
    const rows = this.form.matrix.rows;
    const values = this.form.matrix.values;
    for (let k = 0, count = this.eliminated.length; k < count; k++) {
      const j = this.eliminated[k];
      let total = -dualRhs[j];
      for (let p = starts[j], end = starts[j + 1]; p < end; p++) total += values[p] * dy[rows[p]];
      dx[j] = this.weights[k] * total;
    }
  }
}
