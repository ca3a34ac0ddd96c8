import type { Settings } from "../backend.js";
import { Clock } from "../clock.js";
import type { Iterate } from "./iterate.js";
import type { KktSystem } from "./kkt-system.js";
import { Newton } from "./newton.js";
import { Residuals } from "./residuals.js";
import type { StandardForm } from "./standard-form.js";
import { type Run, Termination } from "./termination.js";

/** The share of the way to the boundary that a step goes. */
const REACH = 0.995;
const CENTRALITY_CORRECTORS = 1;
/** A step may miss its equations by this share of the residual that it is to remove. */
const STEP_ACCURACY = 0.1;
/**
 * Residuals are left at this multiple of the mean product slack · z. Were they to fall faster, the iterates would run
 * off along any optimal face that has no end.
 */
const RESIDUAL_PACE = 1e-5;

/** The primal–dual predictor–corrector method, from a given interior point. */
export async function followCentralPath(
  form: StandardForm,
  kkt: KktSystem,
  point: Iterate,
  settings: Settings,
): Promise<Run> {
  const clock = new Clock(settings);
  const residuals = new Residuals(form);
  const newton = new Newton(form, kkt, point, residuals);
  const absoluteGap = settings.absoluteGap && settings.absoluteGap / Math.abs(form.objectiveUnit);
  const termination = new Termination(form, point, residuals, absoluteGap);

  for (;;) {
    residuals.update(point);
    const result = termination.judge();
    if (result) return result;
    if (await clock.shouldStop()) return termination.interrupt();
    // A solve to a given gap ends long before it could run off.
    if (!absoluteGap) residuals.spare(RESIDUAL_PACE * Math.min(1, residuals.complementarity / (point.z.length || 1)));

    newton.factor();
    const mu = newton.predict();
    newton.correct(mu);
    for (let k = 0; k < CENTRALITY_CORRECTORS && newton.recentre(mu); k++);

    const residual = Math.max(termination.primalTolerance, residuals.primalError);
    const stepError = newton.refine(STEP_ACCURACY * residual);
    const isSound = stepError <= Math.max(residual, residuals.dualError);
    if (!isSound && kkt.regularization.strengthen()) continue;
    point.advance(newton.step, newton.lengths(newton.step, REACH));
  }
}
