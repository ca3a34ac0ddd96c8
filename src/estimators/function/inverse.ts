// Takes a fitted function and a line along one of its columns, and gives the places on it that have a given value.
import { rangeOf } from "../../numeric/vectors.js";
import { FAMILIES } from "../problem/link.js";
import type { FittedFunction } from "./fitted-function.js";
import { breakpointsOf } from "./segments.js";

/**
 * A fit's heights have about four digits. So a level stretch or a turn has the value if it is within this share of the
 * value or of the curve's rise, whichever is less; or within the last share of the rise, which matters for 0.
 */
const SAME_HEIGHT = { share: 1e-4, least: 1e-7 };

/** The points of x at which one column runs over a range. `point` has the others, and `linear` the linear terms. */
export interface Line {
  readonly column: number;
  readonly lower: number;
  readonly upper: number;
  readonly point: readonly number[];
  readonly linear: readonly number[];
}

/** A stretch of the column on which the function has the value. Unless that is a plateau, its ends are the same. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
}

/** The stretches on which `predict` gives the value, in increasing order, and the range of what it gives on the line. */
export function invert(
  fitted: FittedFunction,
  line: Line,
  value: number,
): { stretches: Stretch[]; least: number; most: number } {
  const places = verticesOn(fitted, line);
  const points = places.map((place) => line.point.with(line.column, place));
  const heights = points.map((point) => fitted.predict(point, line.linear));
  const rise = rangeOf(heights);
  const tolerance = SAME_HEIGHT.share * Math.min(rise || Infinity, Math.abs(value)) + SAME_HEIGHT.least * rise;
  const sides = heights.map((height) => (Math.abs(height - value) <= tolerance ? 0 : Math.sign(height - value)));
  // The function is straight between its vertices on the scale of its link.
  const goal = fitted.link ? FAMILIES[fitted.link].link(value) : value;
  const misses = points.map((point) => fitted.predictLink(point, line.linear) - goal);
  const crossing = (k: number): number =>
    places[k] + ((places[k + 1] - places[k]) * misses[k]) / (misses[k] - misses[k + 1]);

  const stretches: Stretch[] = [];
  const add = (from: number, to = from): number => stretches.push({ from, to });
  for (let k = 0; k < places.length; k++) {
    const first = k;
    while (sides[k] === 0 && sides[k + 1] === 0) k++;
    if (k > first) add(places[first], places[k]);
    else if (sides[k] * sides[k + 1] < 0) add(crossing(k));
    else if (sides[k] === 0) {
      const crossed = [k - 1, k].filter((segment) => misses[segment] * misses[segment + 1] < 0);
      add(crossed.length === 1 ? crossing(crossed[0]) : places[k]);
    }
  }
  const least = heights.reduce((a, b) => Math.min(a, b));
  return { stretches, least, most: heights.reduce((a, b) => Math.max(a, b)) };
}

/** The ends of the line, and the places between them where the function bends. */
function verticesOn(fitted: FittedFunction, { column, lower, upper, point }: Line): number[] {
  const { names, shape, center, planes, terms } = fitted;
  const term = terms?.find((own) => own.column === names.x[column]);
  const along = planes.map(({ value, slopes }) => ({
    value: slopes.reduce((sum, slope, k) => (k === column ? sum : sum + slope * (point[k] - center[k])), value),
    slopes: [slopes[column]],
  }));
  const bends =
    term?.knots ?? breakpointsOf({ shape, planes: along, center: [center[column]], support: [[lower], [upper]] });
  return [...new Set([lower, ...bends.filter((place) => place > lower && place < upper), upper])];
}
