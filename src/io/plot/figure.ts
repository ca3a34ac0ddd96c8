import { FittedFunction } from "../../estimators/function/fitted-function.js";
import { jointPart } from "../../estimators/function/function-data.js";
import { referenceOf } from "../../estimators/function/linear-terms.js";
import type { FittedTerm } from "../../estimators/function/terms.js";
import type { ColumnNames } from "../../estimators/problem/observations.js";
import { jointColumns } from "../../estimators/problem/term-shape.js";
import { bandAround } from "../../estimators/result/band.js";
import { toFrontier } from "../../estimators/result/efficiency.js";
import type { FitSummary } from "../../estimators/result/summary.js";
import { total } from "../../numeric/vectors.js";
import { describeReference, encodingOf, rateLabel, responseLabel } from "../table/encode/encoding.js";
import { count } from "../text/wording.js";
import { domainOf, type PlotAxis, unitOf } from "./axes.js";
import { contourPanels } from "./contours.js";
import { agreementPanel, meanPoint, slicePanel } from "./curves.js";
import { legendOf, levelAgreement, type LevelScene, levelSlices } from "./levels.js";
import type { Frame, Observation, Panel, Scene } from "./panel.js";
import { type Drawing, label, writeSvg } from "./svg-document.js";
import { termPanels } from "./terms.js";

const LARGE_FRAME: Frame = { left: 0, top: 0, width: 720, height: 460 };
const NARROW_FRAME: Frame = { left: 0, top: 0, width: 440, height: 380 };
const SMALL_PANEL = { width: 360, height: 270 };
const MOST_DOTS = 5000;
const MOST_SLICES = 11;
const LONGEST_NOTE = 160;
const NO_CURVE = "Fitted against observed. The data does not separate the curve from the linear terms.";
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** An irrational step samples a grid evenly, where every kth row would make stripes. */
function sample(observations: readonly Observation[], most = MOST_DOTS): readonly Observation[] {
  return observations.filter((_, k) => (k * GOLDEN_RATIO) % 1 < most / observations.length);
}

function shading({ interval }: Scene): string {
  return interval ? ` The ${Number((100 * interval.level).toPrecision(6))}% prediction interval is shaded.` : "";
}

function dotsOf({ link }: Scene): string {
  return link ? "the means of runs of rows as dots" : "residuals as dots";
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
  const { xAxes } = scene;
  const mean = meanPoint(scene);
  // Of several slices, none need pass through the optimum.
  const optimum = xAxes.length === 1 ? scene.optimum : undefined;
  return xAxes.slice(0, MOST_SLICES).map((_, k) => (frame) => slicePanel(frame, { ...scene, optimum }, mean, k));
}

