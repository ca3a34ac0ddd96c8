import { type FittedTerm, termValue } from "../../estimators/function/terms.js";
import { domainOf, type PlotAxis, unitOf } from "./axes.js";
import { layeredPanel } from "./curves.js";
import type { Observation, Panel, PlotPoint } from "./panel.js";

/** A term, the place of its column in x, and that column's axis. */
interface PlacedTerm {
  readonly term: FittedTerm;
  readonly index: number;
  readonly axis: PlotAxis;
}

/** Each term with its partial residuals: its own value plus a row's residual. All share one scale, to compare their sizes. */
export function termPanels(
  terms: readonly PlacedTerm[],
  rows: readonly Observation[],
  yAxis: PlotAxis,
  optimum: readonly number[] | undefined,
): Panel[] {
  if (terms.length === 0) return [];
  const layers = terms.map(({ term, index, axis }) => {
    const at = (z: number, residual = 0): PlotPoint => [z * unitOf(axis), termValue(term, z) + residual];
    // The rows may be new ones, beyond the knots.
    const ends = domainOf(rows.map(({ x }) => x[index]));
    return {
      dots: rows.map(({ x, y, fitted }) => at(x[index], y - fitted)),
      line: [...term.knots, ...ends].sort((a, b) => a - b).map((z) => at(z)),
      optimum: optimum && [at(optimum[index])],
    };
  });
  const yRange = domainOf(layers.flatMap(({ dots, line }) => [...dots, ...line].map(([, height]) => height)));
  const effect = { ...yAxis, label: `${yAxis.kind === "log" ? "factor on" : "added to"} ${yAxis.label}` };
  return terms.map(
    ({ axis }, k) =>
      (frame) =>
        layeredPanel(frame, axis, effect, [layers[k]], yRange),
  );
}
