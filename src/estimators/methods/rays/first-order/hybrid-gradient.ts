// Takes a master and the rays that pricing offers, and moves its point by the primal–dual hybrid gradient method, with
// Pock and Chambolle's diagonal step sizes and the reflected Halpern iteration of Lu and Yang (2024). The rays and the
// point stay in kernels/first-order from round to round.
import { leastOfLargest } from "../../../../decomp/loop/column-pool.js";
import type { ColumnSet } from "../../../../decomp/loop/roles.js";
import type { Problem } from "../../../../model/problem.js";
import type { Clock } from "../../../../numeric/clock.js";
import { Kernel, type Workspace } from "../../../../numeric/kernel.js";
import { multiply } from "../../../../numeric/sparse.js";
import { filled, gather } from "../../../../numeric/vectors.js";
import { binaries } from "./kernel.generated.js";

/** A master with this many rows is worth starting threads for. */
const LARGE = 2000;

interface FirstOrderFunctions {
  sparseColumns(starts: number, rows: number, values: number, cost: number): number;
  setOwnColumns(columns: number, curvature: number, lower: number, upper: number): void;
  /**
   * Takes the candidates and their keys, the duals and the row scales. Into the last array it writes the addresses of
   * the own values, and of the rays' weights, costs, rows, entries, keys and scores, and of the own costs.
   */
  prepare(rayWidth: number, capacity: number, ...arrays: number[]): void;
  rayCount(): number;
  /** Scores each candidate by its negated reduced cost, or 0 if it does not improve the master. */
  rateCandidates(count: number): void;
  /** Takes in the new candidates of at least this score, and returns their number. */
  admit(least: number): number;
  /** Ages the rays. One that has had no weight for k rounds scores between −k − 1 and −k, and another its weight. */
  rateRays(): void;
  keep(least: number): void;
  /** Anchors the iteration at the present point. A factor of 0 leaves out the objective, and keeps the duals. */
  start(primalWeight: number, objectiveFactor: number): void;
  /** Takes the steps with these numbers. */
  advance(from: number, to: number): void;
  /**
   * Moves the point to the last iterate. Returns the primal weight under which both parts would have moved equally far.
   * After an overflow it moves nothing, and returns −1.
   */
  finish(): number;
  /** Writes the fields of `RayTotals`, in their order. */
  measureRays(duals: number, results: number): void;
}

const kernel = new Kernel<FirstOrderFunctions>(binaries);

export interface HybridGradientOptions {
  /** The duals to start from. */
  readonly guess: Float64Array;
  /** How far each row's dual should move, relative to the others. */
  readonly rowScales: Float64Array;
  /** The most rays that are held at once, and that are offered at once, and the most entries of one. */
  readonly capacity: number;
  readonly mostOffered: number;
  readonly rayWidth: number;
  readonly clock: Clock;
}

/** Sums over the rays, each times its weight. */
export interface RayTotals {
  /** Of their entries, for each row. It is valid until the next measurement. */
  readonly outflows: Float64Array;
  readonly cost: number;
  /** Of their reduced costs, where those are positive. */
  readonly slack: number;
}

/** A program that minimizes over its own variables and the weights of a changing pool of rays, subject to A x = 0. */
export class HybridGradient {
  /** The point: the values of the own variables, and the duals. Steps change them in place. */
  readonly values: Float64Array;
  readonly duals: Float64Array;
  private readonly call: FirstOrderFunctions;
  private readonly offered: RayArrays & { readonly starts: Int32Array };
  private readonly held: RayArrays & Record<"weights" | "scores", Float64Array>;
  private readonly own: Record<"cost" | "curvature" | "rowScales", Float64Array>;
  private readonly measuredAt: Float64Array;
  private readonly totals: Float64Array;

  private constructor(
    private readonly workspace: Workspace<FirstOrderFunctions>,
    { cost, matrix, hessian, lower, upper }: Problem,
    private readonly options: HybridGradientOptions,
  ) {
    const { call } = workspace;
    const { guess, rowScales, capacity, mostOffered, rayWidth } = options;
    const copy = (array: Float64Array): number => workspace.copyFloats(array);
    const curvature = copy(curvaturesOf({ cost, hessian }));
    const pattern = [workspace.copyInts(matrix.starts), workspace.copyInts(matrix.rows)] as const;
    const own = call.sparseColumns(...pattern, copy(matrix.values), copy(cost));
    call.setOwnColumns(own, curvature, copy(lower), copy(upper));
    const [starts, rows] = [call.ints(mostOffered + 1), call.ints(mostOffered * rayWidth)];
    const [entries, costs, keys] = [rayWidth, 1, 1].map((each) => call.floats(mostOffered * each));
    const [duals, measuredAt, totals] = [copy(guess), copy(guess), call.floats(guess.length + 2)];
    const table = call.ints(8);
    const candidates = call.sparseColumns(starts, rows, entries, costs);
    const scales = copy(rowScales);
    call.prepare(rayWidth, capacity, candidates, keys, duals, scales, table);

    const [values, weights, heldCosts, heldRows, heldEntries, heldKeys, scores, ownCost] = workspace.ints(table, 8);
    const arrays = (count: number, ...at: number[]): RayArrays => ({
      keys: workspace.floats(at[0], count),
      cost: workspace.floats(at[1], count),
      rows: workspace.ints(at[2], count * rayWidth),
      entries: workspace.floats(at[3], count * rayWidth),
    });
    this.call = call;
    this.offered = {
      ...arrays(mostOffered, keys, costs, rows, entries),
      starts: workspace.ints(starts, mostOffered + 1),
    };
    this.held = {
      ...arrays(capacity, heldKeys, heldCosts, heldRows, heldEntries),
      weights: workspace.floats(weights, capacity),
      scores: workspace.floats(scores, capacity),
    };
    this.own = {
      rowScales: workspace.floats(scales, guess.length),
      cost: workspace.floats(ownCost, cost.length),
      curvature: workspace.floats(curvature, cost.length),
    };
    this.values = workspace.floats(values, cost.length);
    this.duals = workspace.floats(duals, guess.length);
    this.measuredAt = workspace.floats(measuredAt, guess.length);
    this.totals = workspace.floats(totals, guess.length + 2);
  }

