import { InputError } from "../../errors.js";
import type { Extended } from "../../estimators/published.js";
import type { SummarizedFit } from "../../estimators/result/summarized-fit.js";
import type { FitStatus } from "../../estimators/result/summary.js";
import { saveFit } from "../../io/saved-fit.js";
import type { SelectedData } from "../../io/table/select-data.js";
import type { Table } from "../../io/table/table.js";
import { writeRows } from "../../io/table/apply/write-rows.js";
import { quote } from "../../io/text/wording.js";
import { writeAtomically } from "../system/write-file.js";

/** The files that a fit is written to, by flag. */
export type Outputs = Partial<Record<"out" | "rows" | "plot", string>>;

/** Refuses a name that promises another format. A saved fit may have any name, so it only gets a warning. */
export function checkOutputNames({ out, rows, plot }: Outputs): string[] {
  if (plot !== undefined && !/\.svg$/i.test(plot)) {
    throw new InputError(`--plot writes SVG, so the file's name must end in .svg, unlike ${quote(plot)}`);
  }
  if (rows !== undefined && /\.(?:xlsx?|ods|tsv|jsonl?|svg|parquet)$/i.test(rows)) {
    throw new InputError(`--rows writes CSV, so the file's name should end in .csv, unlike ${quote(rows)}`);
  }
  if (out === undefined || !/\.(?:csv|tsv|txt|xlsx?|ods|svg|png)$/i.test(out)) return [];
  return [`--out saves the fit as JSON, even in ${quote(out)}; --rows writes fitted values as CSV, and --plot draws`];
}

/** Notes each file in `written` once it is whole, so that a caller can report those before a failure. Returns warnings. */
export async function writeOutputs(
  fit: SummarizedFit<FitStatus>,
  table: Table,
  selected: SelectedData<Extended>,
  paths: Outputs,
  written: Outputs,
): Promise<string[]> {
  const warnings: string[] = [];
  const contents = {
    out: () => saveFit(fit),
    rows: () => writeRows(fit, table, selected, warnings),
    plot: async () =>
      (await import("../../io/plot/plot-fit.js")).plotFit(fit, selected.data, selected.linear, selected),
  };
  for (const flag of ["out", "rows", "plot"] as const) {
    const path = paths[flag];
    if (path === undefined) continue;
    writeAtomically(path, await contents[flag]());
    written[flag] = path;
  }
  return warnings;
}
