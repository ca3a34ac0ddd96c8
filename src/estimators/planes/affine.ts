import { Clock } from "../../numeric/clock.js";
import { clamp } from "../../numeric/vectors.js";
import { Descent, type Effort, ROUGH, type State } from "./descent.js";
import { isLine, type Sample, thinned } from "./sample.js";

/** Every plain fit pays for an affine one, so most steps are taken on few rows. */
const FIRST = { rows: 300, efforts: [1e-1, 1e-3].map((rounding) => ({ steps: 30, tolerance: 1e-5, rounding })) };
const LATER: Effort = { steps: 20, tolerance: 1e-4, rounding: 1e-2 };
/** All rows of a long table get only a few steps, after those on a part of it. */
const IN_SPACE = [
  { rows: 5000, efforts: [LATER] },
  { rows: Infinity, efforts: [{ ...LATER, steps: 2, rounding: 3e-2 }] },
];
/** An exact fit on a line is quicker still. */
const ON_A_LINE = [
  { rows: 1500, efforts: [LATER] },
  { rows: Infinity, efforts: [{ ...LATER, steps: 1, rounding: 1e-1 }] },
];

/**
 * The plane of least loss in the sample's box. It is quick, and heeds no time limit, so that there is always a fit.
 * In a hurry, it is that of a part of a long table.
 */
export async function fitAffine(sample: Sample, isHurried = false): Promise<State> {
  const { lower, upper } = sample.box;
  const planes = { width: lower.length, values: lower.map((end, k) => clamp(0, end, upper[k])) };
  const first = new Descent(thinned(sample, FIRST.rows), new Clock({}));
  const level = first.judge({ planes, coefficients: new Float64Array(sample.linear.width) });
  let state = await first.descend(first.leap(level), first.sample === sample ? FIRST.efforts : ROUGH);
  for (const { rows, efforts } of isLine(sample) ? ON_A_LINE : IN_SPACE) {
    if (state.residuals.length === sample.y.length) break;
    const descent = new Descent(thinned(sample, rows), first.clock);
    state = await descent.descend(descent.judge(state.fitted), isHurried && rows === Infinity ? [] : efforts);
  }
  return state;
}
