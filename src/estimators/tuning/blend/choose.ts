import { addMultiple } from "../../../numeric/vectors.js";
import type { LogLink } from "../../planes/link.js";
import { Loss } from "../../problem/pieces.js";
import type { Sample } from "../../problem/sample.js";
import { type CandidateFit, isAsGood } from "../search/folds.js";
import { blend, type Blend } from "./blend.js";
import { effectiveRows, weightBySize } from "./relative.js";

/** At this effective number of rows, the blend by the loss and the blend by relative errors get equal weights. */
const EVEN_SAY_ROWS = 10;

/**
 * The blend to predict with. The first candidate is the affine fit, which is kept alone unless a blend is clearly
 * better. If y spans orders of magnitude, a few large rows dominate the loss, and the choice overfits them. So the
 * blend with the least relative errors is mixed in, with more weight the fewer those rows are.
 */
export function chooseBlend<Part extends CandidateFit>(
  parts: readonly Part[],
  sample: Sample,
  link?: LogLink,
): Blend<Part> {
  const [affine] = parts;
  const bySize = link && weightBySize(sample, link, parts);
  const judges = bySize ? [sample, bySize] : [sample];
  const blends = judges.map((judge) => blend(parts, judge));
  if (judges.every((judge, k) => isAsGood(judge, affine.residuals, blends[k].residuals)))
    return blend([affine], sample);
  if (!bySize) return blends[0];
  const loss = new Loss(sample.pieces);
  const rows = effectiveRows(blends[0].residuals.map((residual, row) => sample.weights[row] * loss.value(residual)));
  return mixed(blends[0], blends[1], EVEN_SAY_ROWS / (EVEN_SAY_ROWS + rows));
}

function mixed<Part>(first: Blend<Part>, second: Blend<Part>, ofSecond: number): Blend<Part> {
  const shares = new Map(Array.from(first.shares, ([part, share]) => [part, (1 - ofSecond) * share]));
  for (const [part, share] of second.shares) shares.set(part, (shares.get(part) ?? 0) + ofSecond * share);
  const residuals = first.residuals.map((residual) => (1 - ofSecond) * residual);
  addMultiple(residuals, ofSecond, second.residuals);
  return { shares, residuals };
}
