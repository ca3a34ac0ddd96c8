// K-fold cross-validation, for every search and for intervals. It knows only row numbers: its callers say how a
// candidate is fitted and what a held-out row's value is, so it serves any loss and any kind of fit.
import { Random } from "../../numeric/random.js";
import { indicesWhere } from "../../numeric/vectors.js";

/** One fold, by increasing row numbers. */
export interface RowSplit {
  readonly training: Int32Array;
  readonly heldOut: Int32Array;
}

export interface Folding {
  readonly folds: number;
  readonly seed: number;
  /** A code for each row. The rows of each code are spread evenly over the folds. */
  readonly strata?: ArrayLike<number>;
}

/**
 * Divides the rows at random, the same on every call. The only row of a stratum is never held out, so each stratum is
 * among the training rows of every fold. There are fewer folds if the rows do not fill them.
 */
export function splitRows(rowCount: number, { folds, seed, strata }: Folding): RowSplit[] {
  const byStratum = new Map<number, number[]>();
  const shuffled = new Int32Array(rowCount);
  new Random(seed).permutation(rowCount).forEach((rank, row) => (shuffled[rank] = row));
  for (const row of shuffled) {
    const code = strata?.[row] ?? 0;
    if (!byStratum.get(code)?.push(row)) byStratum.set(code, [row]);
  }
  const dealt = [...byStratum.values()].filter((rows) => rows.length > 1).flat();
  const foldOf = new Int32Array(rowCount).fill(-1);
  dealt.forEach((row, place) => (foldOf[row] = place % folds));
  return Array.from({ length: Math.min(folds, dealt.length) }, (_, fold) => ({
    training: indicesWhere(rowCount, (row) => foldOf[row] !== fold),
    heldOut: indicesWhere(rowCount, (row) => foldOf[row] === fold),
  }));
}

/** One candidate, to be fitted to the training rows of one fold. A randomized candidate is tried in several passes. */
export interface FoldTask {
  readonly candidate: number;
  readonly fold: number;
  readonly pass: number;
}

export interface Validation<Trial> {
  readonly splits: readonly RowSplit[];
  /** Default 1. */
  readonly candidates?: number;
  /** Default 1. */
  readonly passes?: number;
  /** The trials of each task: none if it failed or was stopped, or one for each step of a path, such as its sizes. */
  readonly run: (tasks: readonly FoldTask[]) => Promise<readonly (readonly Trial[])[]>;
  /** A trial's prediction, or its residual, for each row that its fold holds out. */
  readonly valuesOf: (trial: Trial) => ArrayLike<number>;
}

export interface Validated<Trial> {
  /** Pass by pass, and in each the folds in order. */
  readonly trials: readonly Trial[];
  /** For each row, the mean value of the trials that did not see it, or NaN if there is none. */
  readonly values: Float64Array;
  /** Whether every fold has a trial. */
  readonly isComplete: boolean;
}

/** Tries each candidate on each fold. Returns, for each candidate, the steps of its path that any fold reached. */
export async function crossValidate<Trial>(rowCount: number, plan: Validation<Trial>): Promise<Validated<Trial>[][]> {
  const { splits, candidates = 1, passes = 1, run } = plan;
  // Pass by pass, so that a time limit leaves every candidate with some trials.
  const tasks = Array.from({ length: passes * candidates * splits.length }, (_, task) => ({
    pass: Math.floor(task / (candidates * splits.length)),
    candidate: Math.floor(task / splits.length) % candidates,
    fold: task % splits.length,
  }));
  const outputs = await run(tasks);
  return Array.from({ length: candidates }, (_, candidate) => {
    const own = outputs.filter((_, task) => tasks[task].candidate === candidate);
    return Array.from({ length: Math.max(0, ...own.map((path) => path.length)) }, (_, step) => {
      const trialAt = (pass: number, fold: number): Trial | undefined => own[pass * splits.length + fold].at(step);
      const byPass = Array.from({ length: passes }, (_, pass) => splits.map((_, fold) => trialAt(pass, fold)));
      return pool(rowCount, plan, byPass);
    });
  });
}

/** Only the complete passes count, so that all rows are judged alike. If there is none, the first stands for them. */
function pool<Trial>(
  rowCount: number,
  { splits, valuesOf }: Validation<Trial>,
  byPass: readonly (Trial | undefined)[][],
): Validated<Trial> {
  const complete = byPass.filter((pass) => !pass.includes(undefined));
  const counted = complete.length > 0 ? complete : byPass.slice(0, 1);
  const [sums, counts] = [new Float64Array(rowCount), new Int32Array(rowCount)];
  for (const pass of counted) {
    pass.forEach((trial, fold) => {
      if (trial === undefined) return;
      const values = valuesOf(trial);
      splits[fold].heldOut.forEach((row, k) => {
        sums[row] += values[k];
        counts[row]++;
      });
    });
  }
  const trials = counted.flat().filter((trial) => trial !== undefined);
  return { trials, values: sums.map((sum, row) => sum / counts[row]), isComplete: complete.length > 0 };
}
