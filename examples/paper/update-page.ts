import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { format, resolveConfig } from "prettier";
import type { Row } from "./rows.js";
import { formatTables } from "./tables.js";
import { plotTimes } from "./time-plot.js";

const RESULTS = /(?<=<!-- results -->\n).*(?=<!-- end of results -->)/s;
const PLOT = "paper-times.svg";

/** Rewrites the results in a page, and the plot beside it. Where runs share a cell, the later one counts. */
export async function updatePage(page: string, runs: readonly (readonly Row[])[]): Promise<void> {
  const rows = [...new Map(runs.flat().map((row) => [`${row.system} ${row.n} ${row.estimator}`, row])).values()];
  const text = readFileSync(page, "utf8");
  if (!RESULTS.test(text)) throw new Error(`${page} has no <!-- results --> … <!-- end of results --> section`);
  const results = `\n![Seconds against n, here and in the paper](${PLOT})\n\n${formatTables(rows)}\n\n`;
  const style = { ...(await resolveConfig(page)), filepath: page };
  writeFileSync(join(dirname(page), PLOT), plotTimes(rows));
  writeFileSync(
    page,
    await format(
      text.replace(RESULTS, () => results),
      style,
    ),
  );
}
