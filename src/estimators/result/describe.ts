import { indicesWhere } from "../../numeric/vectors.js";
import { option } from "../../schema/mentions.js";
import type { Standardized } from "../problem/standard/standardize.js";
import type { FitSummary } from "./summary.js";

/** A fit that passes within this share of y's scale of this share of the rows has learned the noise. */
const INTERPOLATED = { residual: 1e-4, share: 0.9 };

const FAILURE_ADVICE =
  "round-off kept the gap open. The usual cause is points that almost coincide or almost line up at the edge of the " +
  `data, where the exact fit is nearly vertical: round x, or bound the slopes with ${option("maxSlope")}`;

/** Rows with the same hull as all. */
export function outerRows({ grouped: { regression, rows, siteRows }, axes }: Standardized): Int32Array {
  if (regression.multiples) return rows;
  // Sites are sorted, so on a line the first and last span the rest.
  return axes.spreads.length > 1 ? siteRows : Int32Array.of(siteRows[0], siteRows[siteRows.length - 1]);
}

/** `residuals` are in standardized units. */
export function findWarnings(
  status: FitSummary["status"],
  residuals: Float64Array,
  { axes, sizes }: Standardized,
): string[] {
  if (status === "failure") return [FAILURE_ADVICE];
  const dimension = axes.spreads.length;
  const count = indicesWhere(
    residuals.length,
    (i) => Math.abs(residuals[i]) <= INTERPOLATED.residual * sizes.typical,
  ).length;
  if (dimension === 0 || count < INTERPOLATED.share * residuals.length) return [];
  return [
    `the fit passes through ${count} of ${residuals.length} rows. Unless the data is free of noise, there are too few ` +
      `rows for ${dimension} dimension${dimension === 1 ? "" : "s"}: use fewer columns, or bound the slopes with ${option("maxSlope")}`,
  ];
}
