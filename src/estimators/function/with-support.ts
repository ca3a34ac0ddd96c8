import type { Clock } from "../../numeric/clock.js";
import type { Matrix } from "../../numeric/dense.js";
import { ConvexHull } from "./convex-hull.js";
import type { FunctionData } from "./function-data.js";

/** Pruning the interior points may take this many seconds even after the clock has expired. */
const LEAST_SECONDS = 0.1;

/**
 * Completes a function with the hull of some rows of x, which is found when it is first asked for. That takes no
 * longer than the clock has left now, so that saving a fit stays within its time limit.
 */
export function withSupport(
  rest: Omit<FunctionData, "support">,
  x: Matrix,
  rows: Int32Array,
  clock: Clock,
): FunctionData {
  const seconds = Math.max(LEAST_SECONDS, clock.expired ? 0 : (clock.remaining.timeLimit ?? Infinity));
  const end = (sign: number): number => rows.reduce((a, b) => (sign * x.values[b] > sign * x.values[a] ? b : a));
  function pointOf(row: number): number[] {
    const point = new Array<number>(x.width);
    for (let k = 0; k < x.width; k++) point[k] = x.values[row * x.width + k];
    return point;
  }
  let support: FunctionData["support"] | undefined;
  return {
    ...rest,
    get support() {
      return (support ??= ConvexHull.support(Array.from(x.width > 1 ? rows : [end(-1), end(1)], pointOf), seconds));
    },
  };
}
