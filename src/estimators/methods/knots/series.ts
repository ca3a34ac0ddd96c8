import { selectRows } from "../../../numeric/dense.js";
import { gather, indicesWhere } from "../../../numeric/vectors.js";
import type { Regression } from "../../problem/regression.js";
import { levelTerms, selectTermRows } from "../../problem/term.js";

/** A regression in one dimension, with an x for each observation, in increasing order. */
export interface Series extends Pick<Regression, "y" | "weights" | "linear" | "terms" | "loss"> {
  readonly x: Float64Array;
  readonly leastSlope: number;
  readonly greatestSlope: number;
  /** Whether f is a constant. Then x is the column of the first term. */
  readonly isLevel: boolean;
}

export function toSeries({ sites, siteCount, site, y, weights, linear, terms, loss, shape }: Regression): Series {
  const rows = { y, weights, linear, terms, loss };
  if (siteCount === 1) return { ...rows, x: terms[0].z, leastSlope: 0, greatestSlope: 0, isLevel: true };
  const [[leastSlope], [greatestSlope]] = [shape.lower, shape.upper];
  return { ...rows, x: gather(sites.values, site), leastSlope, greatestSlope, isLevel: false };
}

/** Every `stride`-th observation, and the last. */
export function thin(series: Series, stride: number): Series {
  const { x, y, weights, linear, terms } = series;
  const rows = indicesWhere(x.length, (i) => i % stride === 0 || i === x.length - 1);
  return {
    ...series,
    x: gather(x, rows),
    y: gather(y, rows),
    weights: gather(weights, rows),
    loss: series.loss.select(rows),
    linear: selectRows(linear, rows),
    terms: levelTerms(selectTermRows(terms, rows), linear.width),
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
