import { selectRows } from "../../numeric/dense.js";
import { indicesWhere } from "../../numeric/vectors.js";
import { type Observations, RowError, withPredictors } from "../problem/observations.js";
import { winsorizeRows } from "../problem/standard/far-rows.js";
import { jointColumns } from "../problem/term-shape.js";
import type { Fit } from "./summarized-fit.js";
import type { FitStatus } from "./summary.js";

/** A failed fit with a gap below this is still of use. */
const USEFUL_GAP = 1e-3;

/** Throws if a fit failed and a row lies far from all others, and names that row as the cause. */
export function refuseFarRow(all: Observations, { status, gap, terms }: Fit<FitStatus>): void {
  if (status !== "failure" || gap <= USEFUL_GAP) return;
  // A term does not depend on the units of its column.
  const data = withPredictors(all, jointColumns(all.names.x, terms));
  const used = indicesWhere(data.y.length, (i) => data.weights[i] > 0);
  for (const role of ["x", "linear"] as const) {
    const { farthest } = winsorizeRows(selectRows(data[role], used), used.length);
    if (!farthest) continue;
    const row = used[farthest.row];
    const value = data[role].values[row * data[role].width + farthest.column];
    throw new RowError(
      row,
      data.names[role][farthest.column],
      `${value} lies so far from the column's other values that round-off spoils the fit; ` +
        "if it stands for a missing value, leave the row out",
    );
  }
}
