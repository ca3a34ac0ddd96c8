import type { Clock } from "../../numeric/clock.js";
import { FittedFunction } from "../function/fitted-function.js";
import type { FunctionData } from "../function/function-data.js";
import type { Observations } from "../problem/observations.js";

/** A function of no more planes is always evaluated in full, since that takes no longer than reading the rows. */
const FEW_PLANES = 8;
/** The pace of an evaluation is judged after this many seconds. */
const WARM_UP = 0.1;

/** The function's value, before any link, at each of the rows `from` up to `to` in an order, written into `predictions`. */
export function predictRows(
  fitted: FittedFunction,
  { x, linear, y }: Observations,
  predictions = new Array<number>(y.length),
  from = 0,
  to = y.length,
  order?: Int32Array,
): number[] {
  const point = new Float64Array(x.width);
  const terms = new Float64Array(linear.width);
  for (let position = from; position < to; position++) {
    const row = order ? order[position] : position;
    for (let k = 0; k < x.width; k++) point[k] = x.values[row * x.width + k];
    for (let k = 0; k < linear.width; k++) terms[k] = linear.values[row * linear.width + k];
    predictions[row] = fitted.predictLink(point, terms);
  }
  return predictions;
}

/**
 * The function's values at all rows. That can cost rows × planes, so once the clock has expired, only as many of the
 * planes are kept as can be evaluated within its grace period. An order that keeps neighbours together finds the
 * same planes in the cache.
 */
export async function evaluateInTime(
  found: Omit<FunctionData, "support">,
  data: Observations,
  clock: Clock,
  order?: Int32Array,
): Promise<Pick<FunctionData, "planes"> & { fitted: number[] }> {
  const count = data.y.length;
  const fitted = new Array<number>(count);
  for (let { planes } = found; ;) {
    const candidate = new FittedFunction({ ...found, planes, support: [] });
    const started = clock.seconds;
    let stride = 1;
    const isTooSlow = (done: number): boolean => {
      const spent = clock.seconds - started;
      if (planes.length <= FEW_PLANES || spent < WARM_UP || done === 0 || !clock.expired) return false;
      const affordable = Math.max(WARM_UP, clock.graceLeft);
      stride = Math.ceil((2 * spent * count) / done / affordable);
      return (spent * (count - done)) / done > affordable;
    };
    const evaluate = (from: number, to: number): unknown => predictRows(candidate, data, fitted, from, to, order);
    if (await clock.inSlices(count, 64, evaluate, isTooSlow)) return { planes, fitted };
    planes = planes.filter((_, k) => k % stride === 0);
  }
}
