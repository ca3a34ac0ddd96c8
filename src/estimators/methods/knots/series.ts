import { selectRows } from "../../../numeric/dense.js";
import { gather, indicesWhere } from "../../../numeric/vectors.js";
import type { Regression } from "../../problem/regression.js";

/** A regression in one dimension, with an x for each observation, in increasing order. */
export interface Series extends Pick<Regression, "y" | "weights" | "linear" | "loss"> {
  readonly x: Float64Array;
  readonly leastSlope: number;
  readonly greatestSlope: number;
}

export function toSeries({ sites, site, y, weights, linear, loss, shape }: Regression): Series {
  const [[leastSlope], [greatestSlope]] = [shape.lower, shape.upper];
  return { x: gather(sites.values, site), y, weights, linear, loss, leastSlope, greatestSlope };
}

/** Every `stride`-th observation, and the last. */
export function thin(series: Series, stride: number): Series {
  const { x, y, weights, linear } = series;
  const rows = indicesWhere(x.length, (i) => i % stride === 0 || i === x.length - 1);
  return {
    ...series,
    x: gather(x, rows),
    y: gather(y, rows),
    weights: gather(weights, rows),
    linear: selectRows(linear, rows),
  };
}

/** Interval k, between knots k and k + 1, holds the observations from `starts[k]` up to `starts[k + 1]`. */
export function intervalStarts({ x }: Series, knots: ArrayLike<number>): Int32Array {
  const starts = new Int32Array(knots.length);
  for (let k = 1, i = 0; k < knots.length; k++) {
    while (x[i] < knots[k]) i++;
    starts[k] = i;
  }
  starts[knots.length - 1] = x.length;
  return starts;
}
