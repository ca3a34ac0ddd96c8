import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom/worker";

/** A data row, with any linear terms subtracted from `y` and `fitted`. */
export interface Observation {
  readonly x: readonly number[];
  readonly y: number;
  readonly fitted: number;
}

/** What every panel of one figure draws from. */
export interface Scene {
  /** The fit without its linear terms. */
  readonly evaluate: (point: readonly number[]) => number;
  /** The rows to draw, which may be a sample. */
  readonly observations: readonly Observation[];
  /** The range of each predictor over all rows. */
  readonly ranges: readonly Range[];
  readonly xLabels: readonly string[];
  readonly yLabel: string;
}

export interface Frame {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export type Range = [low: number, high: number];

export const FONT = "system-ui, Helvetica, Arial, sans-serif";

const { document } = parseHTML("<html></html>") as unknown as { document: Document };

/** Widened if all values are equal, since a scale needs two ends. */
export function rangeOf(values: readonly number[]): Range {
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  const margin = low === high ? Math.abs(low) / 10 || 1 : 0;
  return [low - margin, high + margin];
}

/** Ticks are round numbers already, so this only drops floating-point noise and spares long runs of zeros. */
export function formatTick(value: number): string {
  const tidy = Number(value.toPrecision(12));
  const [plain, scientific] = [String(tidy), tidy.toExponential().replace("+", "")];
  return (plain.length > Math.max(6, scientific.length) ? scientific : plain).replace(/^-/, "−");
}

export function axis(label: string): Plot.ScaleOptions {
  return { label, labelAnchor: "center", labelArrow: "none", tickFormat: formatTick, ticks: 5 };
}

/** Smaller and fainter the more there are. */
export function dotStyle(count: number): { r: number; fillOpacity: number } {
  return count > 1000 ? { r: 1.5, fillOpacity: 0.4 } : { r: 2.5, fillOpacity: 0.65 };
}

/** One plot as an <svg> element placed inside the figure. */
export function panel({ left, top, width, height }: Frame, options: Plot.PlotOptions): string {
  const margins = { marginLeft: 80, marginRight: 24, marginTop: 12, marginBottom: 44 };
  const svg = Plot.plot({ document, width, height, ...margins, ...options, y: { labelOffset: 68, ...options.y } });
  // Plot's style sheet sizes a plot for a web page, which a nested one must not follow.
  svg.querySelector("style")?.remove();
  const attributes = { x: left, y: top, "font-size": 12, "font-family": FONT };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, String(value));
  return svg.outerHTML;
}
