import { fromRows, type Matrix, rowTimes } from "../../../numeric/dense.js";
import { concat } from "../../../numeric/vectors.js";
import { convexCurve, curveHeight, type KnotCurve, slopeAfter } from "../../problem/curve.js";
import { between } from "../../problem/expansion.js";
import { distinctValues, subtractTerms } from "../../problem/term.js";
import { intervalStarts, type Series } from "./series.js";

/** f over the whole range of x, and the coefficients of all terms. */
export interface Polyline extends KnotCurve {
  readonly coefficients: Float64Array;
}

/** The same line with the shape of f, and without kinks shallower than `distance`. */
export function makeConvex({ leastSlope, greatestSlope }: Series, line: Polyline, distance = 0): Polyline {
  return { ...convexCurve(line, leastSlope, greatestSlope, distance), coefficients: line.coefficients };
}

/** The function at a share of the way from one to another. */
export function lineBetween(from: Polyline, to: Polyline, length: number): Polyline {
  const distinct = distinctValues(concat(from.knots, to.knots));
  // A line has two ends, even where x is constant.
  const knots = distinct.length > 1 ? distinct : Float64Array.from(from.knots);
  const heightsOf = (line: Polyline): Float64Array =>
    knots.map((knot) => curveHeight(line, { curvature: 1, direction: 0 }, knot));
  const heights = between(heightsOf(from), heightsOf(to), length);
  return { knots, heights, coefficients: between(from.coefficients, to.coefficients, length) };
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
  return subtractTerms(residuals, series.terms, coefficients);
}

/** Each segment as an intercept and a slope. */
export function planesOf(line: Polyline): Matrix {
  const slopes = Array.from({ length: line.knots.length - 1 }, (_, k) => slopeAfter(line, k));
  return fromRows(slopes.map((slope, k) => [line.heights[k] - slope * line.knots[k], slope]));
}
