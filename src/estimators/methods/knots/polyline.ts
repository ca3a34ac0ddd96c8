import { fromRows, type Matrix, rowTimes } from "../../../numeric/dense.js";
import { clamp } from "../../../numeric/vectors.js";
import { intervalStarts, type Series } from "./series.js";

/** A piecewise linear function over the whole range of x, and the coefficients of the linear terms. */
export interface Polyline {
  readonly knots: ArrayLike<number>;
  readonly heights: ArrayLike<number>;
  readonly coefficients: Float64Array;
}

/** The lower hull of the vertices, less kinks shallower than `distance`, with its slopes held within their bounds. */
export function makeConvex({ leastSlope, greatestSlope }: Series, line: Polyline, distance = 0): Polyline {
  const knots: number[] = [];
  const heights: number[] = [];
  for (let k = 0; k < line.knots.length; k++) {
    const x = line.knots[k];
    const height = line.heights[k];
    for (let last = knots.length - 1; last > 0; last--) {
      const share = (knots[last] - knots[last - 1]) / (x - knots[last - 1]);
      if (heights[last - 1] + share * (height - heights[last - 1]) - heights[last] > distance) break;
      knots.pop();
      heights.pop();
    }
    knots.push(x);
    heights.push(height);
  }
  let drift = 0;
  for (let k = 1; k < knots.length; k++) {
    const width = knots[k] - knots[k - 1];
    const rise = heights[k] + drift - heights[k - 1];
    drift += clamp(rise, leastSlope * width, greatestSlope * width) - rise;
    heights[k] += drift;
  }
  return { knots, heights, coefficients: line.coefficients };
}

export function residualsFrom(series: Series, line: Polyline): Float64Array {
  const { x, y, linear } = series;
  const { knots, heights, coefficients } = line;
  const starts = intervalStarts(series, knots);
  const residuals = new Float64Array(x.length);
  for (let k = 0; k + 1 < knots.length; k++) {
    const slope = slopeAfter(line, k);
    for (let i = starts[k]; i < starts[k + 1]; i++) {
      residuals[i] = y[i] - heights[k] - slope * (x[i] - knots[k]) - rowTimes(linear, i, coefficients);
    }
  }
  return residuals;
}

/** Each segment as an intercept and a slope. */
export function segmentsOf(line: Polyline): Matrix {
  const slopes = Array.from({ length: line.knots.length - 1 }, (_, k) => slopeAfter(line, k));
  return fromRows(slopes.map((slope, k) => [line.heights[k] - slope * line.knots[k], slope]));
}

function slopeAfter({ knots, heights }: Polyline, k: number): number {
  return (heights[k + 1] - heights[k]) / (knots[k + 1] - knots[k]);
}
