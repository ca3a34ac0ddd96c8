import type { Problem } from "../../../model/problem.js";
import { filled } from "../../../numeric/vectors.js";
import type { Regression } from "../../problem/regression.js";

/**
 * The master without rays: the multipliers t of (4), piece by piece, a row for each site, and then Zᵀt = 0. It
 * minimizes minus the objective, which negates the duals. Writing each row as outflow − t = 0 turns them back into g.
 *
 * It is written straight into arrays, since a model would take several objects for each of a million rows.
 */
export function stateMaster({
  siteCount,
  site,
  multiples,
  y,
  weights,
  linear,
  loss,
}: Omit<Regression, "sites" | "terms" | "shape">): Problem {
  const columnCount = loss.pieces.length * y.length;
  const rowCount = siteCount + linear.width;
  const [cost, lower, upper, curvatures] = Array.from({ length: 4 }, () => new Float64Array(columnCount));
  const starts = new Int32Array(columnCount + 1);
  const rows = new Int32Array(columnCount * (1 + linear.width));
  const values = new Float64Array(rows.length);
  let end = 0;
  for (let j = 0; j < columnCount; j++) {
    const i = j % y.length;
    const piece = loss.pieces[(j - i) / y.length];
    cost[j] = -y[i];
    lower[j] = piece.lower * weights[i];
    upper[j] = piece.upper * weights[i];
    curvatures[j] = piece.curvature / weights[i];
    rows[end] = site[i];
    values[end++] = -(multiples?.[i] ?? 1);
    for (let k = 0; k < linear.width; k++) {
      rows[end] = siteCount + k;
      values[end] = -linear.values[i * linear.width + k];
      if (values[end] !== 0) end++;
    }
    starts[j + 1] = end;
  }
  return {
    sense: "minimize",
    offset: 0,
    cost,
    lower,
    upper,
    matrix: { rowCount, columnCount, starts, rows: rows.subarray(0, end), values: values.subarray(0, end) },
    rowLower: filled(rowCount, 0),
    rowUpper: filled(rowCount, 0),
    ...(loss.pieces.some(({ curvature }) => curvature > 0) && { hessian: diagonal(curvatures) }),
  };
}

function diagonal(values: Float64Array): Problem["hessian"] {
  const starts = new Int32Array(values.length + 1);
  for (let j = 0; j < starts.length; j++) starts[j] = j;
  return { rowCount: values.length, columnCount: values.length, starts, rows: starts.slice(0, -1), values };
}
