import { FittedFunction } from "../../estimators/function/fitted-function.js";
import { jointPart } from "../../estimators/function/function-data.js";
import { referenceOf } from "../../estimators/function/linear-terms.js";
import type { ColumnNames } from "../../estimators/problem/observations.js";
import { jointColumns } from "../../estimators/problem/term-shape.js";
import { bandAround } from "../../estimators/result/band.js";
import { toFrontier } from "../../estimators/result/efficiency.js";
import type { FitSummary } from "../../estimators/result/summary.js";
import { total } from "../../numeric/vectors.js";
import { describeReference, encodingOf, scaleLabel } from "../table/encode/encoding.js";
import { count } from "../text/wording.js";
import { domainOf, type PlotAxis, unitOf } from "./axes.js";
import { contourPanels } from "./contours.js";
import { agreementPanel, slicePanel } from "./curves.js";
import type { Frame, Observation, Panel, Scene } from "./panel.js";
import { type Drawing, label, writeSvg } from "./svg-document.js";
import { termPanels } from "./terms.js";

const LARGE_FRAME: Frame = { left: 0, top: 0, width: 720, height: 460 };
const NARROW_FRAME: Frame = { left: 0, top: 0, width: 440, height: 380 };
const SMALL_PANEL = { width: 360, height: 270 };
const MOST_DOTS = 5000;
const MOST_SLICES = 11;
const LONGEST_NOTE = 160;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** An irrational step samples a grid evenly, where every kth row would make stripes. */
function sample(observations: readonly Observation[]): readonly Observation[] {
  return observations.filter((_, k) => (k * GOLDEN_RATIO) % 1 < MOST_DOTS / observations.length);
}

function shading({ interval }: Scene): string {
  return interval ? ` The ${Number((100 * interval.level).toPrecision(6))}% prediction interval is shaded.` : "";
}

function legend(scene: Scene): string {
  return shading(scene) + (scene.toFrontier ? " The frontier is dashed." : "");
}

/** The scene with the frontier in the place of the fit. */
function onFrontier(scene: Scene): Scene {
  const { toFrontier = (value) => value, evaluate, observations } = scene;
  return {
    ...scene,
    evaluate: (point) => toFrontier(evaluate(point)),
    observations: observations.map((row) => ({ ...row, fitted: toFrontier(row.fitted) })),
  };
}

/** Small panels in rows, from `top` down. */
function grid(panels: readonly Panel[], across: number, top = 0): Omit<Drawing, "caption"> {
  const { width, height } = SMALL_PANEL;
  const frame = (k: number): Frame => ({
    width,
    height,
    left: (k % across) * width,
    top: top + Math.floor(k / across) * height,
  });
  return {
    panels: panels.map((draw, k) => draw(frame(k))).join(""),
    width: across * width,
    height: top + Math.ceil(panels.length / across) * height,
  };
}

function slices(scene: Scene): Panel[] {
  const { observations, xAxes } = scene;
  const mean = xAxes.map((_, k) => observations.reduce((sum, { x }) => sum + x[k], 0) / observations.length);
  // Of several slices, none need pass through the optimum.
  const optimum = xAxes.length === 1 ? scene.optimum : undefined;
  return xAxes.slice(0, MOST_SLICES).map((_, k) => (frame) => slicePanel(frame, { ...scene, optimum }, mean, k));
}

function drawSlices(scene: Scene, narrow: boolean): Drawing {
  const { length } = scene.xAxes;
  const which = length > MOST_SLICES ? `the first ${MOST_SLICES} slices` : "slices";
  return {
    ...grid([(frame) => agreementPanel(frame, scene), ...slices(scene)], narrow ? 1 : length === 3 ? 2 : 3),
    caption: `Fitted against observed, then ${which} through the mean of x, with residuals as dots.${legend(scene)}`,
  };
}

/** A map has no room for an interval, so slices below it show that. */
function drawMap(scene: Scene, frame: Frame, narrow: boolean): Drawing {
  const { panels, isMasked } = contourPanels(frame, onFrontier(scene));
  const shown = scene.toFrontier ? "frontier" : "fit";
  const caption = `Dots show the observed values, and bands the ${shown}${isMasked ? ", faded outside the data" : ""}.`;
  if (!scene.interval) return { ...frame, panels, caption };
  const below = grid(slices(scene), narrow ? 1 : 2, frame.height);
  return {
    width: frame.width,
    height: below.height,
    panels: panels + below.panels,
    caption: `${caption} Below are slices through the mean of x, with residuals as dots.${legend(scene)}`,
  };
}

