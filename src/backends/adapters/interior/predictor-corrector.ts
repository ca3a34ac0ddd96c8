import type { Clock } from "../../../numeric/clock.js";
import type { Settings } from "../../backend.js";
import type { Newton, Residuals } from "./newton.js";
import type { StandardForm } from "./standard-form.js";
import { type PathEnd, Termination } from "./termination.js";

/*
 * A primal–dual interior-point method: Mehrotra's predictor and corrector (1992), with Gondzio's centrality correctors
 * (1996). It takes a problem in standard form with a starting point, and gives the point nearest to optimal that it
 * reached.
 */

/** The share of the way to the boundary that a step goes. */
const REACH = 0.995;
/** Centrality correctors each cost a solve. One more is tried for each time that a factorization costs this many. */
const CORRECTORS = { least: 4, most: 6, solvesEach: 8 };
/** A step may miss its equations by this share of the residual that it is to remove. */
const STEP_ACCURACY = 0.1;
/**
 * Residuals are left at this multiple of the mean product slack · z. Were they to fall faster, the iterates would run
 * off along any optimal face that has no end.
 */
const RESIDUAL_PACE = 1e-5;

/** The primal–dual predictor–corrector method, from Newton's current point. */
export async function followCentralPath(
  form: StandardForm,
  newton: Newton,
  settings: Settings,
  clock: Clock,
): Promise<PathEnd> {
  const { point, steps } = newton;
  const absoluteGap = settings.absoluteGap && settings.absoluteGap / Math.abs(form.objectiveUnit);
  const termination = new Termination(form, point, absoluteGap, settings.master?.rowSlack);
  // A retry leaves the correctors out, which gives it a different and more cautious path.
  const correctors = settings.precise
    ? 0
    : Math.min(CORRECTORS.most, CORRECTORS.least + Math.floor(newton.solvesPerFactor / CORRECTORS.solvesEach));

  for (let iteration = 0, isRepeated = false; ; iteration++) {
    const residuals = newton.updateResiduals();
    settings.log?.(progressLine(iteration, form, residuals));
    // A step that is tried again starts from the same point, which must not count as a stall.
    const result = isRepeated ? undefined : termination.judge(residuals);
    if (result) return result;
    if (await clock.shouldStop()) return termination.interrupt();
    const { complementarity, primalError, dualError } = residuals;
    const meanProduct = complementarity / (point.z.length || 1);
    // A solve to a given gap ends long before it could run off.
    if (!absoluteGap) steps.spareResiduals(RESIDUAL_PACE * Math.min(1, meanProduct));

    if (!(await newton.factor())) return termination.interrupt();
    // Mehrotra's rule: the further the affine step gets, the less centring is needed.
    const mu = Math.min(1, steps.predict() / (complementarity || 1)) ** 3 * meanProduct;
    steps.correct(mu);
    for (let k = 0; k < correctors && !(await clock.shouldStop()) && steps.recentre(); k++);

    const residual = Math.max(termination.primalTolerance, primalError);
    const isSound = steps.refine(STEP_ACCURACY * residual) <= Math.max(residual, dualError);
    isRepeated = !isSound && newton.regularization.strengthen();
    if (!isRepeated) steps.advance(REACH);
  }
}

/** The objective and the gap are in the problem's units, and the residuals in those of the form. */
function progressLine(iteration: number, { objectiveUnit, offset }: StandardForm, residuals: Residuals): string {
  const { objective, gap, primalError, dualError } = residuals;
  return [
    `iteration ${String(iteration).padStart(3)}`,
    `objective ${(objectiveUnit * (objective + offset)).toExponential(8).padStart(14)}`,
    `gap ${Math.abs(objectiveUnit * gap).toExponential(1)}`,
    `primal residual ${primalError.toExponential(1)}`,
    `dual residual ${dualError.toExponential(1)}`,
  ].join("  ");
}
