import * as Plot from "@observablehq/plot";
import { clamp } from "../../numeric/vectors.js";
import { type Domain, domainOf, type PlotAxis, scaleOf, ticksOf } from "./axes.js";
import {
  CHARACTER_WIDTH,
  type Frame,
  INK,
  type Observation,
  optimumMark,
  panel,
  PIXELS_PER_TICK,
  type PlotPoint,
  type Scene,
  VERTICAL_TICKS,
} from "./panel.js";
import { maskOutside } from "./mask.js";

const LEVELS = 10;
/** The lighter part of the colour scheme, on which a dot's dark rim shows. */
const SHADES = [0.04, 0.74];
const PIXELS_PER_SAMPLE = 3;
const KEY_WIDTH = 110;
const INSET = 6;
/** A level at 1 would outline where a probability rounds to it. */
const HIGHEST_PROBABILITY = 0.9999;

interface Bands {
  /** Increasing. Band k lies between edges k and k + 1. */
  readonly edges: number[];
  /** Those of the edges between two bands. */
  readonly labels: string[];
  readonly color: Plot.ScaleOptions;
}

/** Levels span the fitted values at the data, so that extrapolation into an empty corner does not use them up. */
function chooseBands(observations: readonly Observation[], axis: PlotAxis, most: number): Bands {
  const domain = domainOf(observations.map(({ fitted }) => Math.min(fitted, most)));
  const { places: levels, labels } = ticksOf(axis, domain, LEVELS);
  const step = (domain[1] - domain[0]) / levels.length;
  const shade = Plot.scale({ color: { type: "linear", scheme: "ylgnbu", domain: [0, levels.length], range: SHADES } });
  const range = Array.from({ length: levels.length + 1 }, (_, k) => shade.apply(k) as string);
  return {
    edges: [levels[0] - step, ...levels, levels[levels.length - 1] + step],
    labels,
    color: { type: "threshold", domain: levels, range },
  };
}

function keyPanel(frame: Frame, { edges, labels, color }: Bands, axis: PlotAxis): string {
  const bands = edges.slice(1).map((high, k) => ({ low: edges[k], high }));
  const ticks = edges.slice(1, -1);
  const widest = Math.max(...labels.map(({ length }) => length));
  const range: Domain = [edges[0], edges[edges.length - 1]];
  return panel(frame, {
    marginLeft: 0,
    marginRight: KEY_WIDTH - 16,
    insetTop: INSET,
    insetBottom: INSET,
    color,
    y: {
      ...scaleOf(axis, range, LEVELS),
      axis: "right",
      ticks,
      tickFormat: (tick: number) => labels[ticks.indexOf(tick)],
      labelOffset: Math.min(KEY_WIDTH - 18, 34 + CHARACTER_WIDTH * widest),
    },
    marks: [Plot.rect(bands, { y1: "low", y2: "high", fill: "low" })],
  });
}

/** Rimmed, so that a row shows even on a band of its own colour. They shrink as they get more. */
function rowDots(observations: readonly Observation[], width: number): Plot.Markish {
  const r = clamp(width / 8 / Math.sqrt(observations.length), 1.2, 4);
  const [x, y] = [0, 1].map((k) => observations.map((row) => row.x[k]));
  return Plot.dot(observations, { x, y, fill: "y", r, stroke: INK, strokeWidth: r / 4, strokeOpacity: 0.85 });
}

/** Bands of the fit over two predictors, faded outside the data, the rows coloured by their observed value, and a key. */
export function contourPanels(frame: Frame, scene: Scene): { panels: string; isMasked: boolean } {
  const { evaluate, observations, ranges, support, optimum, xAxes, yAxis } = scene;
  const bands = chooseBands(observations, yAxis, scene.link === "logit" ? HIGHEST_PROBABILITY : Infinity);
  const [[x1, x2], [y1, y2]] = ranges;
  const width = frame.width - KEY_WIDTH;
  const [floor] = bands.edges;
  const surface = Plot.contour({
    x1,
    x2,
    y1,
    y2,
    value: (x: number, y: number) => Math.max(evaluate([x, y]), floor),
    thresholds: bands.edges.slice(0, -1),
    pixelSize: PIXELS_PER_SAMPLE,
    fill: "value",
    stroke: INK,
    strokeOpacity: 0.35,
    strokeWidth: 0.8,
  });
  const corners = support.map(([x, y]): PlotPoint => [x, y]);
  const outside = maskOutside(corners, ranges);
  // Each band is outlined along the edge of the map too, where the lines would pile up.
  const trim = Plot.frame({ inset: INSET - 1, stroke: "white", strokeWidth: 3 });
  const best = optimumMark(optimum ? [[optimum[0], optimum[1]]] : []);
  const marks = [surface, trim, ...outside, rowDots(observations, width), best];
  const map = panel(
    { ...frame, width },
    {
      x: scaleOf(xAxes[0], ranges[0], width / PIXELS_PER_TICK),
      y: scaleOf(xAxes[1], ranges[1], VERTICAL_TICKS),
      inset: INSET,
      color: bands.color,
      marks,
    },
  );
  const key = keyPanel({ ...frame, left: width, width: KEY_WIDTH }, bands, yAxis);
  return { panels: map + key, isMasked: outside.length > 0 };
}
