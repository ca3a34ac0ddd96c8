import { loadBackend } from "../../../backends/registry.js";
import type { Clock } from "../../../numeric/clock.js";
import { rowTimes } from "../../../numeric/dense.js";
import { fitOnFixedKnots } from "../../methods/terms/fixed-knots.js";
import type { FitOptions } from "../../options.js";
import type { MaxAffine } from "../../problem/max-affine.js";
import { columnValues } from "../../problem/observations.js";
import { lossOf, type Sample } from "../../problem/sample.js";
import type { TermSigns } from "../../problem/term-shape.js";
import { subtractCurves, type TermData } from "../../problem/term.js";
import type { FoldFit } from "../search/folds.js";

/**
 * The master's absolute gap must be far below the differences in held-out loss. It is first a share of the loss of a
 * constant. Where the fit then leaves next to no loss, it is solved again to a share of that, down to the least,
 * unless it is within the slack of that already.
 */
const GAP = { ofConstant: 1e-7, ofFit: 1e-4, least: 1e-13, slack: 10 };

/** A sample whose columns of x are all terms, with these signs and numbers of segments. */
export interface SmoothJob {
  readonly training: Sample;
  readonly validation?: Sample;
  readonly signs: readonly TermSigns[];
  readonly segments: readonly number[];
  readonly solver: Pick<FitOptions, "backend" | "algorithm">;
}

function termsOf(sample: Sample, signs: readonly TermSigns[]): TermData[] {
  return signs.map((own, k) => ({ ...own, z: columnValues(sample, k) }));
}

/** Returns nothing if it was stopped. */
export async function fitSmoothly(job: SmoothJob, clock: Clock): Promise<FoldFit | undefined> {
  const { training, validation, signs, segments, solver } = job;
  const { algorithm, backend: name = algorithm === "simplex" ? "highs" : "interior" } = solver;
  const terms = termsOf(training, signs).map((term, k) => ({ ...term, segments: segments[k] }));
  const task = { backend: await loadBackend(name), algorithm, clock };
  const ofConstant = lossOf(training, training.y);
  let fitted: MaxAffine | undefined;
  for (let gap = GAP.ofConstant * ofConstant; ;) {
    const found = await fitOnFixedKnots(training, terms, task, gap);
    fitted = found ?? fitted;
    // A deviance near 0 comes from rows that are separated, and a tighter gap would only push them further out.
    if (!found || training.deviance) break;
    const loss = lossOf(training, additiveResiduals(found, training, signs));
    const needed = Math.max(GAP.ofFit * loss, GAP.least * ofConstant);
    if (!(gap > GAP.slack * needed)) break;
    gap = needed;
  }
  return (
    fitted && { fitted, residuals: validation ? additiveResiduals(fitted, validation, signs) : new Float64Array() }
  );
}

/** y less a constant, the linear terms and a curve for each column of x. */
export function additiveResiduals(fitted: MaxAffine, sample: Sample, signs: readonly TermSigns[]): Float64Array {
  const { planes, coefficients, curves = [] } = fitted;
  const rest = sample.y.map((y, row) => y - planes.values[0] - rowTimes(sample.linear, row, coefficients));
  return subtractCurves(rest, termsOf(sample, signs), curves);
}
