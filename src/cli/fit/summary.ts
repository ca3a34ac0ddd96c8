import { functionsOf } from "../../estimators/function/levels.js";
import { lossTitle } from "../../estimators/problem/loss.js";
import { jointColumns } from "../../estimators/problem/term-shape.js";
import { frontierKind } from "../../estimators/result/efficiency.js";
import type { SummarizedFit } from "../../estimators/result/summarized-fit.js";
import type { FitStatus } from "../../estimators/result/summary.js";
import { responseLabel } from "../../io/table/encode/encoding.js";
import { count } from "../../io/text/wording.js";
import { aligned, formatNumber, formatSeconds } from "../system/output.js";
import { describeAccuracy } from "./accuracy-line.js";
import { comparisonLines } from "./choice-lines.js";
import { describeColumn, type Line, linearLines, planeLines, termLines } from "./function-lines.js";
import { describeInterval } from "./interval-line.js";
import { groupingLines, levelLines } from "./level-lines.js";
import type { Outputs } from "./outputs.js";

const STATUSES = {
  optimal: "optimal",
  approximate: "approximate; not proved to have the least loss",
  limit: "stopped early; this is the best fit so far",
  failure: "optimality could not be proved; this is the best fit found",
};

function describeStatus({ status, shape, otherShapeLoss }: SummarizedFit<FitStatus>): string {
  if (otherShapeLoss === undefined) return STATUSES[status];
  const other = shape === "convex" ? "concave" : "convex";
  return `${STATUSES[status]}; but a ${other} function fits clearly better: try --shape ${other}`;
}

function describeFrontier(fit: SummarizedFit<FitStatus>): string | undefined {
  const { efficiency } = fit;
  if (!efficiency) return undefined;
  const [u, v, mean] = [efficiency.sigmaU, efficiency.sigmaV, efficiency.mean].map((size) => formatNumber(size, 4));
  return `${frontierKind(fit)}; mean inefficiency ${mean} (sigmaU ${u}, sigmaV ${v})`;
}

function describeResponse(fit: SummarizedFit<FitStatus>): string {
  const scale = responseLabel(fit);
  return fit.link ? `${fit.names.y}; shapes, terms and effects are those of ${scale}` : scale;
}

function describeBounds({ maxSlope, names }: SummarizedFit<FitStatus>): string | undefined {
  return maxSlope?.flatMap((bound, k) => (bound === null ? [] : `${names.x[k]} ${formatNumber(bound, 4)}`)).join(", ");
}

/** What one level has for itself. */
function describeLevel(own: SummarizedFit<FitStatus>, whole: SummarizedFit<FitStatus>): Line[] {
  return [
    ...termLines(own),
    ["max slope", whole.maxSlope ? undefined : describeBounds(own)],
    ...comparisonLines(own).filter(([label]) => label === "chosen"),
    ["interval", describeInterval(own)],
    ...planeLines(own),
  ];
}

/** The lines that tell a person what was fitted and how well. */
export function summarizeFit(fit: SummarizedFit<FitStatus>, flags: Outputs): string[] {
  const { names } = fit;
  const { x } = names;
  const [first] = functionsOf(fit);
  const joint = jointColumns(x, first.terms);
  const directions = Object.entries(fit.monotone ?? {}).map(([name, direction]) => `${direction} in ${name}`);
  const work = `${fit.method} on ${fit.backend}${fit.rounds > 0 ? `, ${count(fit.rounds, "round")}` : ""}`;
  const isSearch = first.blend || (first.terms && fit.heldOut) || (first.maxPlanes && fit.error === "multiplicative");
  const accuracy = describeAccuracy(fit, fit.accuracy);
  return aligned([
    ["status", describeStatus(fit)],
    ["rows", String(fit.rows)],
    ["y", describeResponse(fit)],
    ["x", joint.map((k) => describeColumn(names, x[k])).join(", ")],
    ...termLines(fit),
    ...(fit.levels ? groupingLines(fit) : []),
    ["weights", names.weights],
    ["exposure", names.exposure],
    ...linearLines(fit),
    [
      "shape",
      joint.length === 0
        ? undefined
        : [fit.shape, ...directions, ...(fit.returns ? [`${fit.returns} returns`] : [])].join(", "),
    ],
    ["max slope", describeBounds(fit)],
    ["error", accuracy && `${accuracy} (on these rows)`],
    ["loss", `${formatNumber(fit.objective)} (${lossTitle(fit)})`],
    ...comparisonLines(fit),
    ["frontier", describeFrontier(fit)],
    ["interval", describeInterval(fit)],
    ...(fit.levels ? levelLines(fit, (own) => describeLevel(own, fit)) : planeLines(fit)),
    ["time", formatSeconds(fit.seconds) + (isSearch ? "" : ` (${work})`)],
    ["saved", flags.out],
    ["fitted", flags.rows],
    ["plot", flags.plot],
  ]);
}
