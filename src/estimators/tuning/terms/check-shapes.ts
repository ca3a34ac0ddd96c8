// Takes a smooth additive fit, and gives the terms whose shape the data contradicts. A smooth term's own residuals also
// hold what its segments miss. So each term is fitted exactly to its partial residuals, and tested as in an exact fit.
import type { Clock } from "../../../numeric/clock.js";
import { fromColumns } from "../../../numeric/dense.js";
import { runMethod } from "../../methods/run-method.js";
import { curveHeight } from "../../problem/curve.js";
import type { MaxAffine } from "../../problem/max-affine.js";
import { columnValues } from "../../problem/observations.js";
import { lossFor, thinned } from "../../problem/sample.js";
import { describeShape } from "../../problem/shape.js";
import { Standardized } from "../../problem/standard/standardize.js";
import { isShapeless, shapeWith } from "../../problem/term-shape.js";
import { followsColumn } from "../../result/review-terms.js";
import { SEARCH_ROWS } from "../search/folds.js";
import { additiveResiduals, type SmoothJob } from "./smooth-fit.js";

/** The test reads only the sums of many multipliers, which a rough fit gives well enough. */
const GAP = 1e-4;

/** The places of the terms that are contradicted. Those for which there was no time are left out. */
export async function contradictedTerms(
  { training, signs, solver }: Omit<SmoothJob, "segments">,
  fitted: MaxAffine,
  clock: Clock,
): Promise<number[]> {
  const sample = thinned(training, SEARCH_ROWS);
  const { weights } = sample;
  const residuals = additiveResiduals(fitted, sample, signs);
  const found: number[] = [];
  for (const [term, curve] of fitted.curves?.entries() ?? []) {
    if (isShapeless(signs[term]) || (await clock.shouldStop())) continue;
    const z = columnValues(sample, term);
    const y = residuals.map((residual, row) => residual + curveHeight(curve, signs[term], z[row]));
    const alone = new Standardized(
      { x: fromColumns([z]), linear: fromColumns([]), y, weights },
      lossFor(sample),
      describeShape({}, ["z"]),
      {},
      [{ column: "z", index: 0, shape: shapeWith(signs[term]) }],
    );
    const { solution } = await runMethod(alone, { ...solver, gap: GAP }, clock);
    if (!clock.expired && followsColumn(z, alone.restoreCertificate(solution.proof).multipliers)) found.push(term);
  }
  return found;
}
