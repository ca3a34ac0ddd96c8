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
 * The master's absolute gap, as a share of the loss of a constant. It is far below the differences in held-out loss.
 */
const GAP = 1e-7;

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
  const fitted = await fitOnFixedKnots(training, terms, task, GAP * lossOf(training, training.y));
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