function drawSlices(scene: Scene, narrow: boolean): Drawing {
  const { length } = scene.xAxes;
  const which = length > MOST_SLICES ? `the first ${MOST_SLICES} slices` : "slices";
  return {
    ...grid([(frame) => agreementPanel(frame, scene), ...slices(scene)], narrow ? 1 : length <= 3 ? 2 : 3),
    caption: `Fitted against observed, then ${which} through the mean of x, with ${dotsOf(scene)}.${legend(scene)}`,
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
  if (!hasCurve) return { ...frame, panels: agreementPanel(frame, scene), caption: NO_CURVE + shading(scene) };
  if (terms.length > 0) return drawWithTerms(scene, terms, frame, narrow);
  if (scene.xAxes.length > 2 || (scene.xAxes.length === 2 && scene.support.length === 0))
    return drawSlices(scene, narrow);
  if (scene.xAxes.length === 2) return drawMap(scene, frame, narrow);
  const caption = `The line is the fit${scene.link ? `, with ${dotsOf(scene)}` : ""}.${legend(scene)}`;
  return { ...frame, panels: slicePanel(frame, scene, [0], 0), caption };
}

/** The levels together: one panel for each predictor, under a legend. */
function drawLevels(column: string, levels: readonly LevelScene[], narrow: boolean, hasCurve: boolean): Drawing {
  const [{ scene }] = levels;
  const { length } = scene.xAxes;
  const along = hasCurve ? scene.xAxes.slice(0, MOST_SLICES).map((_, k) => levelSlices(levels, k)) : [];
  const panels = along.length === 1 ? along : [...along, levelAgreement(levels)];
  const across = narrow ? 1 : panels.length <= 4 ? 2 : 3;
  const large = narrow ? NARROW_FRAME : LARGE_FRAME;
  const key = legendOf(column, levels, panels.length === 1 ? large.width : across * SMALL_PANEL.width);
  const drawn =
    panels.length === 1
      ? { width: large.width, height: key.height + large.height, panels: panels[0]({ ...large, top: key.height }) }
      : grid(panels, across, key.height);
  const which = length > MOST_SLICES ? `the first ${MOST_SLICES} predictors` : "each predictor";
  const shown =
    length === 1
      ? `Each line is the fit of one level${scene.link ? `, with ${dotsOf(scene)}` : ""}.`
      : `Each level along ${which}, through its own mean of x, with ${dotsOf(scene)}, and last fitted against observed.`;
  return { ...drawn, panels: key.svg + drawn.panels, caption: hasCurve ? shown + shading(scene) : NO_CURVE };
}

function axisOf(names: ColumnNames, name: string): PlotAxis {
  const kind = encodingOf(names, name)?.kind;
  return { label: label(name), kind: kind === "category" ? undefined : kind };
}

/** A function, with what its summary tells of it. */
export type Drawable = FittedFunction &
  Pick<FitSummary, "efficiency" | "interval" | "undetermined"> &
  Partial<Pick<FitSummary, "loss" | "tau">>;

/** The scene of a function less the terms that are drawn `apart`, with about `most` of its rows. */
function sceneOf(
  fitted: Drawable,
  rows: readonly Observation[],
  { optimum, apart = [], most }: { optimum?: readonly number[]; apart?: readonly FittedTerm[]; most?: number },
): Scene {
  const { names, interval } = fitted;
  const f = apart.length > 0 ? new FittedFunction(jointPart(fitted)) : fitted;
  const joint = jointColumns(names.x, apart);
  const xAxes = f.names.x.map((name) => axisOf(names, name));
  const units = xAxes.map(unitOf);
  const toAxisUnits = (point: readonly number[]): number[] => point.map((value, k) => value * units[k]);
  const toFitUnits = (point: readonly number[]): number[] => point.map((value, k) => value / units[k]);
  const ofF = (point: readonly number[]): number[] => toAxisUnits(joint.map((k) => point[k]));
  const all = rows.map(({ x, y, fitted: value, ...rest }) => {
    const added = apart.length > 0 ? total(fitted.termValues(x)) : 0;
    return { x: ofF(x), y: y - added, fitted: value - added, ...rest };
  });
  const terms = referenceOf(fitted);
  return {
    evaluate: (point) => f.predict(toFitUnits(point), terms),
    toFrontier: fitted.efficiency && ((value) => toFrontier(fitted, value)),
    interval: interval && { level: interval.level, around: (value) => bandAround(fitted, value) },
    isMultiplicative: fitted.error === "multiplicative",
    link: fitted.link,
    observations: sample(all, most),
    ranges: xAxes.map((_, k) => domainOf(all.map((observation) => observation.x[k]))),
    support: xAxes.length === 2 && !f.terms ? f.support.map(toAxisUnits) : [],
    optimum: optimum && ofF(optimum),
    xAxes,
    yAxis: fitted.link ? { label: label(meanLabel(fitted)) } : axisOf(names, names.y),
  };
}

function meanLabel({ names, link }: Drawable): string {
  return link === "logit" ? `probability of ${names.y}` : `mean ${rateLabel(names)}`;
}

/** Such as "Convex fit of the 0.9 quantile of cost". */
function titleOf(fitted: Drawable): string {
  const { names, shape, terms, loss, tau } = fitted;
  const kind = terms && names.x.length > 1 ? "additive" : (terms?.[0].shape ?? shape);
  const part = tau === undefined ? "" : `the ${tau} ${loss} of `;
  return `${kind[0].toUpperCase()}${kind.slice(1)} fit of ${part}${label(responseLabel(fitted))}`;
}

/** How many rows there are, and where the linear terms are held. */
function describeRows(fitted: Drawable, rowCount: number): string {
  const isAdjusted = !fitted.undetermined?.slopes && fitted.coefficients.length > 0;
  const held = isAdjusted ? `, adjusted to ${label(describeReference(fitted), LONGEST_NOTE)}` : "";
  return `${rowCount > MOST_DOTS ? "A sample of the " : ""}${count(rowCount, "row")}${held}.`;
}

export function drawFigure(
  fitted: Drawable,
  rows: readonly Observation[],
  optimum: readonly number[] | undefined,
  narrow: boolean,
): string {
  const { names } = fitted;
  // A term that is the whole fit is drawn as any curve is. Under a link terms do not add, so they are drawn as slices.
  const apart = names.x.length > 1 && !fitted.link ? (fitted.terms ?? []) : [];
  const scene = sceneOf(fitted, rows, { optimum, apart });
  const curves = apart.map((term) => ({ term, index: names.x.indexOf(term.column), axis: axisOf(names, term.column) }));
  const terms = termPanels(curves, sample(rows), scene.yAxis, optimum);
  const drawing = draw(scene, terms, narrow, !fitted.undetermined?.slopes);
  return writeSvg(titleOf(fitted), { ...drawing, caption: `${describeRows(fitted, rows.length)} ${drawing.caption}` });
}

/** One level of a fit, with its rows and perhaps its best point. */
export interface DrawnLevel {
  readonly level: string;
  readonly fitted: Drawable;
  readonly rows: readonly Observation[];
  readonly optimum?: readonly number[];
}

export function drawFigureByLevel(column: string, levels: readonly DrawnLevel[], narrow: boolean): string {
  const [{ fitted: first }] = levels;
  const rowCount = total(levels.map(({ rows }) => rows.length));
  const scenes = levels.map(({ level, fitted, rows, optimum }) => {
    // Of several slices, none need pass through the optimum.
    const best = first.names.x.length === 1 ? optimum : undefined;
    return { level, scene: sceneOf(fitted, rows, { optimum: best, most: (MOST_DOTS * rows.length) / rowCount }) };
  });
  const drawing = drawLevels(column, scenes, narrow, !first.undetermined?.slopes);
  const caption = `${describeRows(first, rowCount)} ${drawing.caption}`;
  return writeSvg(`${titleOf(first)} by ${label(column)}`, { ...drawing, caption });
}
