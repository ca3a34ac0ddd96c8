import { loadFit } from "../../io/saved-fit.js";
import { predictTable, writePredictions } from "../../io/table/apply/predict-table.js";
import { readTable } from "../../io/table/read-table.js";
import { copyColumns } from "../../io/table/apply/write-csv.js";
import { parseCommandLine } from "../arguments/flags.js";
import { EXIT, printJson, printWarnings } from "../system/output.js";
import { readFile } from "../system/read-file.js";
import { terminal } from "../system/terminal.js";
import { PREDICT } from "./usage.js";

export async function run(args: string[]): Promise<number> {
  const { operands, flags } = parseCommandLine(PREDICT, args);
  const fitted = await readFile(operands[0], loadFit);
  const { table, result } = await readFile(operands[1], async (bytes) => {
    const table = await readTable(bytes, { ...flags, keepEmptyRows: flags.dropMissing });
    return { table, result: predictTable(fitted, table, flags) };
  });
  const { predictions, frontier, outside, isOutside } = result;
  const warnings = [...result.warnings];
  if (flags.json) {
    const columns = flags.keep && copyColumns(table, table.columns);
    printJson({ ...fitted.names, predictions, frontier, outside, isOutside, columns, warnings });
  } else terminal.write("stdout", writePredictions(table, result, flags, warnings));
  printWarnings(warnings);
  return EXIT.solved;
}
