import { lossTitle } from "../../estimators/problem/loss.js";
import type { ColumnNames } from "../../estimators/problem/observations.js";
import type { SummarizedFit } from "../../estimators/result/summarized-fit.js";
import type { FitStatus } from "../../estimators/result/summary.js";
import { encodingOf, levelEffects, linearColumns, scaleLabel } from "../../io/table/encode/encoding.js";
import { count } from "../../io/text/wording.js";
import { aligned, formatNumber, formatSeconds } from "../system/output.js";
import { comparisonLines } from "./choice-lines.js";
import type { Outputs } from "./outputs.js";

const STATUSES = {
  optimal: "optimal",
  approximate: "approximate; not proved to have the least loss",
  limit: "stopped early; this is the best fit so far",
  failure: "optimality could not be proved; this is the best fit found",
};

function describeColumn(names: ColumnNames, name: string): string {
  const kind = encodingOf(names, name)?.kind;
  return kind === "date" || kind === "time" ? `${name} (in days)` : scaleLabel(names, name);
}

/** The coefficients of the numeric columns, then a line for each category. */
function linearLines(fit: SummarizedFit<FitStatus>): [string, string][] {
  const { names, coefficients } = fit;
  const terms = linearColumns(names)
    .filter((name) => !encodingOf(names, name)?.levels)
    .map((name) => `${formatNumber(coefficients[names.linear.indexOf(name)])} × ${describeColumn(names, name)}`);
  const categories = Object.entries(levelEffects(fit)).map(([name, effects]): [string, string] => {
    const levels = Object.entries(effects).map(
      ([level, size]) => `${level} ${size > 0 ? "+" : ""}${formatNumber(size)}`,
    );
    return ["effects", `${name}: ${levels.join(", ")}`];
  });
  return [["linear", terms.join(", ")], ...categories];
}

function describeFrontier({ shape, efficiency }: SummarizedFit<FitStatus>): string | undefined {
  if (!efficiency) return undefined;
  const [u, v, mean] = [efficiency.sigmaU, efficiency.sigmaV, efficiency.mean].map((size) => formatNumber(size, 4));
  return `${shape === "concave" ? "production" : "cost"}; mean inefficiency ${mean} (sigmaU ${u}, sigmaV ${v})`;
}

/** The lines that tell a person what was fitted and how well. */
export function summarize(fit: SummarizedFit<FitStatus>, flags: Outputs & { weights?: string }): string[] {
  const { names } = fit;
  const { x, y } = names;
  const directions = Object.entries(fit.monotone ?? {}).map(([name, direction]) => `${direction} in ${name}`);
  const bounds = fit.maxSlope?.flatMap((bound, k) => (bound === null ? [] : `${x[k]} ${formatNumber(bound, 4)}`));
  const work = `${fit.method} on ${fit.backend}, ${count(fit.rounds, "round")}`;
  return aligned([
    ["status", STATUSES[fit.status]],
    ["rows", String(fit.rows)],
    ["y", scaleLabel(names, y)],
    ["x", x.map((name) => describeColumn(names, name)).join(", ")],
    ["weights", flags.weights],
    ...linearLines(fit),
    ["shape", [fit.shape, ...directions, ...(fit.returns ? [`${fit.returns} returns`] : [])].join(", ")],
    ["max slope", bounds?.join(", ")],
    ["loss", `${formatNumber(fit.objective)} (${lossTitle(fit)})`],
    ...comparisonLines(fit),
    ["frontier", describeFrontier(fit)],
    ["planes", String(fit.planes.length)],
    ["time", formatSeconds(fit.seconds) + (fit.blend ? "" : ` (${work})`)],
    ["saved", flags.out],
    ["fitted", flags.rows],
    ["plot", flags.plot],
  ]);
}
