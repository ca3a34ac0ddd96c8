import { InputError } from "../../errors.js";
import { type ColumnValues, findOptimum } from "../../io/optimum.js";
import { linearColumns } from "../../io/table/encode/encoding.js";
import { findTarget } from "../../io/target.js";
import { flagName } from "../arguments/flags.js";
import { readFit } from "../arguments/read-fit.js";
import { type Call, verb } from "../arguments/verb.js";
import { aligned, EXIT, printJson, printLines } from "../system/output.js";
import { describe, readAssignments } from "./assignments.js";
import { targetLines } from "./target.js";
import { OPTIMUM } from "./usage.js";

export const run = verb(OPTIMUM, runOptimum);

async function runOptimum({ operands, flags, warn, warnings }: Call<typeof OPTIMUM>): Promise<number> {
  const fitted = await readFit(operands[0]);
  const { by } = fitted.names;
  const columns = [...fitted.names.x, ...linearColumns(fitted.names), ...(by === undefined ? [] : [by])];
  const read = (flag: "lower" | "upper" | "at"): ColumnValues | undefined =>
    flags[flag] === undefined ? undefined : readAssignments(flags[flag], columns, flagName(flag));
  const where = { lower: read("lower"), upper: read("upper"), at: read("at") };
  const { target, sense } = flags;
  if (target !== undefined) {
    if (sense) throw new InputError("--target seeks a given response and --sense the best one; pass only one of them");
    const { answers, warnings: doubts } = await findTarget(fitted, { ...where, target });
    warn(doubts);
    const only = answers.length === 1 ? answers[0] : undefined;
    if (flags.json) printJson({ y: fitted.names.y, target, ...only, levels: fitted.levels && answers, warnings });
    else printLines(targetLines(fitted.names, target, answers));
    return answers.some(({ point }) => point) ? EXIT.solved : EXIT.noOptimum;
  }
  const best = await findOptimum(fitted, { ...where, sense });
  warn(best.warnings);
  const { levels = [] } = best;
  if (flags.json) printJson({ y: fitted.names.y, ...best, warnings });
  else {
    printLines(
      aligned([
        [best.sense === "minimize" ? "minimum" : "maximum", describe({ [fitted.names.y]: best.value })],
        ["at", describe(best.point)],
        ["level", best.level && `${by} = ${best.level}`],
        ["with", describe(best.linear)],
        ["outside", best.outside ? "yes, beyond the hull of the data" : "no"],
        ...(levels.length > 1 ? levels : []).map(({ level, value, point }, k): [string, string] => [
          k === 0 ? "each level" : "",
          `${level}: ${describe({ [fitted.names.y]: value })} at ${describe(point)}`,
        ]),
      ]),
    );
  }
  return EXIT.solved;
}
