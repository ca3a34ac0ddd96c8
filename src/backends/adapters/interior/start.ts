import { clamp } from "../../../numeric/vectors.js";
import type { Iterate, Newton } from "./newton.js";
import type { StandardForm } from "./standard-form.js";

/**
 * A warm start's complementarity is `room` times the gap that is sought. That sets each product μ, of which x takes
 * `primalUnit` and the reduced costs the rest. Feasible duals need less room, and are the more worth keeping the
 * smaller μ is.
 */
const WARMTH = {
  ordinary: { room: 80, primalUnit: (mu: number) => 3 * Math.sqrt(mu) },
  dualFeasible: { room: 30, primalUnit: (mu: number) => 1.25 * mu ** (3 / 8) },
};

/** Starts from least-squares estimates of x and y, as Mehrotra does, pushed inside by their own infeasibility. */
export async function coldStart(form: StandardForm, newton: Newton): Promise<void> {
  const { lower, upper } = form;
  const { column, side, value } = form.bounds;
  const { x } = newton.point;
  for (let j = 0; j < x.length; j++) x[j] = clamp(0, lower[j], upper[j]);
  await newton.project();

  const reduced = newton.reducedCosts();
  let primalShift = 1;
  let dualShift = 1;
  for (let k = 0; k < column.length; k++) {
    const j = column[k];
    primalShift = Math.max(primalShift, -side[k] * (x[j] - value[k]));
    // A column with two bounds is dual feasible at any reduced cost.
    if (upper[j] - lower[j] === Infinity) dualShift = Math.max(dualShift, -side[k] * reduced[j]);
  }
  centre(form, newton.point, reduced, primalShift, dualShift);
}

/** Starts from an earlier solution, moved just far enough inside to have room for `gap` more progress. */
export function warmStart(
  form: StandardForm,
  newton: Newton,
  earlier: Pick<Iterate, "x" | "y">,
  gap: number,
  isDualFeasible: boolean,
): void {
  const { point } = newton;
  point.x.set(earlier.x);
  point.y.set(earlier.y);
  const { room, primalUnit } = isDualFeasible ? WARMTH.dualFeasible : WARMTH.ordinary;
  const mu = (room * gap) / Math.max(1, point.z.length);
  centre(form, point, newton.reducedCosts(), primalUnit(mu), mu / primalUnit(mu));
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
