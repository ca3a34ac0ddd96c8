import { InputError } from "../../errors.js";
import type { FittedFunction } from "../../estimators/fitted-function.js";
import type { Data, Rows } from "../../estimators/options.js";
import { dot } from "../../model/vectors.js";
import type { Observation } from "./panel.js";

function rowAt(rows: Rows, k: number): number[] {
  const row = rows[k] ?? [];
  return typeof row === "number" ? [row] : Array.from(row);
}

/**
 * Draws a fit with its data as SVG text: a curve for one predictor, contours for two, and for more, fitted against
 * observed values and a slice along each predictor. Linear terms are subtracted from y. Needs no DOM.
 */
export async function plotFit(fitted: FittedFunction, data: Data & { readonly linear?: Rows }): Promise<string> {
  if (data.y.length === 0) throw new InputError("there are no data rows to plot");
  const observations = Array.from(data.y, (y, k): Observation => {
    const [x, linear] = [rowAt(data.x, k), rowAt(data.linear ?? [], k)];
    const linearPart = dot(linear, fitted.coefficients);
    return { x, y: y - linearPart, fitted: fitted.predict(x, linear) - linearPart };
  });
  return (await import("./figure.js")).drawFigure(fitted, observations);
}
