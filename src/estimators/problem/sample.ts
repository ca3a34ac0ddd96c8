import { type Matrix, selectRows } from "../../numeric/dense.js";
import { Random } from "../../numeric/random.js";
import { gather } from "../../numeric/vectors.js";
import { Deviance, type DevianceRows } from "./deviance.js";
import { Loss, type LossPiece } from "./pieces.js";
import { totalLoss } from "./regression.js";
import type { Shape } from "./shape.js";

/** Standardized rows, to be fitted by a convex function. It is plain data, which can be sent to another thread. */
export interface Sample {
  readonly x: Matrix;
  readonly linear: Matrix;
  readonly y: Float64Array;
  /** Above zero, and near 1 on average. */
  readonly weights: Float64Array;
  /** Those of the loss. */
  readonly pieces: readonly LossPiece[];
  /** Present if the loss is a deviance. `y` is then only what the residuals are counted from. */
  readonly deviance?: DevianceRows;
  readonly shape: Shape;
}

type SampleLoss = Pick<Sample, "pieces" | "deviance">;

/** A loss as the plain data that a sample holds. */
export function plainLoss(loss: Loss): SampleLoss {
  return { pieces: loss.pieces, ...(loss instanceof Deviance && { deviance: loss.deviance }) };
}

/** The loss that a sample holds. */
export function lossFor({ pieces, deviance }: SampleLoss): Loss {
  return deviance ? new Deviance(pieces, deviance) : new Loss(pieces);
}

export function subsample(sample: Sample, rows: ArrayLike<number>): Sample {
  const { x, linear, y, weights } = sample;
  return {
    ...sample,
    ...plainLoss(lossFor(sample).select(rows)),
    x: selectRows(x, rows),
    linear: selectRows(linear, rows),
    y: gather(y, rows),
    weights: gather(weights, rows),
  };
}

/**
 * At most `count` rows, the same on every call. One is drawn at random from each of `count` equal runs of rows, which
 * covers a sorted table and avoids the pattern of a grid.
 */
export function thinned(sample: Sample, count: number): Sample {
  if (sample.y.length <= count) return sample;
  const random = new Random(count);
  const start = (stratum: number): number => Math.floor((stratum * sample.y.length) / count);
  const rows = new Int32Array(count).map((_, k) => start(k) + random.below(start(k + 1) - start(k)));
  return subsample(sample, rows);
}

/** The total weighted loss of residuals on a sample. */
export function lossOf(sample: Sample, residuals: Float64Array): number {
  return totalLoss({ weights: sample.weights, loss: lossFor(sample) }, residuals);
}

/** Whether the exact fit is by knots, with no linear terms. Its time is then linear in the number of rows. */
export function isUnivariate({ x, linear, shape }: Sample): boolean {
  return x.width === 1 && linear.width === 0 && !shape.throughOrigin;
}
