import type { Matrix } from "../../../numeric/dense.js";
import { roughQuantile, typicalSize } from "../../../numeric/sizes.js";
import { addMultiple, clamp, concat } from "../../../numeric/vectors.js";
import { RESPONSE_ROUND_OFF } from "../regression.js";
import { type Axes, columnOfAxis, findAxes, toColumnSlopes } from "./axes.js";
import { boundsSlopes, type Shape } from "../shape.js";
import { removeTrend, type Trend } from "./trend.js";

/** A trend is steep when it makes y vary this many times as much. */
const STEEP_TREND = 300;

/** The columns that a trend may use: x as given and on its axes, and the axes of the linear terms. */
interface Predictors {
  readonly x: Matrix;
  readonly axes: Axes;
  readonly linearAxes: Axes;
}

/** y less a trend. The slopes of the trend are those of the linear terms, and then any along the axes of x. */
interface Detrended {
  readonly values: Float64Array;
  readonly trend: Trend;
}

/** y less its median alone, and the typical size of what is left. */
export function centerResponse(y: Float64Array, { sign, throughOrigin }: Shape): Detrended & { typical: number } {
  const size = typicalSize(y, 0) ?? 0;
  // Taken on the mirrored y, so that a concave fit of −y gets exactly the numbers of a convex fit of y.
  const intercept = throughOrigin ? 0 : sign * roughQuantile(y.length, (i) => sign * y[i], 0.5);
  const values = y.map((value) => value - intercept);
  const typical = typicalSize(values, RESPONSE_ROUND_OFF * size) ?? (size || 1);
  return { values, trend: { intercept, slopes: new Float64Array() }, typical };
}

/** y less an affine trend, which only shifts the fit, and the typical size of what is left. */
export function detrend(y: Float64Array, predictors: Predictors, shape: Shape): Detrended & { typical: number } {
  const size = typicalSize(y, 0) ?? 0;
  const spreadOf = ({ values }: Detrended): number | undefined => typicalSize(values, RESPONSE_ROUND_OFF * size);
  const { axes, linearAxes } = predictors;
  if (!boundsSlopes(shape)) {
    const tilted = deviations(y, [...linearAxes.coordinates, ...axes.coordinates], shape);
    return { ...tilted, typical: spreadOf(tilted) ?? centerResponse(y, shape).typical };
  }
  // Removing a trend shifts the slope bounds, and a bound of exactly zero gives the most accurate proof. So only a
  // steep trend is removed.
  const level = deviations(y, linearAxes.coordinates, shape);
  const typical = spreadOf(level) ?? (size || 1);
  const tilted = deviationsWithinBounds(y, predictors, shape);
  const remaining = spreadOf(tilted) ?? typical;
  return STEEP_TREND * remaining < typical ? { ...tilted, typical: remaining } : { ...level, typical };
}

function deviations(y: Float64Array, columns: readonly Float64Array[], { throughOrigin }: Shape): Detrended {
  const values = y.slice();
  return { values, trend: removeTrend(values, columns, throughOrigin) };
}

/** Finds the trend along the principal axes, where that is quick, and then holds its slopes within their bounds. */
function deviationsWithinBounds(y: Float64Array, { x, axes, linearAxes }: Predictors, shape: Shape): Detrended {
  const terms = linearAxes.coordinates;
  const principal = findAxes(x, y.length, "principal", shape.throughOrigin);
  const free = deviations(y, [...terms, ...principal.coordinates], shape).trend.slopes.subarray(terms.length);
  const allowed = toColumnSlopes(principal, free).map((slope, k) => clamp(slope, shape.lower[k], shape.upper[k]));
  const slopes = axes.directions.map(
    (direction) => allowed[columnOfAxis(direction)] / direction[columnOfAxis(direction)],
  );
  const rest = y.slice();
  axes.coordinates.forEach((column, k) => addMultiple(rest, -slopes[k], column));
  const { intercept, slopes: coefficients } = removeTrend(rest, terms, shape.throughOrigin);
  return { values: rest, trend: { intercept, slopes: concat(coefficients, slopes) } };
}
