// A multiplicative error needs y and the fit to be above zero.
import { rowOf } from "../../numeric/dense.js";
import { clamp, dot, total } from "../../numeric/vectors.js";
import type { Plane } from "../function/function-data.js";
import { highestPlane } from "../function/highest-plane.js";
import type { FitOptions } from "../options.js";
import { type Observations, RowError } from "../problem/observations.js";
import { describeShape } from "../problem/shape.js";

/** A function that is not above zero at a row is raised to this share of the row's y, or of `positiveStart` there. */
const RAISED = 1 / 4;

export function checkPositive({ names, y }: Observations): void {
  const row = y.findIndex((value) => value <= 0);
  if (row >= 0) throw new RowError(row, names.y, `${y[row]} is not above zero, as a multiplicative error needs`);
}

/** A starting function that is above zero: a constant, or under constant returns a sum of the inputs. */
export function positiveStart({ names, x, y }: Observations, options: FitOptions): Plane {
  const level = Math.exp(total(y.map(Math.log)) / y.length);
  const { lower, upper, throughOrigin } = describeShape(options, names.x);
  if (!throughOrigin) return { value: level, slopes: names.x.map(() => 0) };
  const means = names.x.map((_, k) => total(y.map((_, row) => rowOf(x, row)[k])) / y.length);
  return { value: 0, slopes: means.map((mean, k) => mean && clamp(level / (x.width * mean), lower[k], upper[k])) };
}

export function notPositive({ names }: Observations, row: number): RowError {
  const fault =
    "a multiplicative error needs a fit above zero, and none with constant returns was found that is so here";
  return new RowError(row, names.y, fault);
}

/** The planes, mixed with as little of `positiveStart` as keeps their function above zero at every row that counts. */
export function keepPositive(
  data: Observations,
  options: FitOptions,
  center: readonly number[],
  planes: readonly Plane[],
): readonly Plane[] {
  const start = positiveStart(data, options);
  const highest = highestPlane({ planes, shape: options.shape ?? "convex" });
  let share = 0;
  let mostAllowed = { share: 1, row: 0 };
  for (const [row, y] of data.y.entries()) {
    if (data.weights[row] === 0) continue;
    const offset = rowOf(data.x, row).map((value, k) => value - center[k]);
    const [own, safe] = [planes[highest(offset)], start].map(({ value, slopes }) => value + dot(slopes, offset));
    if (own > 0 && safe <= 0 && own / (own - safe) <= mostAllowed.share)
      mostAllowed = { share: own / (own - safe), row };
    if (own > 0) continue;
    if (safe <= 0) throw notPositive(data, row);
    share = Math.max(share, (RAISED * Math.min(y, safe) - own) / (safe - own));
  }
  if (share >= mostAllowed.share) throw notPositive(data, mostAllowed.row);
  const mix = (from: number, to: number): number => from + share * (to - from);
  return planes.map(({ value, slopes }) => ({
    value: mix(value, start.value),
    slopes: slopes.map((slope, k) => mix(slope, start.slopes[k])),
  }));
}
