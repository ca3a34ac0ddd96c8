import type { Highs, Model as NativeModel } from "highs";
import { SolverError } from "../../../errors.js";
import type { Origins } from "../../../model/layout.js";
import type { Columns, Problem } from "../../../model/problem.js";
import type { ColumnChanges, Outcome, Session, Settings } from "../../backend.js";
import { type RowBounds, solveWithoutColumns } from "../../bridges/solve-bridged.js";
import { run } from "./run.js";
import { runtime, toModelData, toNativeMatrix } from "./runtime.js";

/** An LP kept inside HiGHS, so that each solve starts from the last basis. */
export class HighsSession implements Session {
  private readonly native: NativeModel;
  private rows!: RowBounds;

  constructor(
    private readonly highs: Highs,
    problem: Problem,
  ) {
    this.native = highs.createModel();
    this.native.options.set("output_flag", false);
    try {
      this.pass(problem);
    } catch (error) {
      this.native.dispose();
      throw error;
    }
  }

  addColumns({ cost, lower, upper, matrix }: Columns): void {
    if (cost.length > 0) this.guard((native) => native.addCols({ cost, lower, upper, matrix: toNativeMatrix(matrix) }));
  }

  removeColumns(indices: Int32Array): void {
    if (indices.length > 0) this.guard((native) => native.deleteCols({ kind: "set", indices }));
  }

  changeColumns(first: number, { cost, lower, upper }: ColumnChanges): void {
    const rangeOf = ({ length }: Float64Array) => ({ kind: "range", from: first, to: first + length - 1 }) as const;
    this.guard((native) => {
      if (cost?.length) native.changeColsCost(rangeOf(cost), cost);
      // HiGHS changes both bounds at once.
      const bounds = lower ?? upper;
      if (!bounds?.length) return;
      const range = rangeOf(bounds);
      native.changeColsBounds(range, lower ?? native.getCols(range).lower, upper ?? native.getCols(range).upper);
    });
  }

  changeRows(rowLower: Float64Array, rowUpper: Float64Array): void {
    this.rows = { rowLower, rowUpper };
    this.guard((native) =>
      native.changeRowsBounds({ kind: "range", from: 0, to: rowLower.length - 1 }, rowLower, rowUpper),
    );
  }

  replace(problem: Problem, { rows, columns }: Origins): void {
    const { basic, nonbasic } = this.highs.constants.basisStatus;
    this.guard((native) => {
      const earlier = native.raw.getInfoValue("basis_validity").value ? native.getBasis() : undefined;
      this.pass(problem);
      if (!earlier) return;
      // HiGHS repairs a basis that is singular, or that has too many or too few members.
      native.raw.setBasis({
        colStatus: columns.map((origin) => (origin < 0 ? nonbasic : earlier.colStatus[origin])),
        rowStatus: rows.map((origin) => (origin < 0 ? basic : earlier.rowStatus[origin])),
      });
    });
  }

  solve(settings: Settings): Promise<Outcome> {
    return new Promise((resolve) => resolve(this.guard((native) => this.solveWarm(native, settings))));
  }

  dispose(): void {
    if (runtime.isSound(this.highs)) this.native.dispose();
  }

  private pass(problem: Problem): void {
    this.rows = { rowLower: problem.rowLower, rowUpper: problem.rowUpper };
    this.native.passModel(toModelData(this.highs, problem));
  }

  private solveWarm(native: NativeModel, settings: Settings): Outcome {
    if (native.getDimensions().numCols === 0) return solveWithoutColumns(this.rows);
    const outcome = run(this.highs, native, settings);
    if (outcome.status !== "undecided") return outcome;
    // A stale basis can be too ill-conditioned to continue from.
    native.clearSolver();
    return run(this.highs, native, { ...settings, native: { presolve: "off", ...settings.native } });
  }

  private guard<Value>(work: (native: NativeModel) => Value): Value {
    if (!runtime.isSound(this.highs)) throw new SolverError("This problem was lost when HiGHS crashed; solve it anew.");
    try {
      return work(this.native);
    } catch (error) {
      throw runtime.failure(this.highs, error);
    }
  }
}
