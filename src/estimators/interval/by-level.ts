import { gather } from "../../numeric/vectors.js";
import { listLevels, positionsByCode, type RowGroups } from "../problem/levels.js";
import { type Observations, selectObservations } from "../problem/observations.js";
import type { Interval } from "../result/band.js";
import type { Fit } from "../result/summarized-fit.js";
import type { FitStatus } from "../result/summary.js";
import { intervalOf } from "./calibrate.js";

/**
 * Gives each level of a fit the interval of its own held-out errors, since levels may differ in their noise. One with
 * too few of them gets the `pooled` interval of all rows. Returns a warning if any does.
 */
export function setLevelIntervals(
  data: Observations,
  { levels, codes }: RowGroups,
  fit: Fit<FitStatus>,
  { pooled, predictions }: { readonly pooled: Interval; readonly predictions: Float64Array },
): string[] {
  const fittedLevels = new Set(fit.levels);
  const small = positionsByCode(codes, levels.length).flatMap((rows, k) => {
    if (!fittedLevels.has(levels[k])) return [];
    const own = { fitted: Array.from(gather(fit.fitted, rows)), error: fit.error };
    const interval = intervalOf(selectObservations(data, rows), own, pooled.level, gather(predictions, rows));
    Object.assign(fit.level(levels[k]), { interval: interval ?? pooled });
    return interval ? [] : levels[k];
  });
  if (small.length === 0) return [];
  return [
    `where ${data.names.by} is ${listLevels(small)}: there are too few rows for an interval, so it comes from the ` +
      "errors of all levels and may cover less",
  ];
}
