import type { Highs, Model as NativeModel } from "highs";
import type { Origins } from "../../../model/layout.js";
import type { Columns, Problem } from "../../../model/problem.js";
import { Clock } from "../../../numeric/clock.js";
import type { ColumnChanges, Outcome, Session, Settings } from "../../backend.js";
import { type RowBounds, solveWithoutColumns } from "../../bridges/solve-bridged.js";
import type { Engine } from "./engine.js";
import {
  applyEdit,
  basisOf,
  type NativeAnswer,
  type NativeEdit,
  type NativeOptions,
  perform,
  type NativeRequest,
  silentModel,
} from "./native.js";
import { isSmall, linearRequest, toModelData, toNativeMatrix } from "./request.js";
import { HighsRun, TRIAL_SECONDS } from "./run.js";

/** Roughly the seconds that a simplex iteration takes: a fixed part, and a part for each row, column and entry. */
const ITERATION = { fixed: 1e-5, bySize: 3e-9 };

let sessionCount = 0;

/**
 * An LP kept inside HiGHS, so that each solve starts from the last basis. After a long solve it stays in a worker.
 * The model on this thread still takes every edit, so that the problem survives if an abort ends the worker.
 */
export class HighsSession implements Session {
  private readonly id = sessionCount++;
  private readonly native: NativeModel;
  private problem: RowBounds & Pick<Problem, "sense"> & { readonly isSmall: boolean };
  /** Whether the model on this thread has the basis of the last solve. */
  private isWarm = false;

  constructor(
    private readonly engine: Engine,
    private readonly highs: Highs,
    problem: Problem,
  ) {
    this.problem = outline(problem);
    this.native = silentModel(highs);
    try {
      this.native.passModel(toModelData(highs, problem));
    } catch (error) {
      this.native.dispose();
      throw error;
    }
  }

  addColumns({ cost, lower, upper, matrix }: Columns): void {
    if (cost.length > 0) this.edit("addCols", { cost, lower, upper, matrix: toNativeMatrix(matrix) });
  }

  removeColumns(indices: Int32Array): void {
    if (indices.length > 0) this.edit("deleteCols", { kind: "set", indices });
  }

  changeColumns(first: number, { cost, lower, upper }: ColumnChanges): void {
    const rangeOf = ({ length }: Float64Array) => ({ kind: "range", from: first, to: first + length - 1 }) as const;
    if (cost?.length) this.edit("changeColsCost", rangeOf(cost), cost);
    // HiGHS changes both bounds at once.
    const bounds = lower ?? upper;
    if (!bounds?.length) return;
    const range = rangeOf(bounds);
    const held = (side: "lower" | "upper"): Float64Array => this.guard((native) => native.getCols(range)[side]);
    this.edit("changeColsBounds", range, lower ?? held("lower"), upper ?? held("upper"));
  }

  changeRows(rowLower: Float64Array, rowUpper: Float64Array): void {
    this.problem = { ...this.problem, rowLower, rowUpper };
    this.edit("changeRowsBounds", { kind: "range", from: 0, to: rowLower.length - 1 }, rowLower, rowUpper);
  }

  replace(problem: Problem, { rows, columns }: Origins): void {
    this.problem = outline(problem);
    this.edit("replace", toModelData(this.highs, problem), { rows, columns });
  }

  async solve(settings: Settings): Promise<Outcome> {
    const { numCols, numRows, numNonzeros } = this.guard((native) => native.getDimensions());
    if (numCols === 0) return solveWithoutColumns(this.problem);
    const size = numCols + numRows + numNonzeros;
    const clock = new Clock(settings);
    const outcome = await this.run(settings, size);
    if (outcome.status !== "undecided") return outcome;
    // A stale basis can be too ill-conditioned to continue from.
    this.edit("clearSolver");
    this.isWarm = false;
    return this.run({ ...settings, ...clock.remaining, native: { presolve: "off", ...settings.native } }, size);
  }

  dispose(): void {
    this.engine.workers.holderOf(this.id)?.dispose(this.id);
    if (this.engine.runtime.isSound(this.highs)) this.native.dispose();
  }

  private async run(settings: Settings, size: number): Promise<Outcome> {
    const { workers } = this.engine;
    const run = new HighsRun(linearRequest(settings), settings, this.problem.sense);
    const resident = { model: this.id, contents: () => this.handOver() };
    let isApart = false;
    const apart = (): Promise<NativeAnswer | undefined> => {
      isApart = true;
      return workers.run(run, resident);
    };
    const { outcome } = await run.make({
      here: (request, report) => this.guard((native) => perform(this.highs, native, request, report)),
      apart: workers.arePossible ? apart : undefined,
      trial: workers.holderOf(this.id) ? undefined : this.trialLimits(settings, size),
    });
    this.isWarm = !isApart;
    return outcome;
  }

  /**
   * A worker goes on from the basis at which a warm trial stopped. That trial is therefore counted in iterations, which
   * repeat from run to run, and its time limit only backs them up.
   */
  private trialLimits({ native }: Settings, size: number): NativeOptions | undefined {
    if (!this.isWarm) return this.problem.isSmall ? {} : undefined;
    if (Object.keys(native ?? {}).some((name) => name.endsWith("iteration_limit"))) return {};
    return { simplex_iteration_limit: Math.ceil(TRIAL_SECONDS / 2 / (ITERATION.fixed + ITERATION.bySize * size)) };
  }

  private handOver(): Pick<NativeRequest, "data" | "basis"> {
    return this.guard((native) => {
      const contents = {
        data: { ...native.getLp(), integrality: undefined },
        basis: this.isWarm ? basisOf(native) : undefined,
      };
      native.clearSolver();
      return contents;
    });
  }

  private edit(...edit: NativeEdit): void {
    this.guard((native) => applyEdit(this.highs, native, edit));
    this.engine.workers.holderOf(this.id)?.edit(this.id, edit);
  }

  private guard<Value>(work: (native: NativeModel) => Value): Value {
    return this.engine.runtime.guard(this.highs, () => work(this.native));
  }
}

function outline(problem: Problem): HighsSession["problem"] {
  const { rowLower, rowUpper, sense } = problem;
  return { rowLower, rowUpper, sense, isSmall: isSmall(problem) };
}
