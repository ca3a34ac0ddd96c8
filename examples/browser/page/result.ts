// The plot, the fit's quality and best point, and the downloads.
import type { FitStatus, Interval } from "hullfit";
import type { FitOptimum } from "hullfit/io";
import type { FitReport, FunctionReport } from "../messages.js";
import { attach, create, find, offerDownload, part, wrappable } from "./dom.js";
import { count, formatValue } from "./format.js";
import { showWarnings } from "./notices.js";

const STATUSES: Record<FitStatus, string> = {
  optimal: "Optimal: no function of this shape fits these rows better.",
  approximate: "Approximate: not proved to have the least loss on these rows.",
  limit: "Stopped early: this is the best fit so far.",
  failure: "Not proved optimal: this is the best fit found.",
};

const LOSSES: Record<FitReport["summary"]["loss"], string> = {
  lad: "absolute error",
  ls: "squared error",
  quantile: "quantile loss",
  expectile: "expectile loss",
  huber: "Huber loss",
  logistic: "binomial deviance",
  poisson: "Poisson deviance",
};

const PARTS = {
  affine: "A linear fit",
  boxed: "The exact fit, with gentle slopes",
  unbounded: "The exact fit",
  planes: "Fits of a few planes",
  relative: "Fits to errors in percent",
  quadratic: "A smooth quadratic",
};

/** More segments or planes than this are too many to read. */
const MOST_PIECES = 12;

const SVG = "image/svg+xml";

type Fact = readonly [term: string, value: number | string | undefined];

/** A fact without a value is left out, and so is a list without facts. */
function showFacts(selector: string, facts: readonly Fact[]): void {
  const pairs = facts.flatMap(([term, value]) =>
    value === undefined ? [] : create("div", create("dt", ...wrappable(term)), create("dd", formatValue(value))),
  );
  part(`${selector} dl`).replaceChildren(...pairs);
  part(selector).hidden = pairs.length === 0;
}

const showNote = (selector: string, text: string): void => part(`${selector} p`).replaceChildren(...wrappable(text));

const percent = (share: number): string => `${formatValue(100 * share, 3)}%`;

export function describeStatus({ summary: { status, otherShapeLoss }, shape }: FitReport): string {
  const other = shape === "convex" ? "concave" : "convex";
  return STATUSES[status] + (otherShapeLoss === undefined ? "" : ` But a ${other} function fits clearly better.`);
}

/** R² judges a fit of the middle, so a quantile or an expectile has none. */
function accuracy({ summary: { accuracy, tau = 0.5 } }: FitReport): Fact[] {
  const rounded = (value?: number): string | undefined => (value === undefined ? undefined : formatValue(value, 4));
  const share = (value?: number): string | undefined => (value === undefined ? undefined : percent(value));
  return [
    ["Deviance explained", share(accuracy?.explained)],
    ["AUC", rounded(accuracy?.auc)],
    ["Misclassified", share(accuracy?.misclassified)],
    ["Dispersion", rounded(accuracy?.dispersion)],
    ["Root mean square", rounded(accuracy?.rmse)],
    ["Mean absolute", rounded(accuracy?.mae)],
    ["R²", rounded(tau === 0.5 ? accuracy?.r2 : undefined)],
  ];
}

/** Text about one function, which names its group if it has one. */
const inGroup = ({ level }: FunctionReport, text: string): string => (level === undefined ? text : `${level}: ${text}`);

function showPieces({ x, y, shape, scale, errorScale, functions, effects }: FitReport): void {
  const [{ terms }] = functions;
  const short = (value: number | string): string => formatValue(value, 5);
  const term = (slope: number, k: number): string =>
    slope === 0 ? "" : ` ${slope < 0 ? "−" : "+"} ${short(Math.abs(slope))} × ${x[k]}`;
  const linesOf = ({ segments, equations }: FunctionReport): string[] => [
    ...segments.map(
      ({ from, to, start, end }) =>
        `From ${short(from)} to ${short(to)}, ${y} goes from ${short(start)} to ${short(end)}`,
    ),
    ...equations.map(({ intercept, slopes }) => short(intercept) + slopes.map(term).join("")),
  ];
  const lines = functions.flatMap((own) => linesOf(own).map((line) => inGroup(own, line)));
  const onScale = scale === errorScale ? "" : ` in ${scale}`;
  const planes = `The fit${onScale} is the ${shape === "convex" ? "greatest" : "least"} of these planes`;
  const curves = terms.length > 0 && x.length > 1 ? ", before the own curves are added" : "";
  part("#pieces summary").textContent = functions.some(({ segments }) => segments.length > 0)
    ? `The fit’s straight segments${onScale}, along its predictor${curves}`
    : planes + (effects.length > 0 ? ", with the linear effects" : "") + curves;
  part("#pieces").hidden = lines.length === 0 || lines.length > MOST_PIECES;
  part("#pieces ul").replaceChildren(...lines.slice(0, MOST_PIECES).map((line) => create("li", line)));
}