  /** The program lives in the kernel's memory, and only as long as `work` runs. Its Hessian must be diagonal. */
  static use<T>(
    problem: Problem,
    options: HybridGradientOptions,
    work: (program: HybridGradient) => Promise<T>,
  ): Promise<T> {
    const scale = { isLarge: options.guess.length >= LARGE, threads: options.clock.remaining.threads };
    return kernel.use((workspace) => work(new HybridGradient(workspace, problem, options)), scale);
  }

  /** The weight of each ray. Steps change them in place. */
  get weights(): Float64Array {
    return this.held.weights.subarray(0, this.call.rayCount());
  }

  /** Gives the own variables the costs and curvatures that they have in a problem, and the first rows their scales. */
  setObjective(problem: Problem, rowScales: Float64Array): void {
    this.own.rowScales.set(rowScales);
    this.own.cost.set(problem.cost);
    this.own.curvature.set(curvaturesOf(problem));
  }

  /** What `work` asks of the program is shared among the threads. */
  withHelpers<T>(work: () => Promise<T>): Promise<T> {
    return this.workspace.withHelpers(work);
  }

  /**
   * Takes in those candidates that are new, or with `most` about that many of the most improving. Their labels must
   * increase. Returns how many entered.
   */
  add({ labels, cost, matrix }: ColumnSet<number>, most?: number): number {
    const { offered, call } = this;
    offered.keys.set(labels);
    offered.cost.set(cost);
    offered.starts.set(matrix.starts);
    offered.rows.set(matrix.rows);
    offered.entries.set(matrix.values);
    call.rateCandidates(labels.length);
    if (most === undefined) return call.admit(0);
    return call.admit(Math.max(Number.MIN_VALUE, leastOfLargest(this.held.scores.subarray(0, labels.length), most)));
  }

  /**
   * Once in each round. Drops the rays that have had no weight for `patience` rounds, and beyond about `most` the
   * longest idle and then the lightest. Those that have entered since the last steps stay.
   */
  prune(most: number, patience: number): void {
    this.call.rateRays();
    this.call.keep(Math.max(leastOfLargest(this.held.scores.subarray(0, this.call.rayCount()), most), -patience));
  }

  /**
   * Takes `count` steps, unless it is stopped. The values end within their bounds but meet the rows only roughly. The
   * primal weight lengthens the steps of the values, and shortens those of the duals. Returns the one that would have
   * balanced the two moves, or undefined if the steps overflowed, which leaves the point as it was.
   */
  async optimize(primalWeight: number, count: number, stop: () => boolean): Promise<number | undefined> {
    this.call.start(primalWeight, 1);
    const balancing = await this.advance(count, stop);
    return balancing < 0 ? undefined : balancing;
  }

  /** Takes steps toward a nearby point that meets the rows, whatever its cost. The duals stay. */
  async approachRows(count: number, stop: () => boolean): Promise<void> {
    this.call.start(1, 0);
    await this.advance(count, stop);
  }

  measureRays(duals: Float64Array): RayTotals {
    const { measuredAt, totals } = this;
    measuredAt.set(duals);
    this.call.measureRays(measuredAt.byteOffset, totals.byteOffset);
    return { outflows: totals.subarray(0, duals.length), cost: totals[duals.length], slack: totals[duals.length + 1] };
  }

  /** A copy of the rays at some positions. */
  copyRays(positions: Int32Array): ColumnSet<number> {
    const { held } = this;
    const { rayWidth } = this.options;
    const columnCount = positions.length;
    const labels = new Array<number>(columnCount);
    const starts = new Int32Array(columnCount + 1);
    const rows = new Int32Array(columnCount * rayWidth);
    const values = new Float64Array(rows.length);
    let end = 0;
    for (let k = 0; k < columnCount; k++) {
      for (let p = positions[k] * rayWidth, last = p + rayWidth; p < last; p++) {
        rows[end] = held.rows[p];
        values[end] = held.entries[p];
        if (values[end] !== 0) end++;
      }
      starts[k + 1] = end;
      labels[k] = held.keys[positions[k]];
    }
    const entries = { rows: rows.subarray(0, end), values: values.subarray(0, end) };
    const matrix = { rowCount: this.duals.length, columnCount, starts, ...entries };
    return { labels, cost: gather(held.cost, positions), matrix };
  }

  private async advance(count: number, stop: () => boolean): Promise<number> {
    await this.options.clock.inSlices(count, 1, (from, to) => this.call.advance(from, to), stop);
    return this.call.finish();
  }
}

function curvaturesOf({ cost, hessian }: Pick<Problem, "cost" | "hessian">): Float64Array {
  return hessian ? multiply(hessian, filled(cost.length, 1)) : filled(cost.length, 0);
}

/** Rays in the kernel's memory. */
interface RayArrays {
  readonly keys: Float64Array;
  readonly cost: Float64Array;
  readonly rows: Int32Array;
  readonly entries: Float64Array;
}
