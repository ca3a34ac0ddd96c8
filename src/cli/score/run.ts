import { functionsOf } from "../../estimators/function/levels.js";
import { LOSS_OPTIONS, lossTitle } from "../../estimators/problem/loss.js";
import { scaleLabel } from "../../io/table/encode/encoding.js";
import { readTable } from "../../io/table/read-table.js";
import { scoreTable } from "../../io/table/apply/score-table.js";
import { pick } from "../../schema/record.js";
import { readFit } from "../arguments/read-fit.js";
import { type Call, verb } from "../arguments/verb.js";
import { describeAccuracy, percent } from "../fit/accuracy-line.js";
import { aligned, EXIT, formatNumber, printJson, printLines } from "../system/output.js";
import { readFile } from "../system/read-file.js";
import { SCORE } from "./usage.js";

export const run = verb(SCORE, runScore);

async function runScore({ operands, flags, warn, warnings }: Call<typeof SCORE>): Promise<number> {
  const fitted = await readFit(operands[0]);
  const score = await readFile(operands[1], async (bytes) => scoreTable(fitted, await readTable(bytes, flags), flags));
  const [{ interval }] = functionsOf(fitted);
  warn(score.warnings);
  if (flags.json)
    printJson({ ...pick(fitted, LOSS_OPTIONS.props), error: fitted.error, level: interval?.level, ...score, warnings });
  else {
    printLines(
      aligned([
        ["rows", `${score.rows} (${score.outside} outside the convex hull of the fitted rows)`],
        ["y", scaleLabel(fitted.names, fitted.names.y)],
        ["weights", score.weights],
        ["exposure", fitted.names.exposure],
        ["error", describeAccuracy(fitted, score.accuracy)],
        ["loss", `${formatNumber(score.objective)} (${lossTitle(fitted)})`],
        ["as fitted", `${formatNumber(fitted.objective)} (on its own rows)`],
        [
          "coverage",
          interval && `${percent(score.coverage ?? 0)} of the rows lie in the ${percent(interval.level)} interval`,
        ],
      ]),
    );
  }
  return EXIT.solved;
}
