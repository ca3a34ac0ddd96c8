import { total } from "../../../numeric/vectors.js";
import { type RowSplit, splitRows } from "../../problem/cross-validation.js";
import type { MaxAffine } from "../../problem/max-affine.js";
import { lossFor, type Sample, subsample } from "../../problem/sample.js";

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
  readonly rows: readonly RowSplit[];

  /** A single row cannot be held out, and gives no splits. */
  constructor(
    readonly sample: Sample,
    count = 5,
  ) {
    this.rows = splitRows(sample.y.length, { folds: count, seed: SEED });
    this.splits = this.rows.map(({ training, heldOut }) => ({
      training: subsample(sample, training),
      validation: subsample(sample, heldOut),
    }));
  }
}

/** The one-standard-error rule: whether held-out loss exceeds the best by at most the standard error of the excess. */
export function isAsGood(sample: Sample, residuals: Float64Array, best: Float64Array): boolean {
  const loss = lossFor(sample);
  const excess = sample.weights.map(
    (weight, row) => weight * (loss.value(residuals[row], row) - loss.value(best[row], row)),
  );
  const sum = total(excess);
  return sum <= Math.sqrt(excess.reduce((squares, value) => squares + (value - sum / excess.length) ** 2, 0));
}

/** The first of those with the least loss. A loss that overflowed counts as the greatest. */
export function leastLoss<Entry extends { readonly loss: number }>(entries: readonly Entry[]): Entry {
  return entries.reduce((best, entry) => (entry.loss < best.loss || Number.isNaN(best.loss) ? entry : best));
}
