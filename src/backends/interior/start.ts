import { clamp, filled } from "../../model/vectors.js";
import { Iterate } from "./iterate.js";
import type { KktSystem } from "./kkt-system.js";
import { subtractKkt } from "./residuals.js";
import type { StandardForm } from "./standard-form.js";

/** A warm start's complementarity is this multiple of the gap that is sought. */
const WARM_ROOM = 80;
/** A warm start disturbs x this many times more than it disturbs the reduced costs. */
const PRIMAL_TO_DUAL = 10;

/** Starts from least-squares estimates of x and y, as Mehrotra does, pushed inside by their own infeasibility. */
export function coldStart(form: StandardForm, kkt: KktSystem): Iterate {
  const { lower, upper, cost, rhs, bounds } = form;
  const point = new Iterate(form);
  const { x, y } = point;
  const anchor = lower.map((bound, j) => -clamp(0, bound, upper[j]));
  kkt.factor(filled(x.length, 1));
  kkt.solve(anchor, rhs, x, new Float64Array(y.length));
  kkt.solve(cost, new Float64Array(y.length), new Float64Array(x.length), y);

  const reduced = reducedCosts(form, point);
  let primalShift = 1;
  let dualShift = 1;
  bounds.column.forEach((j, k) => {
    primalShift = Math.max(primalShift, -bounds.side[k] * (x[j] - bounds.value[k]));
    // A column with two bounds is dual feasible at any reduced cost.
    if (upper[j] - lower[j] === Infinity) dualShift = Math.max(dualShift, -bounds.side[k] * reduced[j]);
  });
  centre(form, point, reduced, primalShift, dualShift);
  return point;
}

/** Starts from an earlier solution, moved just far enough inside to have room for `gap` more progress. */
export function warmStart(form: StandardForm, earlier: { x: Float64Array; y: Float64Array }, gap: number): Iterate {
  const point = new Iterate(form);
  point.x.set(earlier.x);
  point.y.set(earlier.y);
  const product = (WARM_ROOM * gap) / Math.max(1, point.z.length);
  centre(
    form,
    point,
    reducedCosts(form, point),
    Math.sqrt(product * PRIMAL_TO_DUAL),
    Math.sqrt(product / PRIMAL_TO_DUAL),
  );
  return point;
}

function reducedCosts(form: StandardForm, { x, y }: Iterate): Float64Array {
  const reduced = form.cost.slice();
  subtractKkt(form, x, y, new Float64Array(y.length), reduced);
  return reduced;
}

/**
 * Sets slacks and multipliers so that every product is at least primalUnit · dualUnit, raising whichever of the two
 * is smaller in its unit. That disturbs the equations least.
 */
function centre(form: StandardForm, point: Iterate, reduced: Float64Array, primalUnit: number, dualUnit: number): void {
  const { lower, upper } = form;
  const { column, side, value } = form.bounds;
  const { x, slack, z } = point;
  const product = primalUnit * dualUnit;
  for (let k = 0; k < z.length; k++) {
    const j = column[k];
    const width = upper[j] - lower[j];
    const pull = width < Infinity ? Math.max(0, side[k] * reduced[j]) : Math.abs(reduced[j]);
    const least = Math.min(product / Math.max(pull, dualUnit), width / 2);
    slack[k] = side[k] * (x[j] - value[k]);
    if (slack[k] >= least) continue;
    slack[k] = least;
    x[j] = value[k] + side[k] * least;
    if (width < Infinity && side[k] < 0) slack[k - 1] = width - least;
  }
  for (let k = 0; k < z.length; k++) z[k] = Math.max(side[k] * reduced[column[k]], product / slack[k]);
}
