import type { SummarizedFit } from "../../estimators/result/summarized-fit.js";
import type { FitStatus } from "../../estimators/result/summary.js";
import { count } from "../../io/text/wording.js";
import { describeAccuracy } from "./accuracy-line.js";
import { describeColumn, type Line, MOST_LISTED } from "./function-lines.js";

/** Of more levels than this, each gets one line, and its function is left to `--json`. */
const MOST_DESCRIBED = 6;

/** The terms that each level has, and the column of the levels. */
export function groupingLines(fit: SummarizedFit<FitStatus>): Line[] {
  const { names, levels = [] } = fit;
  const { terms = [] } = fit.level(levels[0]);
  return [
    ["terms", terms.map(({ column, shape }) => `${describeColumn(names, column)} ${shape}`).join(", ")],
    [
      "by",
      `${names.by} (${count(levels.length, "level")}${names.linear.length > 0 ? ", which share the linear terms" : ""})`,
    ],
  ];
}

/** A heading for each level, followed by the lines that describe its function. */
export function levelLines(fit: SummarizedFit<FitStatus>, describe: (own: SummarizedFit<FitStatus>) => Line[]): Line[] {
  const { levels = [], names } = fit;
  const lines = levels.slice(0, MOST_LISTED).flatMap((level): Line[] => {
    const own = fit.level(level);
    const facts = [count(own.rows, "row"), describeAccuracy(own, own.accuracy)].filter(Boolean).join(", ");
    const details = levels.length <= MOST_DESCRIBED ? describe(own) : [];
    const indented = details.map(([label, value]): Line => [label && `  ${label}`, value]);
    return [["level", `${names.by} = ${level}: ${facts}`], ...indented];
  });
  if (levels.length <= MOST_DESCRIBED) return lines;
  const rest = levels.length > MOST_LISTED ? `and ${levels.length - MOST_LISTED} more; ` : "";
  return [...lines, ["", `${rest}--json has the function of each level`]];
}
