// The levels of a fit in shared panels, each in a colour of its own, and the legend that names them.
import * as Plot from "@observablehq/plot";
import { clamp } from "../../numeric/vectors.js";
import { agreementLayers, CURVE_SAMPLES, layeredPanel, meanPoint, sliceLayers } from "./curves.js";
import type { Panel, Scene } from "./panel.js";
import { escapeXml, label } from "./svg-document.js";

/** The categorical scheme has this many colours. More levels are spread over a ramp. */
const DISTINCT_COLORS = 10;
/** The points of all curves in a panel, which keeps a figure of hundreds of levels small. */
const SAMPLES = { inAll: 8000, least: 20 };
const LEGEND = { most: 30, left: 16, lineHeight: 18, swatch: 18, gap: 16, characterWidth: 7 };

export interface LevelScene {
  readonly level: string;
  readonly scene: Scene;
}

function colorsFor(count: number): string[] {
  const places = Array.from({ length: count }, (_, k) => k);
  const options: Plot.ScaleOptions =
    count <= DISTINCT_COLORS
      ? { type: "categorical", scheme: "observable10", domain: places }
      : { type: "linear", scheme: "turbo", domain: [0, count - 1], range: [0.05, 0.95] };
  const scale = Plot.scale({ color: options });
  return places.map((k) => scale.apply(k) as string);
}

/** Along one predictor. Each level is sliced through its own mean of x, since the mean of all may lie outside its data. */
export function levelSlices(levels: readonly LevelScene[], column: number): Panel {
  const colors = colorsFor(levels.length);
  const samples = clamp(Math.round(SAMPLES.inAll / levels.length), SAMPLES.least, CURVE_SAMPLES);
  const layers = levels.map(({ scene }, k) => ({
    ...sliceLayers(scene, meanPoint(scene), column, samples),
    color: colors[k],
  }));
  const [{ scene }] = levels;
  return (frame) => layeredPanel(frame, scene.xAxes[column], scene.yAxis, layers);
}

/** The rows as they were observed, against their fitted values. */
export function levelAgreement(levels: readonly LevelScene[]): Panel {
  const colors = colorsFor(levels.length);
  const observations = levels.flatMap(({ scene }) => scene.observations);
  const { axes, layers: diagonal } = agreementLayers({ ...levels[0].scene, observations, interval: undefined });
  const dots = levels.map(({ scene }, k) => ({ dots: agreementLayers(scene).layers.dots, line: [], color: colors[k] }));
  return (frame) => layeredPanel(frame, ...axes, [...dots, { ...diagonal, dots: [], color: "gray" }]);
}

/** The column's name and its levels, in as many lines as they need. Of very many, it names an even sample. */
export function legendOf(
  column: string,
  levels: readonly LevelScene[],
  width: number,
): { svg: string; height: number } {
  const colors = colorsFor(levels.length);
  const stride = Math.ceil(levels.length / LEGEND.most);
  const entries = [
    { text: `${label(column)}${stride > 1 ? ` (1 in ${stride} is named)` : ""}:`, color: undefined },
    ...levels.map(({ level }, k) => ({ text: label(level), color: colors[k] })).filter((_, k) => k % stride === 0),
  ];
  let [x, y] = [LEGEND.left, LEGEND.lineHeight - 4];
  const items = entries.map(({ text, color }) => {
    const indent = color ? LEGEND.swatch : 0;
    const length = indent + LEGEND.characterWidth * [...text].length;
    if (x > LEGEND.left && x + length > width - LEGEND.left) [x, y] = [LEGEND.left, y + LEGEND.lineHeight];
    const swatch = color ? `<rect x="${x}" y="${y - 7}" width="14" height="5" fill="${color}"/>` : "";
    const name = `<text x="${x + indent}" y="${y}">${escapeXml(text)}</text>`;
    x += length + LEGEND.gap;
    return swatch + name;
  });
  return { svg: `<g class="legend" font-size="12" fill="#222">${items.join("")}</g>`, height: y + 8 };
}
