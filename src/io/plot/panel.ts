import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom/worker";
import type { Link } from "../../estimators/problem/link.js";
import type { Band } from "../../estimators/result/band.js";
import type { Domain, PlotAxis } from "./axes.js";

/** A data row, with `y` and `fitted` moved to where the linear terms are held. */
export interface Observation {
  readonly x: readonly number[];
  readonly y: number;
  readonly fitted: number;
  /** The same two as they are. */
  readonly whole: { readonly y: number; readonly fitted: number };
  /** Under a link, where only `fitted` is moved and all are for an exposure of 1: its weight times its exposure. */
  readonly weight?: number;
}

/** What every panel of one figure draws from. Dates and times are in milliseconds, as their axes need them. */
export interface Scene {
  /** The fit, with its linear terms held. */
  readonly evaluate: (point: readonly number[]) => number;
  /** The frontier where the fit has a given value, if there is one. */
  readonly toFrontier?: (fitted: number) => number;
  /** The prediction interval, if there is one. */
  readonly interval?: { readonly level: number; readonly around: (fitted: number) => Band };
  /** Whether residuals are ratios rather than differences. */
  readonly isMultiplicative: boolean;
  readonly link?: Link;
  /** The rows to draw, which may be a sample. */
  readonly observations: readonly Observation[];
  /** The range of each predictor over all rows. */
  readonly ranges: readonly Domain[];
  /** Points with the same convex hull as the fitted data. */
  readonly support: readonly (readonly number[])[];
  /** A point to single out. */
  readonly optimum?: readonly number[];
  readonly xAxes: readonly PlotAxis[];
  readonly yAxis: PlotAxis;
}

export interface Frame {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** Draws itself in a frame. */
export type Panel = (frame: Frame) => string;

export type PlotPoint = [x: number, y: number];

export const INK = "#1b2a41";
export const FIT_COLOR = "#d1442f";
export const FONT = "system-ui, Helvetica, Arial, sans-serif";

const LEFT_MARGIN = 80;
export const PIXELS_PER_TICK = 110;
export const VERTICAL_TICKS = 5;
export const CHARACTER_WIDTH = 7.5;

const { document } = parseHTML("<html></html>") as unknown as { document: Document };

export function optimumMark(points: readonly PlotPoint[]): Plot.Markish {
  const style = { symbol: "star", r: 7, fill: FIT_COLOR, stroke: "white", strokeWidth: 3, paintOrder: "stroke" };
  return Plot.dot(points, { ...style, className: "optimum" });
}

/** Smaller and fainter the more there are. */
export function dotStyle(count: number): { r: number; fillOpacity: number } {
  return count > 1000 ? { r: 1.5, fillOpacity: 0.4 } : { r: 2.5, fillOpacity: 0.65 };
}

/** Moves the label of the vertical axis in from the margin, to just beside its widest tick. */
function tuckLabel(svg: Element): void {
  const ticks = [...svg.querySelectorAll('[aria-label="y-axis tick label"] text')];
  const lines = ticks.flatMap((tick) => (tick.children.length > 0 ? [...tick.children] : [tick]));
  const widest = Math.max(0, ...lines.map((line) => line.textContent.length)) * CHARACTER_WIDTH;
  const label = svg.querySelector('[aria-label="y-axis label"]');
  const shift = Math.max(0, LEFT_MARGIN - 38 - widest);
  label?.setAttribute("transform", `translate(${shift},0) ${label.getAttribute("transform") ?? ""}`);
}

/** One plot as an <svg> element placed inside the figure. */
export function panel({ left, top, width, height }: Frame, options: Plot.PlotOptions): string {
  const margins = { marginLeft: LEFT_MARGIN, marginRight: 24, marginTop: 12, marginBottom: 52 };
  const isOnLeft = options.y?.axis !== "right";
  const y = isOnLeft ? { ...options.y, labelOffset: LEFT_MARGIN - 6 } : options.y;
  const svg = Plot.plot({ document, width, height, ...margins, ...options, y });
  // Plot's style sheet sizes a plot for a web page, which a nested one must not follow.
  svg.querySelector("style")?.remove();
  if (isOnLeft) tuckLabel(svg);
  const attributes = { x: left, y: top, "font-size": 12, "font-family": FONT };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, String(value));
  return svg.outerHTML;
}
