// Usage: npx tsx bench/groups.ts
// Times fits with a function for each level, with and without two linear terms that the levels share.
import { fit, type FitOptions } from "hullfit";
import { markdownTable as table } from "../examples/paper/markdown.js";
import { bowl } from "./data-sets.js";

const ROWS = 20_000;

const CASES: [name: string, levels: number, columns: number, options?: FitOptions][] = [
  ["a curve", 50, 1],
  ["a curve", 500, 1],
  ["two terms", 50, 2, { terms: "convex", loss: "ls" }],
  ["a surface", 50, 2],
  ["a surface", 2, 2],
];

const rows: string[][] = [];
for (const [name, levels, columns, options] of CASES) {
  const { x, y: noisy } = bowl(ROWS, columns);
  const by = x.map((_, row) => row % levels);
  const linear = x.map(([first], row) => [first + Math.sin(row), Math.cos(row * row)]);
  const y = noisy.map((value, row) => (1 + (by[row] % 3)) * value + (by[row] % 5));
  const apart = await fit({ x, y }, { ...options, by });
  const shared = await fit({ x, y: y.map((value, row) => value + linear[row][0]) }, { ...options, by, linear });
  const cells = [apart, shared].map(
    ({ seconds, status }) => seconds.toFixed(1) + (status === "optimal" ? "" : ` (${status})`),
  );
  rows.push([name, String(levels), ...cells]);
}
console.log(table([`${ROWS} rows`, "levels", "seconds", "with linear terms"], rows));
