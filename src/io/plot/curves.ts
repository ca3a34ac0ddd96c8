import * as Plot from "@observablehq/plot";
import {
  axis,
  dotStyle,
  FIT_COLOR,
  type Frame,
  INK,
  optimumMark,
  panel,
  PIXELS_PER_TICK,
  type Point,
  type Range,
  rangeOf,
  type Scene,
} from "./panel.js";

const CURVE_SAMPLES = 400;
const DATA_COLOR = "#4269d0";

/** What one panel shows. */
interface Layers {
  readonly dots: Point[];
  readonly line: Point[];
  readonly frontier?: Point[];
  readonly optimum?: Point[];
}

function dotsAndLine(frame: Frame, xAxis: Plot.ScaleOptions, yLabel: string, layers: Layers): string {
  const { dots, line, frontier, optimum = [] } = layers;
  return panel(frame, {
    x: { ...xAxis, ticks: frame.width / PIXELS_PER_TICK },
    y: axis(yLabel),
    inset: 6,
    grid: true,
    marks: [
      Plot.dot(dots, { fill: DATA_COLOR, ...dotStyle(dots.length) }),
      Plot.line(line, { stroke: FIT_COLOR, strokeWidth: 2 }),
      frontier && Plot.line(frontier, { stroke: INK, strokeWidth: 2, strokeDasharray: "6 4" }),
      optimumMark(optimum),
    ],
  });
}

function evenlySpaced([low, high]: Range): number[] {
  return Array.from({ length: CURVE_SAMPLES + 1 }, (_, k) => low + ((high - low) * k) / CURVE_SAMPLES);
}

/** The fit along one predictor through a point. Each row is drawn at its residual from that curve. */
export function slicePanel(frame: Frame, scene: Scene, through: readonly number[], column: number): string {
  const along = (value: number): number => scene.evaluate(through.with(column, value));
  const dots = scene.observations.map(({ x, y, fitted }): Point => [
    x[column],
    scene.isMultiplicative ? (along(x[column]) * y) / fitted : along(x[column]) + y - fitted,
  ]);
  const line = evenlySpaced(scene.ranges[column]).map((value): Point => [value, along(value)]);
  const best = scene.optimum?.[column];
  const optimum: Point[] = best === undefined ? [] : [[best, along(best)]];
  const { toFrontier } = scene;
  const frontier = toFrontier && line.map(([x, y]): Point => [x, toFrontier(y)]);
  return dotsAndLine(frame, scene.xAxes[column], scene.yLabel, { dots, line, frontier, optimum });
}

export function agreementPanel(frame: Frame, { observations, yLabel }: Scene): string {
  const dots = observations.map(({ y, fitted }): Point => [y, fitted]);
  const diagonal = rangeOf(dots.flat()).map((value): Point => [value, value]);
  return dotsAndLine(frame, axis(`observed ${yLabel}`), `fitted ${yLabel}`, { dots, line: diagonal });
}