/** `scene` is that of f alone. Where that has two predictors, its map comes first. */
function drawWithTerms(scene: Scene, terms: readonly Panel[], frame: Frame, narrow: boolean): Drawing {
  const { length } = scene.xAxes;
  const map = length === 2 ? drawMap({ ...scene, interval: undefined }, frame, narrow) : undefined;
  const ofF = map ? [] : slices({ ...scene, interval: undefined, toFrontier: undefined });
  const panels = [...ofF, ...terms, (place: Frame) => agreementPanel(place, scene)];
  const small = grid(panels, narrow ? 1 : map || panels.length <= 4 ? 2 : 3, map?.height);
  const first = map
    ? `${map.caption} Both are without the terms. Below is what`
    : length > 0
      ? `First the fit without its terms${length > 1 ? ", in slices through the mean of x" : ""}. Then what`
      : "What";
  return {
    ...small,
    panels: (map?.panels ?? "") + small.panels,
    caption: `${first} each term adds, with partial residuals as dots, and last fitted against observed.${shading(scene)}`,
  };
}

function draw(scene: Scene, terms: readonly Panel[], narrow: boolean, hasCurve: boolean): Drawing {
  const frame = narrow ? NARROW_FRAME : LARGE_FRAME;
  if (!hasCurve) {
    const caption = `Fitted against observed. The data does not separate the curve from the linear terms.${shading(scene)}`;
    return { ...frame, panels: agreementPanel(frame, scene), caption };
  }
  if (terms.length > 0) return drawWithTerms(scene, terms, frame, narrow);
  if (scene.xAxes.length > 2) return drawSlices(scene, narrow);
  if (scene.xAxes.length === 2) return drawMap(scene, frame, narrow);
  return { ...frame, panels: slicePanel(frame, scene, [0], 0), caption: `The line is the fit.${legend(scene)}` };
}

function axisOf(names: ColumnNames, name: string): PlotAxis {
  const kind = encodingOf(names, name)?.kind;
  return { label: label(name), kind: kind === "category" ? undefined : kind };
}

export function drawFigure(
  fitted: FittedFunction & Pick<FitSummary, "efficiency" | "interval" | "undetermined">,
  rows: readonly Observation[],
  optimum: readonly number[] | undefined,
  narrow: boolean,
): string {
  const { names, interval } = fitted;
  // A term that is the whole fit is drawn as any curve is.
  const apart = names.x.length > 1 ? (fitted.terms ?? []) : [];
  const f = apart.length > 0 ? new FittedFunction(jointPart(fitted)) : fitted;
  const joint = jointColumns(names.x, apart);
  const xAxes = f.names.x.map((name) => axisOf(names, name));
  const units = xAxes.map(unitOf);
  const toAxisUnits = (point: readonly number[]): number[] => point.map((value, k) => value * units[k]);
  const toFitUnits = (point: readonly number[]): number[] => point.map((value, k) => value / units[k]);
  const ofF = (point: readonly number[]): number[] => toAxisUnits(joint.map((k) => point[k]));
  const all = rows.map(({ x, y, fitted: value, whole }) => {
    const added = apart.length > 0 ? total(fitted.termValues(x)) : 0;
    return { x: ofF(x), y: y - added, fitted: value - added, whole };
  });
  const terms = referenceOf(fitted);
  const scene: Scene = {
    evaluate: (point) => f.predict(toFitUnits(point), terms),
    toFrontier: fitted.efficiency && ((value) => toFrontier(fitted, value)),
    interval: interval && { level: interval.level, around: (value) => bandAround(fitted, value) },
    isMultiplicative: fitted.error === "multiplicative",
    observations: sample(all),
    ranges: xAxes.map((_, k) => domainOf(all.map((observation) => observation.x[k]))),
    support: xAxes.length === 2 ? f.support.map(toAxisUnits) : [],
    optimum: optimum && ofF(optimum),
    xAxes,
    yAxis: axisOf(names, names.y),
  };
  const hasCurve = !fitted.undetermined?.slopes;
  const curves = apart.map((term) => ({ term, index: names.x.indexOf(term.column), axis: axisOf(names, term.column) }));
  const drawing = draw(scene, termPanels(curves, sample(rows), scene.yAxis, optimum), narrow, hasCurve);
  const kind = apart.length > 0 ? "additive" : (fitted.terms?.[0].shape ?? fitted.shape);
  const title = `${kind[0].toUpperCase()}${kind.slice(1)} fit of ${label(scaleLabel(names, names.y))}`;
  const shown = scene.observations.length < all.length ? `A sample of the ` : "";
  const held = hasCurve && terms.length > 0 ? `, adjusted to ${label(describeReference(fitted), LONGEST_NOTE)}` : "";
  return writeSvg(title, { ...drawing, caption: `${shown}${count(all.length, "row")}${held}. ${drawing.caption}` });
}
