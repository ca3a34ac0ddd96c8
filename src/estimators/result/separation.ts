import { indicesWhere } from "../../numeric/vectors.js";
import { option } from "../../schema/mentions.js";
import type { Deviance } from "../problem/deviance.js";
import { FAMILIES } from "../problem/link.js";

/** A row whose variance is below this share of the typical one is fitted as a certainty. */
const CERTAIN = 1e-5;

/** Warns of the rows at which the least deviance is reached only as η runs to infinity, or nearly so. */
export function separationWarnings(loss: Deviance, residuals: Float64Array): string[] {
  const { link, observed, resolution } = loss.deviance;
  const isCertain = (row: number): boolean =>
    (observed[row] === 0 || observed[row] === FAMILIES[link].most) &&
    FAMILIES[link].variance(loss.eta(residuals[row], row)) < CERTAIN * resolution;
  const { length } = indicesWhere(residuals.length, isCertain);
  if (length === 0) return [];
  const limit = link === "logit" ? "a probability of almost 0 or 1" : "a mean of almost 0";
  return [
    `the fit has ${limit} at ${length} of ${residuals.length} rows, which it can separate from the rest. Its slopes and ` +
      `effects there tell only a direction; to predict, fit with ${option("tune", true)}`,
  ];
}
