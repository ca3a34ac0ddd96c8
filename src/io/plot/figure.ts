import { toFrontier, type WithEfficiency } from "../../estimators/result/efficiency.js";
import type { FittedFunction } from "../../estimators/function/fitted-function.js";
import { MILLISECONDS_A_DAY } from "../table/encode/date-text.js";
import { encodingOf, scaleLabel } from "../table/encode/encoding.js";
import { count } from "../text/wording.js";
import { contourPanels } from "./contours.js";
import { agreementPanel, slicePanel } from "./curves.js";
import { axis, type Frame, type Observation, rangeOf, type Scene, timeAxis } from "./panel.js";
import { type Drawing, label, writeSvg } from "./sheet.js";

const LARGE_FRAME: Frame = { left: 0, top: 0, width: 720, height: 460 };
const NARROW_FRAME: Frame = { left: 0, top: 0, width: 440, height: 380 };
const SMALL_PANEL = { width: 360, height: 270 };
const MOST_DOTS = 5000;
const MOST_SLICES = 11;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** An irrational step samples a grid evenly, where every kth row would make stripes. */
function sample(observations: readonly Observation[]): readonly Observation[] {
  return observations.filter((_, k) => (k * GOLDEN_RATIO) % 1 < MOST_DOTS / observations.length);
}

function dashes({ toFrontier }: Scene): string {
  return toFrontier ? " The frontier is dashed." : "";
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

function drawSlices(scene: Scene, narrow: boolean): Drawing {
  const { observations, xAxes } = scene;
  const mean = xAxes.map((_, k) => observations.reduce((sum, { x }) => sum + x[k], 0) / observations.length);
  const slices = Math.min(xAxes.length, MOST_SLICES);
  const across = narrow ? 1 : slices === 3 ? 2 : 3;
  const frame = (k: number): Frame => ({
    ...SMALL_PANEL,
    left: (k % across) * SMALL_PANEL.width,
    top: Math.floor(k / across) * SMALL_PANEL.height,
  });
  const panels = Array.from({ length: slices }, (_, k) => slicePanel(frame(k + 1), scene, mean, k));
  const which = slices < xAxes.length ? `the first ${slices} slices` : "slices";
  return {
    panels: agreementPanel(frame(0), scene) + panels.join(""),
    width: across * SMALL_PANEL.width,
    height: Math.ceil((slices + 1) / across) * SMALL_PANEL.height,
    caption: `Fitted against observed, then ${which} through the mean of x, with residuals as dots.${dashes(scene)}`,
  };
}

function draw(scene: Scene, narrow: boolean): Drawing {
  const frame = narrow ? NARROW_FRAME : LARGE_FRAME;
  switch (scene.xAxes.length) {
    case 1:
      return { ...frame, panels: slicePanel(frame, scene, [0], 0), caption: `The line is the fit.${dashes(scene)}` };
    case 2: {
      const { panels, isMasked } = contourPanels(frame, onFrontier(scene));
      const shown = scene.toFrontier ? "frontier" : "fit";
      const caption = `Dots show the observed values, and bands the ${shown}${isMasked ? ", faded outside the data" : ""}.`;
      return { ...frame, panels, caption };
    }
    default:
      // No slice need pass through the optimum.
      return drawSlices({ ...scene, optimum: undefined }, narrow);
  }
}

export function drawFigure(
  fitted: FittedFunction & WithEfficiency,
  rows: readonly Observation[],
  optimum: readonly number[] | undefined,
  narrow: boolean,
): string {
  const { names } = fitted;
  const { x, y, linear } = names;
  const noTerms = linear.map(() => 0);
  const timeKinds = x
    .map((name) => encodingOf(names, name)?.kind)
    .map((kind) => (kind === "date" || kind === "time" ? kind : undefined));
  const units = timeKinds.map((kind) => (kind ? MILLISECONDS_A_DAY : 1));
  const toAxisUnits = (point: readonly number[]): number[] => point.map((value, k) => value * units[k]);
  const toFitUnits = (point: readonly number[]): number[] => point.map((value, k) => value / units[k]);
  const all = rows.map((row) => ({ ...row, x: toAxisUnits(row.x) }));
  const isMultiplicative = fitted.error === "multiplicative";
  const termsLabel = isMultiplicative ? " / exp(linear terms)" : " − linear terms";
  const scene: Scene = {
    evaluate: (point) => fitted.predict(toFitUnits(point), noTerms),
    toFrontier: fitted.efficiency && ((value) => toFrontier(fitted, value)),
    isMultiplicative,
    observations: sample(all),
    ranges: x.map((_, k) => rangeOf(all.map((observation) => observation.x[k]))),
    support: x.length === 2 ? fitted.support.map(toAxisUnits) : [],
    optimum: optimum && toAxisUnits(optimum),
    xAxes: x.map((name, k) =>
      timeKinds[k] ? timeAxis(label(name), timeKinds[k]) : axis(label(scaleLabel(names, name))),
    ),
    yLabel: label(scaleLabel(names, y)) + (linear.length > 0 ? termsLabel : ""),
  };
  const drawing = draw(scene, narrow);
  const title = `${fitted.shape === "convex" ? "Convex" : "Concave"} fit of ${label(scaleLabel(names, y))}`;
  const shown = scene.observations.length < all.length ? `A sample of the ` : "";
  return writeSvg(title, { ...drawing, caption: `${shown}${count(all.length, "row")}. ${drawing.caption}` });
}
