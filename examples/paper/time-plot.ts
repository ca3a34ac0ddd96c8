import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import type { Row } from "./rows.js";
import { SYSTEM_NAMES } from "./systems.js";

const ESTIMATOR_LABELS = ["1 least squares", "2 simplex", "3 interior point", "4 Dantzig–Wolfe"];
/** Okabe and Ito's colors, which the color-blind can tell apart. */
const COLORS = ["#e69f00", "#009e73", "#cc79a7", "#0072b2"];

/** Seconds against n on logarithmic axes, one panel a system, as a standalone SVG document. */
export function plotTimes(rows: readonly Row[]): string {
  // Our line for least squares breaks where the method changes.
  const ours = rows.map((row) => ({ ...row, line: `${row.estimator} ${row.method}` }));
  const theirs = rows.map((row) => ({ ...row, line: `${row.estimator}`, seconds: row.paper.seconds }));
  const key = [...ESTIMATOR_LABELS, "solid: hullfit", "dashed: the paper"].map((label, line) =>
    Plot.text([label], {
      fx: () => rows[0].system,
      frameAnchor: "top-left",
      dx: 8,
      dy: 8 + 15 * line,
      fill: COLORS[line] ?? "black",
    }),
  );
  const svg = Plot.plot({
    document: parseHTML("<!doctype html><html><body></body></html>").document,
    width: 960,
    height: 420,
    marginLeft: 60,
    marginBottom: 40,
    ariaLabel: "Seconds against the number of points, here and in the paper",
    fx: { label: null, domain: SYSTEM_NAMES.filter((system) => rows.some((row) => row.system === system)) },
    x: { type: "log", label: "n", grid: true, inset: 8, ticks: [10, 100, 1000, 10_000], tickFormat: "d" },
    y: { type: "log", label: "seconds", grid: true, inset: 8, tickFormat: "~g" },
    marks: [Plot.frame(), series(theirs, "4 3"), series(ours, "none"), key],
  });
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  svg.setAttribute("style", "background: white; color: black");
  svg.setAttribute("font-size", "12");
  return `${svg.outerHTML}\n`;
}

function series(rows: readonly (Row & { line: string })[], dashes: string): Plot.Markish {
  // The paper prints some times as 0.00, which have no logarithm.
  const points = rows.filter(({ seconds }) => (seconds ?? 0) > 0).sort((a, b) => a.n - b.n);
  const channels = { fx: "system", x: "n", y: "seconds", z: "line", stroke: (row: Row) => COLORS[row.estimator - 1] };
  return [Plot.line(points, { ...channels, strokeDasharray: dashes }), Plot.dot(points, { ...channels, r: 1.5 })];
}
