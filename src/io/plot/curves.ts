import * as Plot from "@observablehq/plot";
import { total } from "../../numeric/vectors.js";
import { type Domain, domainOf, type PlotAxis, scaleOf } from "./axes.js";
import { binnedAgreement, binnedAlong } from "./binned.js";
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

export const CURVE_SAMPLES = 400;
const DATA_COLOR = "#4269d0";

/** What a panel shows of one function. */
interface Layers {
  readonly dots: PlotPoint[];
  readonly line: PlotPoint[];
  /** The two edges of the prediction interval. */
  readonly band?: readonly [PlotPoint[], PlotPoint[]];
  readonly frontier?: PlotPoint[];
  readonly optimum?: PlotPoint[];
  /** One colour for the dots, the line and the band, as for a level. */
  readonly color?: string;
}

function bandMark([lower, upper]: readonly [PlotPoint[], PlotPoint[]], fill: string): Plot.Markish {
  const [[x1, y1], [x2, y2]] = [lower, upper].map((edge) => [0, 1].map((k) => edge.map((point) => point[k])));
  return Plot.area(lower, { x1, y1, x2, y2, fill, fillOpacity: 0.14, className: "interval" });
}

/** Draws several sets of layers, with all lines above all dots. By default the vertical range is that of them all. */
export function layeredPanel(
  frame: Frame,
  xAxis: PlotAxis,
  yAxis: PlotAxis,
  sets: readonly Layers[],
  givenRange?: Domain,
): string {
  const optimum = sets.flatMap((set) => set.optimum ?? []);
  const points = sets.flatMap(({ dots, line, band, frontier = [] }) =>
    [dots, line, band?.flat() ?? [], frontier].flat(),
  );
  const [xRange, yRange] = [0, 1].map((k) =>
    domainOf([...points, ...optimum].map((point) => point[k]).filter(Number.isFinite)),
  );
  const style = dotStyle(total(sets.map(({ dots }) => dots.length)));
  return panel(frame, {
    x: scaleOf(xAxis, xRange, frame.width / PIXELS_PER_TICK),
    y: scaleOf(yAxis, givenRange ?? yRange, VERTICAL_TICKS),
    inset: 6,
    grid: true,
    marks: [
      sets.map(({ band, color = FIT_COLOR }) => band && bandMark(band, color)),
      sets.map(({ dots, color = DATA_COLOR }) => Plot.dot(dots, { fill: color, ...style })),
      sets.map(({ line, color = FIT_COLOR }) => Plot.line(line, { stroke: color, strokeWidth: 2 })),
      sets.map(
        ({ frontier }) => frontier && Plot.line(frontier, { stroke: INK, strokeWidth: 2, strokeDasharray: "6 4" }),
      ),
      optimumMark(optimum),
    ],
  });
}

function evenlySpaced([low, high]: Domain, steps = CURVE_SAMPLES): number[] {
  return Array.from({ length: steps + 1 }, (_, k) => low + ((high - low) * k) / steps);
}

/** The mean of x over the rows that are drawn. */
export function meanPoint({ observations, xAxes }: Scene): number[] {
  return xAxes.map((_, k) => observations.reduce((sum, { x }) => sum + x[k], 0) / observations.length);
}

/** The fit along one predictor through a point. Each row is drawn at its residual from that curve. */
export function sliceLayers(scene: Scene, through: readonly number[], column: number, samples?: number): Layers {
  const along = (value: number): number => scene.evaluate(through.with(column, value));
  const dots = scene.link
    ? binnedAlong(scene.link, scene.observations, column, along)
    : scene.observations.map(({ x, y, fitted }): PlotPoint => [
        x[column],
        scene.isMultiplicative ? (along(x[column]) * y) / fitted : along(x[column]) + y - fitted,
      ]);
  const line = evenlySpaced(scene.ranges[column], samples).map((value): PlotPoint => [value, along(value)]);
  const best = scene.optimum?.[column];
  const optimum: PlotPoint[] = best === undefined ? [] : [[best, along(best)]];
  const { toFrontier, interval } = scene;
  const follow = (height: (fitted: number) => number): PlotPoint[] => line.map(([x, y]) => [x, height(y)]);
  return {
    dots,
    line,
    band: interval && [follow((y) => interval.around(y).lower), follow((y) => interval.around(y).upper)],
    frontier: toFrontier && follow(toFrontier),
    optimum,
  };
}

export function slicePanel(frame: Frame, scene: Scene, through: readonly number[], column: number): string {
  return layeredPanel(frame, scene.xAxes[column], scene.yAxis, [sliceLayers(scene, through, column)]);
}

/** The rows as they were observed, against their fitted values with all linear terms. */
export function agreementLayers({ observations, yAxis, interval, link }: Scene): {
  axes: [PlotAxis, PlotAxis];
  layers: Layers;
} {
  const dots = link
    ? binnedAgreement(observations)
    : observations.map(({ whole }): PlotPoint => [whole.y, whole.fitted]);
  const line = domainOf(dots.flat()).map((value): PlotPoint => [value, value]);
  const heights = evenlySpaced(domainOf(dots.map(([, fitted]) => fitted)));
  const edge = (end: (fitted: number) => number): PlotPoint[] => heights.map((fitted) => [end(fitted), fitted]);
  const [observed, fitted] = ["observed", "fitted"].map((word) => ({ ...yAxis, label: `${word} ${yAxis.label}` }));
  const band: Layers["band"] = interval && [
    edge((y) => interval.around(y).lower),
    edge((y) => interval.around(y).upper),
  ];
  return { axes: [observed, fitted], layers: { dots, line, band } };
}

export function agreementPanel(frame: Frame, scene: Scene): string {
  const { axes, layers } = agreementLayers(scene);
  return layeredPanel(frame, ...axes, [layers]);
}
