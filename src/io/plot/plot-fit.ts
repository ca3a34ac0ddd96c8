import { InputError } from "../../errors.js";
import type { FittedFunction } from "../../estimators/function/fitted-function.js";
import { effectOf, referenceOf } from "../../estimators/function/linear-terms.js";
import type { Data, Rows } from "../../estimators/problem/observations.js";
import type { FitOptimum } from "../optimum.js";
import { encodingOf } from "../table/encode/encoding.js";
import { encodeValue } from "../table/encode/single-value.js";
import type { Observation } from "./panel.js";

function rowAt(rows: Rows, k: number): number[] {
  const row = rows[k] ?? [];
  return typeof row === "number" ? [row] : Array.from(row);
}

/**
 * Draws a fit with its data as SVG text, without a DOM.
 *
 * One predictor gives a curve, and two give contours, which are faded outside the data's convex hull. More give fitted
 * against observed values, and a slice through the mean of x along each of the first 11 predictors. Each term gets a
 * panel with its partial residuals, unless it is the only predictor. A frontier is dashed, or with two predictors
 * replaces the fit. An interval is shaded, with two predictors in slices below the map. A logged column has a log
 * scale. Of more than 5,000 rows, a sample is drawn.
 *
 * A fit with linear terms needs their values in `linear`, and the rows are then adjusted to its `reference`. With one
 * or two predictors a star marks `optimum`, and `narrow` lays the figure out for a phone.
 */
export async function plotFit(
  fitted: FittedFunction,
  data: Data,
  linear: Rows = [],
  { optimum, narrow = false }: { readonly optimum?: FitOptimum; readonly narrow?: boolean } = {},
): Promise<string> {
  if (data.y.length === 0) throw new InputError("there are no data rows to plot");
  const held = effectOf(fitted, referenceOf(fitted));
  const observations = Array.from(data.y, (y, k): Observation => {
    const [x, terms] = [rowAt(data.x, k), rowAt(linear, k)];
    const whole = { y, fitted: fitted.predict(x, terms) };
    const linearPart = effectOf(fitted, terms) - held;
    const moved = (value: number): number =>
      fitted.error === "multiplicative" ? value / Math.exp(linearPart) : value - linearPart;
    return { x, y: moved(y), fitted: moved(whole.fitted), whole };
  });
  const { names } = fitted;
  const best = optimum && names.x.flatMap((name) => encodeValue(optimum.point[name], encodingOf(names, name), name));
  return (await import("./figure.js")).drawFigure(fitted, observations, best, narrow);
}
