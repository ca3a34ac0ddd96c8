import { markdownTable } from "../examples/paper/markdown.js";
import { measure } from "./command.js";
import { bowlFile, scratchPath } from "./data-files.js";

const CASES = [
  [20_000, 6, 3],
  [20_000, 7, 3],
  [5000, 10, 2],
  [100_000, 2, 2],
  [100_000, 2, 20],
  [100_000, 4, 10],
  [100_000, 10, 2],
  [100_000, 10, 8],
];

/** How long the command takes under a time limit, with the fit saved. */
export function timeLimits(): string {
  const rows = CASES.map(([n, d, limit]) => {
    const run = measure("fit", bowlFile(n, d), "--time-limit", String(limit), "--out", scratchPath("limited.json"));
    return [n.toLocaleString("en"), String(d), String(limit), run.seconds.toFixed(2), run.result.gap.toExponential(1)];
  });
  return markdownTable(["n", "d", "limit s", "seconds", "gap"], rows);
}
