import { fitAffine } from "../planes/affine.js";
import { Frame } from "../planes/frame.js";
import type { FitOptions } from "../options.js";
import { meanAbsolute } from "../../numeric/sizes.js";
import type { Observations } from "../problem/observations.js";
import { edgeError } from "./edge-error.js";
import type { Fit } from "./summarized-fit.js";
import type { FitStatus, FitSummary } from "./summary.js";

/** Every plain fit pays for its review, and an affine fit needs only rough units. */
const UNIT_ROWS = 400;
/** A fit that keeps this share of the affine fit's loss is nearly affine. */
const NEARLY_AFFINE = 0.95;
/** With fewer rows than this for each of a plane's numbers, there is too little to go on. */
const ROWS_PER_PARAMETER = 5;
/** Residuals below this share of y's size are round-off. */
const ROUND_OFF = 1e-9;
/** `edgeError` overstates. At this multiple of the affine fit's error, new rows tend to fare no better than under that. */
const STEEP = 2.5;

/** Sets a fit beside the affine one of the same loss and limits, and adds the warnings that follow from that. */
export async function review(
  fit: Fit<FitStatus>,
  data: Observations,
  options: FitOptions,
): Promise<Pick<FitSummary, "affineLoss" | "warnings">> {
  const frame = new Frame(data, options, UNIT_ROWS);
  const { sample } = frame;
  const { residuals } = await fitAffine(sample, fit.status === "limit");
  // A fit of one plane may be the better affine fit.
  const affineLoss = Math.min(frame.meanLoss(residuals), fit.planes.length === 1 ? fit.objective : Infinity);
  const warnings = [...fit.warnings];
  const affineError = meanAbsolute(residuals, sample.weights);
  const isFinished = fit.status === "optimal" || fit.status === "approximate";
  const hasEnoughRows = sample.y.length >= ROWS_PER_PARAMETER * (sample.x.width + 1);
  if (!isFinished || !hasEnoughRows || affineError <= ROUND_OFF) return { affineLoss, warnings };

  if (!fit.blend && edgeError(fit, data, frame) > STEEP * affineError * Math.abs(frame.yUnit)) {
    warnings.push(
      "steep planes at the edge of the data make predictions for new rows unreliable; " +
        "to predict, fit with --tune (the option tune)",
    );
  }
  // Tight slope bounds and a single plane make a fit affine whichever way the data bends.
  const isFreeToBend = options.maxSlope === undefined && fit.maxPlanes !== 1;
  if (isFreeToBend && fit.objective >= NEARLY_AFFINE * affineLoss) {
    const other = fit.shape === "convex" ? "concave" : "convex";
    warnings.push(`the fit is nearly affine; if the data bends the other way, try --shape ${other} (the option shape)`);
  }
  return { affineLoss, warnings };
}
