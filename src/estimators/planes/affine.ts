// Takes a sample, and gives the single plane of least loss, by iteratively reweighted least squares on ever more rows.
import { Clock } from "../../numeric/clock.js";
import { clamp } from "../../numeric/vectors.js";
import { planeBounds } from "../problem/shape.js";
import { Descent, type DescentSettings, type DescentState, ROUGH } from "./descent.js";
import { isUnivariate, type Sample, thinned } from "../problem/sample.js";

/** Runs of the descent on at most so many of the rows. */
interface Stage {
  readonly rows: number;
  readonly efforts: readonly DescentSettings[];
}

/** Every fit is compared with the affine one, so that must be cheap: most steps are taken on this many rows. */
const FIRST_ROWS = 300;
const FIRST: readonly DescentSettings[] = [1e-1, 1e-3].map((smoothing) => ({ steps: 30, tolerance: 1e-5, smoothing }));
const LATER: DescentSettings = { steps: 20, tolerance: 1e-4, smoothing: 1e-2 };
/** All rows of a long table get only a few steps, after those on a part of it. */
const USUAL: readonly Stage[] = [
  { rows: 5000, efforts: [LATER] },
  { rows: Infinity, efforts: [{ ...LATER, steps: 2, smoothing: 3e-2 }] },
];
/** In one dimension the exact fit is so quick that the affine one would dominate the time, so it gets fewer steps. */
const UNIVARIATE: readonly Stage[] = [
  { rows: 1500, efforts: [LATER] },
  { rows: Infinity, efforts: [{ ...LATER, steps: 1, smoothing: 1e-1 }] },
];
/** For when time is up: the plane is fitted to a part of a long table, and only evaluated on the rest. */
export const AFTER_STOP: readonly Stage[] = [USUAL[0], { rows: Infinity, efforts: [] }];

/** The plane of least loss within the slope bounds. It is quick, and heeds no time limit, so there is always a fit. */
export async function fitAffine(
  sample: Sample,
  stages = isUnivariate(sample) ? UNIVARIATE : USUAL,
): Promise<DescentState> {
  const { lower, upper } = planeBounds(sample.shape);
  const planes = { width: lower.length, values: lower.map((end, k) => clamp(0, end, upper[k])) };
  const first = new Descent(thinned(sample, FIRST_ROWS), new Clock({}));
  const level = first.stateOf({ planes, coefficients: new Float64Array(sample.linear.width) });
  let state = await first.descend(first.refitCells(level), first.sample === sample ? FIRST : ROUGH);
  for (const { rows, efforts } of stages) {
    if (state.residuals.length === sample.y.length) break;
    const descent = new Descent(thinned(sample, rows), first.clock);
    state = await descent.descend(descent.stateOf(state.fitted), efforts);
  }
  return state;
}
