import { InputError } from "../../errors.js";
import type { ParetoFront } from "../../planning/pareto-front.js";
import { count } from "../text/wording.js";

const FRAME = { left: 0, top: 0, width: 720, height: 460 };
const LONGEST_GOAL = 44;
const NOUNS = { corners: "corner", all: "non-dominated point", sample: "sampled point" };

function captionOf({ kind, points, status, complete }: ParetoFront): string {
  const found = `${count(points.length, NOUNS[kind])}.`;
  if (status !== "optimal") return `${found} The search ended with the status "${status}", so the front is incomplete.`;
  if (!complete) return `${found} The front may have more between them.`;
  return kind === "corners" && points.length > 1
    ? `${found} Every point on the line is a plan too.`
    : `${found} There are no others.`;
}

/**
 * Draws what `paretoFront` returns as SVG text, without a DOM. The first goal is on the horizontal axis. A line joins the
 * corners of a complete front. Otherwise, dashed steps border what the points dominate.
 */
export async function plotFront(front: ParetoFront): Promise<string> {
  if (!Array.isArray(front?.points)) throw new InputError("plotFront needs what paretoFront returns; await that first");
  if (front.points.length === 0)
    throw new InputError(`the front has no points to plot; its status is "${front.status}"`);
  const [Plot, { FIT_COLOR, INK, panel, PIXELS_PER_TICK, VERTICAL_TICKS }, { label, writeSvg }] = await Promise.all([
    import("@observablehq/plot"),
    import("./panel.js"),
    import("./svg-document.js"),
  ]);
  const points = front.points.map(({ objectives }: ParetoFront["points"][number]) => [...objectives]);
  const [x, y] = front.goals.map(({ name, sense }) => ({
    label: `${label(name, LONGEST_GOAL)} (${sense === "minimize" ? "less" : "more"} is better)`,
    labelAnchor: "center" as const,
    labelArrow: "none" as const,
    inset: 12,
    grid: true,
  }));
  const line =
    front.kind === "corners" && front.complete
      ? Plot.line(points, { stroke: FIT_COLOR, strokeWidth: 2 })
      : Plot.line(points, { stroke: FIT_COLOR, curve: "step-after", strokeDasharray: "3,3" });
  const panels = panel(FRAME, {
    x: { ...x, ticks: Math.round(FRAME.width / PIXELS_PER_TICK) },
    y: { ...y, ticks: VERTICAL_TICKS },
    marks: [line, Plot.dot(points, { fill: INK, r: points.length > 100 ? 2 : 3.5 })],
  });
  const [first, second] = front.goals.map(({ name }) => label(name, 24));
  return writeSvg(`Trade-off between ${first} and ${second}`, { ...FRAME, panels, caption: captionOf(front) });
}
