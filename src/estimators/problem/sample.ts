import { type Matrix, selectRows } from "../../numeric/dense.js";
import { Random } from "../../numeric/random.js";
import { gather } from "../../numeric/vectors.js";
import type { Piece } from "./pieces.js";
import type { Shape } from "./shape.js";

/** Standardized rows, to be fitted by a convex function. It is plain data, which can be sent to another thread. */
export interface Sample {
  readonly x: Matrix;
  readonly linear: Matrix;
  readonly y: Float64Array;
  /** Above zero, and near 1 on average. */
  readonly weights: Float64Array;
  /** The loss. */
  readonly pieces: readonly Piece[];
  readonly shape: Shape;
}

export function subsample(sample: Sample, rows: ArrayLike<number>): Sample {
  const { x, linear, y, weights } = sample;
  return {
    ...sample,
    x: selectRows(x, rows),
    linear: selectRows(linear, rows),
    y: gather(y, rows),
    weights: gather(weights, rows),
  };
}

/** At most `count` of the rows, the same ones each time. */
export function thinned(sample: Sample, count: number): Sample {
  return sample.y.length > count ? subsample(sample, spreadOut(sample.y.length, count)) : sample;
}

/** At most `most` of `all` rows. A random one from each stretch covers a sorted table, and is in step with no grid. */
function spreadOut(all: number, most: number): Int32Array {
  const rows = new Int32Array(Math.min(all, most));
  const random = new Random(most);
  const start = (stretch: number): number => Math.floor((stretch * all) / rows.length);
  for (let k = 0; k < rows.length; k++) rows[k] = start(k) + random.below(start(k + 1) - start(k));
  return rows;
}

/** Whether the exact fit is one on a line, whose time grows only as fast as its rows. */
export function isLine({ x, linear, shape }: Sample): boolean {
  return x.width === 1 && linear.width === 0 && !shape.throughOrigin;
}