function quality({ summary: { objective, bound, affineLoss, heldOut }, functions }: FitReport): Fact[] {
  return [
    ["This fit", objective],
    ["Proved bound", functions[0].summary.blend || !(bound > 0) ? undefined : bound],
    ["Linear fit", affineLoss],
    ["On held-out rows", heldOut?.loss],
    ["Linear fit, held out", heldOut?.affineLoss],
  ];
}

function describeWork({ summary: { rows, seconds }, x, by, functions }: FitReport): string {
  const [{ terms }] = functions;
  const planes = functions.reduce((sum, own) => sum + own.planes, 0);
  const parts = [
    by !== undefined && count(functions.length, "group"),
    terms.length < x.length && count(planes, "plane"),
    terms.length > 0 && count(terms.length * functions.length, "curve"),
  ];
  return [count(rows, "row"), ...parts.filter(Boolean), `${seconds.toFixed(1)} s`].join(" · ");
}

/** The page has no control that holds a linear column at a value. */
const withoutAdvice = (warning: string): string => warning.replace(/; [^;"]*the option at$/, "");

const spanOf = (values: readonly number[]): number =>
  values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));

/** The narrowest and the widest that some intervals get. On a log scale, it is the ratio of their ends. */
function describeWidth(intervals: readonly Interval[], isRatio: boolean): string {
  const widths = intervals.flatMap(({ lower, upper, noise }) => noise.sizes.map((size) => (upper - lower) * size));
  const ends = [Math.min(...widths), Math.max(...widths)].map((width) =>
    formatValue(isRatio ? Math.exp(width) : width, 3),
  );
  return (isRatio ? "a factor of " : "") + [...new Set(ends)].join(" to ");
}

function bestPoint({ y, by = "" }: FitReport, { value, point, level, linear }: FitOptimum): Fact[] {
  return [[y, value], ...Object.entries(point), [by, level], ...Object.entries(linear)];
}

function showGroups({ by, functions }: FitReport): void {
  const listed = by === undefined ? [] : functions.slice(0, MOST_PIECES);
  showFacts(
    "#levels",
    listed.map(({ level = "", summary }) => [level, count(summary.rows, "row")]),
  );
  const rest = functions.length > listed.length ? `, and so do ${functions.length - listed.length} more` : "";
  showNote("#levels", `Each of these levels of ${by} has its own function${rest}`);
}

export function showResult(report: FitReport, source: File): void {
  const { summary, y, scale, effects, optimum, warnings, files } = report;
  const plot = find("#plot", HTMLImageElement);
  attach(plot, "src", files.plot, SVG);
  attach(part("picture source"), "srcset", files.narrowPlot, SVG);
  plot.alt = `The fit of ${y}, with the data`;
  part("#work").textContent = describeWork(report);

  showFacts("#accuracy", accuracy(report));
  showNote("#accuracy", `In ${report.errorScale}, on the fitted rows`);
  showFacts("#quality", quality(report));
  showNote("#quality", `Mean ${LOSSES[summary.loss]} of ${report.errorScale}`);
  const { blend = [], efficiency } = summary;
  const intervals = report.functions.flatMap((own) => own.summary.interval ?? []);
  const interval = intervals.at(0);
  showFacts("#interval", [
    ["New rows within it", interval && percent(interval.level)],
    ["Its width", interval && describeWidth(intervals, scale !== y)],
  ]);
  const heldOut = report.by === undefined ? count(interval?.rows ?? 0, "row") : "each group’s rows,";
  showNote("#interval", `From the errors on ${heldOut} left out of the fitting in turn`);
  showFacts(
    "#blend",
    blend.map(({ kind, variant, share }) => [PARTS[variant ?? kind], percent(share)]),
  );
  showFacts("#efficiency", [
    ["Frontier", efficiency?.frontier],
    ["Mean inefficiency", efficiency?.mean],
    ["Its scale", efficiency?.sigmaU],
    ["Noise", efficiency?.sigmaV],
  ]);
  showFacts("#optimum", optimum ? bestPoint(report, optimum) : []);
  part("#optimum h3").textContent = optimum?.sense === "maximize" ? "Highest point" : "Lowest point";
  showNote("#optimum", optimum?.outside ? "Outside the data" : "Inside the data");
  showFacts(
    "#terms",
    summary.undetermined?.slopes
      ? []
      : report.functions
          .slice(0, MOST_PIECES)
          .flatMap((own) =>
            own.terms.map(({ column, heights }): Fact => [inGroup(own, column), formatValue(spanOf(heights), 3)]),
          ),
  );
  showNote("#terms", `How far each moves ${scale}, from its lowest to its highest`);
  showFacts("#effects", effects);
  const hasLevels = effects.some(([, effect]) => effect === "baseline");
  showNote(
    "#effects",
    `Added to ${scale}${hasLevels ? ". Each level is compared with its column’s baseline, the first in order" : ""}`,
  );
  showGroups(report);
  showPieces(report);
  showWarnings("#fit-warnings", [...warnings, ...(optimum?.warnings ?? []).map(withoutAdvice)]);

  offerDownload("#download-fit", source, "fit.json", files.fit);
  offerDownload("#download-rows", source, "rows.csv", files.rows);
  offerDownload("#download-plot", source, "plot.svg", files.plot);
}
