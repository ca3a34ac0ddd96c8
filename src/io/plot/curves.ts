import * as Plot from "@observablehq/plot";
import { type Domain, domainOf, type PlotAxis, scaleOf } from "./axes.js";
import {
  dotStyle,
  FIT_COLOR,
  type Frame,
  INK,
  optimumMark,
  panel,
  PIXELS_PER_TICK,
  type PlotPoint,
  type Scene,
  VERTICAL_TICKS,
} from "./panel.js";

const CURVE_SAMPLES = 400;
const DATA_COLOR = "#4269d0";

/** What one panel shows. */
interface Layers {
  readonly dots: PlotPoint[];
  readonly line: PlotPoint[];
  /** The two edges of the prediction interval. */
  readonly band?: readonly [PlotPoint[], PlotPoint[]];
  readonly frontier?: PlotPoint[];
  readonly optimum?: PlotPoint[];
  /** By default that of all the layers. */
  readonly yRange?: Domain;
}

function bandMark([lower, upper]: readonly [PlotPoint[], PlotPoint[]]): Plot.Markish {
  const [[x1, y1], [x2, y2]] = [lower, upper].map((edge) => [0, 1].map((k) => edge.map((point) => point[k])));
  return Plot.area(lower, { x1, y1, x2, y2, fill: FIT_COLOR, fillOpacity: 0.14, className: "interval" });
}

export function dotsAndLine(frame: Frame, xAxis: PlotAxis, yAxis: PlotAxis, layers: Layers): string {
  const { dots, line, band, frontier, optimum = [] } = layers;
  const points = [dots, line, band?.flat() ?? [], frontier ?? [], optimum].flat();
  const [xRange, yRange] = [0, 1].map((k) => domainOf(points.map((point) => point[k]).filter(Number.isFinite)));
  return panel(frame, {
    x: scaleOf(xAxis, xRange, frame.width / PIXELS_PER_TICK),
    y: scaleOf(yAxis, layers.yRange ?? yRange, VERTICAL_TICKS),
    inset: 6,
    grid: true,
    marks: [
      band && bandMark(band),
      Plot.dot(dots, { fill: DATA_COLOR, ...dotStyle(dots.length) }),
      Plot.line(line, { stroke: FIT_COLOR, strokeWidth: 2 }),
      frontier && Plot.line(frontier, { stroke: INK, strokeWidth: 2, strokeDasharray: "6 4" }),
      optimumMark(optimum),
    ],
  });
}

function evenlySpaced([low, high]: Domain): number[] {
  return Array.from({ length: CURVE_SAMPLES + 1 }, (_, k) => low + ((high - low) * k) / CURVE_SAMPLES);
}

/** The fit along one predictor through a point. Each row is drawn at its residual from that curve. */
export function slicePanel(frame: Frame, scene: Scene, through: readonly number[], column: number): string {
  const along = (value: number): number => scene.evaluate(through.with(column, value));
  const dots = scene.observations.map(({ x, y, fitted }): PlotPoint => [
    x[column],
    scene.isMultiplicative ? (along(x[column]) * y) / fitted : along(x[column]) + y - fitted,
  ]);
  const line = evenlySpaced(scene.ranges[column]).map((value): PlotPoint => [value, along(value)]);
  const best = scene.optimum?.[column];
  const optimum: PlotPoint[] = best === undefined ? [] : [[best, along(best)]];
  const { toFrontier, interval } = scene;
  const follow = (height: (fitted: number) => number): PlotPoint[] => line.map(([x, y]) => [x, height(y)]);
  return dotsAndLine(frame, scene.xAxes[column], scene.yAxis, {
    dots,
    line,
    band: interval && [follow((y) => interval.around(y).lower), follow((y) => interval.around(y).upper)],
    frontier: toFrontier && follow(toFrontier),
    optimum,
  });
}

/** The rows as they were observed, against their fitted values with all linear terms. */
export function agreementPanel(frame: Frame, { observations, yAxis, interval }: Scene): string {
  const dots = observations.map(({ whole }): PlotPoint => [whole.y, whole.fitted]);
  const line = domainOf(dots.flat()).map((value): PlotPoint => [value, value]);
  const heights = evenlySpaced(domainOf(dots.map(([, fitted]) => fitted)));
  const edge = (end: (fitted: number) => number): PlotPoint[] => heights.map((fitted) => [end(fitted), fitted]);
  const [observed, fitted] = ["observed", "fitted"].map((word) => ({ ...yAxis, label: `${word} ${yAxis.label}` }));
  return dotsAndLine(frame, observed, fitted, {
    dots,
    line,
    band: interval && [edge((y) => interval.around(y).lower), edge((y) => interval.around(y).upper)],
  });
}
