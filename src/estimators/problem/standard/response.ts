import type { Matrix } from "../../../numeric/dense.js";
import { roughQuantile, typicalSize } from "../../../numeric/sizes.js";
import { clamp, concat } from "../../../numeric/vectors.js";
import { type Axes, columnOf, findAxes, toColumnSlopes } from "./axes.js";
import { boundsSlopes, type Shape } from "../shape.js";
import { removeTrend, type Trend } from "./trend.js";

/** Differences in y below this share of its size are round-off, and cannot set its scale. */
const ROUND_OFF = 4 * Number.EPSILON;
/** A trend is steep when it makes y vary this many times as much. */
const STEEP = 300;

/** The columns that a trend may use: x as given and on its axes, and the axes of the linear terms. */
interface Predictors {
  readonly x: Matrix;
  readonly axes: Axes;
  readonly linearAxes: Axes;
}

/** What is left of y beside a trend, whose slopes are those of the linear terms and then any along the axes of x. */
interface Deviations {
  readonly values: Float64Array;
  readonly trend: Trend;
}

/** y less its median alone, and the typical size of what is left. */
export function centerResponse(y: Float64Array, { sign, throughOrigin }: Shape): Deviations & { typical: number } {
  const size = typicalSize(y, 0) ?? 0;
  // Taken on the mirrored y, so that a concave fit of −y gets exactly the numbers of a convex fit of y.
  const intercept = throughOrigin ? 0 : sign * roughQuantile(y.length, (i) => sign * y[i], 0.5);
  const values = y.map((value) => value - intercept);
  const typical = typicalSize(values, ROUND_OFF * size) ?? (size || 1);
  return { values, trend: { intercept, slopes: new Float64Array() }, typical };
}

/** y less a trend that leaves the fit as it is, and the typical size of what is left. */
export function detrend(y: Float64Array, predictors: Predictors, shape: Shape): Deviations & { typical: number } {
  const size = typicalSize(y, 0) ?? 0;
  const spreadOf = ({ values }: Deviations): number | undefined => typicalSize(values, ROUND_OFF * size);
  const { axes, linearAxes } = predictors;
  if (!boundsSlopes(shape)) {
    const tilted = deviations(y, [...linearAxes.coordinates, ...axes.coordinates], shape);
    return { ...tilted, typical: spreadOf(tilted) ?? centerResponse(y, shape).typical };
  }
  // A trend moves the bounds on the slopes, and proofs do best with a bound of zero. So only a steep one goes.
  const level = deviations(y, linearAxes.coordinates, shape);
  const typical = spreadOf(level) ?? (size || 1);
  const tilted = deviationsWithinBounds(y, predictors, shape);
  const remaining = spreadOf(tilted) ?? typical;
  return STEEP * remaining < typical ? { ...tilted, typical: remaining } : { ...level, typical };
}

function deviations(y: Float64Array, columns: readonly Float64Array[], { throughOrigin }: Shape): Deviations {
  const values = y.slice();
  return { values, trend: removeTrend(values, columns, throughOrigin) };
}

/** Finds the trend along the principal axes, where that is quick, and then holds its slopes within their bounds. */
function deviationsWithinBounds(y: Float64Array, { x, axes, linearAxes }: Predictors, shape: Shape): Deviations {
  const terms = linearAxes.coordinates;
  const principal = findAxes(x, y.length, "principal", shape.throughOrigin);
  const free = deviations(y, [...terms, ...principal.coordinates], shape).trend.slopes.subarray(terms.length);
  const allowed = toColumnSlopes(principal, free).map((slope, k) => clamp(slope, shape.lower[k], shape.upper[k]));
  const slopes = axes.directions.map((direction) => allowed[columnOf(direction)] / direction[columnOf(direction)]);
  const rest = y.slice();
  axes.coordinates.forEach((column, k) => {
    for (let i = 0; i < rest.length; i++) rest[i] -= slopes[k] * column[i];
  });
  const { intercept, slopes: coefficients } = removeTrend(rest, terms, shape.throughOrigin);
  return { values: rest, trend: { intercept, slopes: concat(coefficients, slopes) } };
}
