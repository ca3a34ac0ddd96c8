import { meanAbsolute } from "../../numeric/sizes.js";
import { option } from "../../schema/mentions.js";
import { AFTER_STOP, fitAffine } from "../planes/affine.js";
import type { Observations } from "../problem/observations.js";
import { lossOf } from "../problem/sample.js";
import type { Standardized } from "../problem/standard/standardize.js";
import type { FitRequest } from "./assemble.js";
import { edgeError, type EvaluatedFunction } from "./edge-error.js";
import { otherShapeLoss } from "./other-shape.js";
import type { Fit } from "./summarized-fit.js";
import type { FitStatus, FitSummary } from "./summary.js";

/** A fit that keeps this share of the affine fit's loss is nearly affine. No shape removes much of a deviance. */
const NEARLY_AFFINE = { loss: 0.95, deviance: 0.997 };
/** With fewer rows than this for each parameter of a plane, no warning can be trusted. */
const ROWS_PER_PARAMETER = 5;
/** An affine fit whose mean error is below this share of y's size is exact, but for round-off. */
const NEGLIGIBLE_ERROR = 1e-9;
/** If `edgeError` exceeds this multiple of the affine fit's error, the fit tends to predict no better than a plane. */
const EDGE_ERROR_RATIO = 2.5;

/** Compares a fit with the affine one of the same loss and limits, and adds the warnings that follow from that. */
export async function review(
  { data, options }: FitRequest,
  standardized: Standardized,
  fit: Fit<FitStatus>,
): Promise<Pick<FitSummary, "affineLoss" | "otherShapeLoss" | "warnings">> {
  const { sample, yUnit } = standardized;
  const { residuals } = await fitAffine(sample, fit.status === "limit" ? AFTER_STOP : undefined);
  // A fit of one plane may be the better affine fit.
  const affineLoss = Math.min(standardized.meanLoss(residuals), fit.planes.length === 1 ? fit.objective : Infinity);
  const warnings = [...fit.warnings];
  const affineError = typicalError(standardized, residuals);
  const isFinished = fit.status === "optimal" || fit.status === "approximate";
  if (!isFinished || !isWorthReviewing(standardized, affineError)) return { affineLoss, warnings };

  if (!fit.blend && fit.error !== "multiplicative") {
    warnings.push(...edgeWarnings(fit, data, standardized, affineError * Math.abs(yUnit)));
  }
  const other = fit.shape === "convex" ? "concave" : "convex";
  const otherLoss = await otherShapeLoss(standardized, fit, affineLoss);
  if (otherLoss !== undefined) {
    const gain = Math.floor(100 * (1 - otherLoss / fit.objective));
    warnings.push(
      `a ${other} function fits clearly better, with at least ${gain}% less loss; try ${option("shape", other)}`,
    );
    return { affineLoss, otherShapeLoss: otherLoss, warnings };
  }
  // Tight slope bounds and a single plane make a fit affine whichever way the data bends.
  const isFreeToBend = options.maxSlope === undefined && fit.maxPlanes !== 1;
  if (isFreeToBend && fit.objective >= NEARLY_AFFINE[fit.link ? "deviance" : "loss"] * affineLoss) {
    warnings.push(`the fit is nearly affine; if the data bends the other way, try ${option("shape", other)}`);
  }
  return { affineLoss, warnings };
}

/** The mean absolute error in standardized units, or under a link the root of the mean deviance. */
export function typicalError({ sample }: Standardized, residuals: Float64Array): number {
  if (sample.deviance) return Math.sqrt(lossOf(sample, residuals) / residuals.length);
  return meanAbsolute(residuals, sample.weights);
}

/** `affineError` is the affine fit's `typicalError`. */
export function isWorthReviewing({ sample, sizes }: Standardized, affineError: number): boolean {
  const hasEnoughRows = sample.y.length >= ROWS_PER_PARAMETER * (sample.x.width + 1);
  return hasEnoughRows && affineError > NEGLIGIBLE_ERROR * sizes.magnitude;
}

/** Here `affineError` is in the units of y. */
export function edgeWarnings(
  f: EvaluatedFunction,
  data: Observations,
  standardized: Standardized,
  affineError: number,
): string[] {
  // Under a link, the fit is steep where it separates rows, which has a warning of its own.
  if (f.link || !(edgeError(f, data, standardized) > EDGE_ERROR_RATIO * affineError)) return [];
  const advice = `to predict, fit with ${option("tune", true)}`;
  return [`steep planes at the edge of the data make predictions for new rows unreliable; ${advice}`];
}
