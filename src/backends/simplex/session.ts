import type { ColumnChanges, Outcome, Session } from "../backend.js";
import { EditableProblem, remainingIndices } from "../sessions/editable-problem.js";
import type { Columns, Problem } from "../../model/problem.js";
import { positionIn } from "../../numeric/sorted.js";
import { concat, filled, gather } from "../../numeric/vectors.js";
import { type Basis, loadBasis, simplexKernel, slackBasis, withSlacks } from "./kernel.js";

/** Beyond this many rows, a dense inverse costs more than a backend's sparse factors. */
export const MOST_DENSE_ROWS = 1000;

/** A small LP to minimize. Each solve goes on from the last basis, and the first from `firstDuals`. */
export class DenseSession extends EditableProblem implements Session {
  private readonly slacks: number;
  private basis: Basis;

  constructor(
    problem: Problem,
    private firstDuals?: Float64Array,
  ) {
    super(withSlacks(problem));
    this.slacks = problem.rowLower.length;
    this.basis = slackBasis(this.problem);
  }

  override addColumns(columns: Columns): void {
    super.addColumns(columns);
    this.basis = { ...this.basis, values: concat(this.basis.values, filled(columns.cost.length, 0)) };
  }

  override removeColumns(indices: Int32Array): void {
    const removed = indices.map((column) => this.slacks + column);
    const kept = remainingIndices(this.problem.cost.length, removed);
    super.removeColumns(removed);
    const members = this.basis.members.map((variable) => positionIn(kept, variable));
    const inverse = members.includes(-1) ? undefined : this.basis.inverse;
    this.basis = { values: gather(this.basis.values, kept), members, inverse };
  }

  override changeColumns(first: number, changes: ColumnChanges): void {
    super.changeColumns(this.slacks + first, changes);
  }

  solve(): Promise<Outcome> {
    return simplexKernel.use((workspace) => {
      const readBasis = loadBasis(workspace, this.problem, this.basis);
      if (this.firstDuals) workspace.call.startAt(workspace.copyFloats(this.firstDuals));
      this.firstDuals = undefined;
      const duals = workspace.call.solve();
      this.basis = readBasis();
      if (duals === 0) return { status: "undecided" };
      const values = this.basis.values.subarray(this.slacks);
      return { status: "optimal", values, duals: workspace.floats(duals, this.slacks).slice() };
    });
  }

  dispose(): void {
    // Nothing is held outside the JavaScript heap.
  }
}
