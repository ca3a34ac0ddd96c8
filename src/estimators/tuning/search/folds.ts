import { Random } from "../../../numeric/random.js";
import { indicesWhere, total } from "../../../numeric/vectors.js";
import type { MaxAffine } from "../../problem/max-affine.js";
import { Loss } from "../../problem/pieces.js";
import { lossOf, type Sample, subsample } from "../../problem/sample.js";

const SEED = 2014;
/** A search looks at no more rows than this. Its final fit uses them all. */
export const SEARCH_ROWS = 10_000;

export interface FoldSplit {
  readonly training: Sample;
  readonly validation: Sample;
}

/** A fit of a split's training rows, and its residuals on the validation rows. */
export interface FoldFit {
  readonly fitted: MaxAffine;
  readonly residuals: Float64Array;
}

/** One way to fit, tried on all folds. Its fits to their training rows are the members of an ensemble. */
export interface CandidateFit {
  readonly members: readonly MaxAffine[];
  /** For each row, the mean residual of the members that did not see it. */
  readonly residuals: Float64Array;
  /** The total loss of those. */
  readonly loss: number;
}

/** A seeded division of a sample's rows. It depends only on their number, so all candidates are judged alike. */
export class Folds {
  readonly splits: readonly FoldSplit[];
  private readonly heldOut: readonly Int32Array[];

  /** A single row cannot be held out, and gives no splits. */
  constructor(
    readonly sample: Sample,
    count = 5,
  ) {
    const rows = sample.y.length;
    const ranks = new Random(SEED).permutation(rows);
    const folds = [...Array(rows > 1 ? Math.min(count, rows) : 0).keys()];
    this.heldOut = folds.map((fold) => indicesWhere(rows, (row) => ranks[row] % count === fold));
    const others = folds.map((fold) => indicesWhere(rows, (row) => ranks[row] % count !== fold));
    this.splits = this.heldOut.map((own, k) => ({
      training: subsample(sample, others[k]),
      validation: subsample(sample, own),
    }));
  }

  /** Takes trials that go through the splits in order, once or more. Passes with a trial missing do not count. */
  pool(trials: readonly (FoldFit | undefined)[]): CandidateFit | undefined {
    const count = this.splits.length;
    const members: MaxAffine[] = [];
    const sums = new Float64Array(this.sample.y.length);
    for (let start = 0; start < trials.length; start += count) {
      const pass = trials.slice(start, start + count).filter((trial) => trial !== undefined);
      if (pass.length < count) continue;
      pass.forEach(({ fitted, residuals }, fold) => {
        members.push(fitted);
        this.heldOut[fold].forEach((row, k) => (sums[row] += residuals[k]));
      });
    }
    if (members.length === 0) return undefined;
    const residuals = sums.map((sum) => (sum * count) / members.length);
    return { members, residuals, loss: lossOf(this.sample, residuals) };
  }
}

/** The one-standard-error rule: whether held-out loss exceeds the best by at most the standard error of the excess. */
export function isAsGood({ weights, pieces }: Sample, residuals: Float64Array, best: Float64Array): boolean {
  const loss = new Loss(pieces);
  const excess = weights.map((weight, row) => weight * (loss.value(residuals[row]) - loss.value(best[row])));
  const sum = total(excess);
  return sum <= Math.sqrt(excess.reduce((squares, value) => squares + (value - sum / excess.length) ** 2, 0));
}

/** The first of those with the least loss. A loss that overflowed counts as the greatest. */
export function leastLoss<Entry extends { readonly loss: number }>(entries: readonly Entry[]): Entry {
  return entries.reduce((best, entry) => (entry.loss < best.loss || Number.isNaN(best.loss) ? entry : best));
}
