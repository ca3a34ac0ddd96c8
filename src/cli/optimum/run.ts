import { type ColumnValues, findOptimum } from "../../io/optimum.js";
import { linearColumns } from "../../io/table/encode/encoding.js";
import { flagName } from "../arguments/flags.js";
import { readFit } from "../arguments/read-fit.js";
import { type Call, verb } from "../arguments/verb.js";
import { aligned, EXIT, formatNumber, printJson, printLines } from "../system/output.js";
import { readAssignments } from "./assignments.js";
import { OPTIMUM } from "./usage.js";

function describe(values: ColumnValues): string {
  return Object.entries(values)
    .map(([name, value]) => `${name} = ${typeof value === "number" ? formatNumber(value) : value}`)
    .join(", ");
}

export const run = verb(OPTIMUM, runOptimum);

async function runOptimum({ operands, flags, warn, warnings }: Call<typeof OPTIMUM>): Promise<number> {
  const fitted = await readFit(operands[0]);
  const { by } = fitted.names;
  const columns = [...fitted.names.x, ...linearColumns(fitted.names), ...(by === undefined ? [] : [by])];
  const read = (flag: "lower" | "upper" | "at"): ColumnValues | undefined =>
    flags[flag] === undefined ? undefined : readAssignments(flags[flag], columns, flagName(flag));
  const best = await findOptimum(fitted, {
    lower: read("lower"),
    upper: read("upper"),
    at: read("at"),
    sense: flags.sense,
  });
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
