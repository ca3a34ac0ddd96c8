import { InputError } from "../../errors.js";
import type { FittedFunction } from "../../estimators/function/fitted-function.js";
import { effectOf, referenceOf } from "../../estimators/function/linear-terms.js";
import { type Level, listLevels, rowsByLevel } from "../../estimators/problem/levels.js";
import type { Data, Rows } from "../../estimators/problem/observations.js";
import { option } from "../../schema/mentions.js";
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
 * A logistic or Poisson fit is drawn as probabilities or means, with a slice for each term. Its dots are the means of
 * runs of rows, by their `weights`. A fit with an `exposure` needs each row's, and is drawn for an exposure of 1.
 *
 * A fit with levels needs each row's level in `by`. The levels share a panel for each predictor, under a legend. Rows of
 * a level that was not fitted are left out.
 *
 * A fit with linear terms needs their values in `linear`, and the rows are then adjusted to its `reference`. With one
 * or two predictors a star marks `optimum`, and `narrow` lays the figure out for a phone.
 */
export async function plotFit(
  fitted: FittedFunction,
  data: Data<number | boolean>,
  linear: Rows = [],
  {
    optimum,
    narrow = false,
    by,
    weights,
    exposure,
  }: {
    readonly optimum?: FitOptimum;
    readonly narrow?: boolean;
    readonly by?: ArrayLike<Level>;
    readonly weights?: ArrayLike<number>;
    readonly exposure?: ArrayLike<number>;
  } = {},
): Promise<string> {
  if (data.y.length === 0) throw new InputError("there are no data rows to plot");
  const { names, levels } = fitted;
  if (names.exposure !== undefined && exposure?.length !== data.y.length) {
    throw new InputError(`the fit is for each unit of "${names.exposure}", so ${option("exposure")} needs each row's`);
  }
  const held = effectOf(fitted, referenceOf(fitted));
  function observe(f: FittedFunction, k: number): Observation {
    const [x, y, terms] = [rowAt(data.x, k), Number(data.y[k]), rowAt(linear, k)];
    if (f.link) {
      const size = exposure?.[k] ?? 1;
      const whole = { y: size && y / size, fitted: f.predict(x, terms) };
      return { x, y: whole.y, fitted: f.predict(x, referenceOf(f)), whole, weight: size * (weights?.[k] ?? 1) };
    }
    const whole = { y, fitted: f.predict(x, terms) };
    const linearPart = effectOf(f, terms) - held;
    const moved = (value: number): number =>
      f.error === "multiplicative" ? value / Math.exp(linearPart) : value - linearPart;
    return { x, y: moved(y), fitted: moved(whole.fitted), whole };
  }
  const pointOf = (best?: FitOptimum): number[] | undefined =>
    best && names.x.flatMap((name) => encodeValue(best.point[name], encodingOf(names, name), name));
  const { drawFigure, drawFigureByLevel } = await import("./figure.js");
  if (!levels) {
    const observations = Array.from(data.y, (_, k) => observe(fitted, k));
    return drawFigure(fitted, observations, pointOf(optimum), narrow);
  }

  if (by?.length !== data.y.length) {
    throw new InputError(
      `the fit has a function for each level of "${names.by}", so ${option("by")} needs each row's level`,
    );
  }
  const drawn = Array.from(rowsByLevel(levels, by), ([level, rows]) => {
    const own = fitted.level(level);
    const best = (optimum?.levels ?? [optimum]).find((found) => found?.level === level);
    return { level, fitted: own, rows: rows.map((k) => observe(own, k)), optimum: pointOf(best) };
  });
  if (drawn.length === 0) throw new InputError(`no row has a level that was fitted: ${listLevels(levels)}`);
  return drawFigureByLevel(names.by ?? "", drawn, narrow);
}
