// Takes a fit, and gives the loss of a few planes of the opposite curvature if that is clearly lower. It only decides a
// warning.
import { Clock } from "../../numeric/clock.js";
import { Random } from "../../numeric/random.js";
import { fitAffine } from "../planes/affine.js";
import { TIE_BREAK } from "../planes/best-planes.js";
import { Descent, ridgeAround } from "../planes/descent.js";
import { grow } from "../planes/growth.js";
import { type LinkedSample, partitionOf } from "../planes/link.js";
import { lossFor, plainLoss, thinned } from "../problem/sample.js";
import type { Standardized } from "../problem/standard/standardize.js";
import type { FitStatus, FitSummary } from "./summary.js";

/** Most fits run this trial, so it is kept cheap: few planes, grown on few rows. */
const TRIAL = { rows: 400, planes: 5, rowsPerParameter: 8 };
/**
 * The other shape is clearly better with this share of the loss, and this gain in log-likelihood for each parameter.
 * Most of a deviance is noise that no shape removes.
 */
const CLEARLY = { share: 0.8, shareOfDeviance: 0.98, gain: 1.5 };
/** A fit with less than this share of the affine fit's loss bends the right way. */
const WELL_BENT = 0.3;

/** The loss of a few planes that bend the other way, if it is clearly below the fit's. The best such function has less. */
export async function otherShapeLoss(
  standardized: Standardized,
  { objective, maxPlanes = Infinity }: FitSummary<FitStatus>,
  affineLoss: number,
): Promise<number | undefined> {
  if (objective < WELL_BENT * affineLoss || maxPlanes === 1) return undefined;
  const all = mirrored(standardized.sample);
  const sample = thinned(all, TRIAL.rows);
  const perPlane = sample.x.width + 1;
  const affordable = Math.max(2, Math.floor(sample.y.length / (TRIAL.rowsPerParameter * perPlane)));
  const count = Math.min(TRIAL.planes, maxPlanes, affordable);
  const affine = await fitAffine(sample);
  const descent = new Descent(sample, new Clock({}), ridgeAround(sample, affine, TIE_BREAK));
  const sizes = { from: 1, to: count, tries: 1 };
  const { fitted } = await grow(descent, descent.stateOf(affine.fitted), sizes, new Random(0));
  const loss = standardized.meanLoss(partitionOf(fitted, all).residuals, all);
  const gain = (all.y.length / 2) * Math.log(objective / loss);
  const share = all.deviance ? CLEARLY.shareOfDeviance : CLEARLY.share;
  return loss < share * objective && gain > CLEARLY.gain * (count - 1) * perPlane ? loss : undefined;
}

/** The sample whose convex fits are the concave fits of this one, upside down. */
function mirrored(sample: LinkedSample): LinkedSample {
  const { y, shape, link } = sample;
  const negated = (values: Float64Array): Float64Array => values.map((value) => -value);
  return {
    ...sample,
    y: negated(y),
    link: link && { ...link, sign: -link.sign },
    ...plainLoss(lossFor(sample).inUnits(-1, 1)),
    shape: { ...shape, lower: negated(shape.upper), upper: negated(shape.lower) },
  };
}
