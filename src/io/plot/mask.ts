import * as Plot from "@observablehq/plot";
import type { Domain } from "./axes.js";
import { INK, type PlotPoint } from "./panel.js";

/** The corners of the points' convex hull, anticlockwise, by Andrew's monotone chain. */
function outline(points: readonly PlotPoint[]): PlotPoint[] {
  const turnsLeft = (a: PlotPoint, b: PlotPoint, c: PlotPoint): boolean =>
    (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
  function chain(sorted: readonly PlotPoint[]): PlotPoint[] {
    const kept: PlotPoint[] = [];
    for (const point of sorted) {
      while (kept.length > 1 && !turnsLeft(kept[kept.length - 2], kept[kept.length - 1], point)) kept.pop();
      kept.push(point);
    }
    return kept.slice(0, -1);
  }
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  return [...chain(sorted), ...chain(sorted.toReversed())];
}

function area(corners: readonly PlotPoint[]): number {
  const [x0, y0] = corners.at(0) ?? [0, 0];
  const fan = corners
    .slice(2)
    .map(([x, y], k) => (corners[k + 1][0] - x0) * (y - y0) - (corners[k + 1][1] - y0) * (x - x0));
  return fan.reduce((sum, twice) => sum + twice / 2, 0);
}

/** Marks that fade the part of a box outside the hull of some points. None if the hull fills the box. */
export function maskOutside(points: readonly PlotPoint[], [[x1, x2], [y1, y2]]: readonly Domain[]): Plot.Markish[] {
  const corners = outline(points);
  if (area(corners) >= 0.9999 * (x2 - x1) * (y2 - y1)) return [];
  const hull = [...corners, ...corners.slice(0, 1)];
  // Clockwise, so that the hull is a hole in it.
  const box = [
    [x1, y1],
    [x1, y2],
    [x2, y2],
    [x2, y1],
    [x1, y1],
  ];
  return [
    Plot.geo({ type: "Polygon", coordinates: [box, hull] }, { fill: "#f1f2f4", fillOpacity: 0.85, className: "veil" }),
    Plot.line(hull, { stroke: INK, strokeOpacity: 0.5, strokeWidth: 1 }),
  ];
}
