import { Clock } from "../../numeric/clock.js";
import type { FitRequest } from "../result/assemble.js";
import type { Fit } from "../result/summarized-fit.js";
import type { FitStatus, FitSummary } from "../result/summary.js";
import { setLevelIntervals } from "./by-level.js";
import { intervalOf, predictHeldOut, type Refit } from "./calibrate.js";

/**
 * A fit's interval, from repeats of `estimate` without some of the rows. They share the time that is left. A fit with
 * levels has an interval for each, and none of its own.
 */
export async function addInterval(
  { data, options, clock }: FitRequest,
  fit: Fit<FitStatus>,
  level: number,
  estimate: (request: FitRequest) => Promise<Fit<FitStatus>>,
): Promise<Pick<FitSummary, "interval" | "warnings">> {
  let wasStopped = false;
  const refit: Refit = async (weights, done, total) => {
    const search = { stage: "interval", done, total };
    options.onProgress?.({ round: 0, objective: Infinity, bound: 0, gap: Infinity, seconds: clock.seconds, search });
    if (await clock.shouldStop()) return undefined;
    const { timeLimit, ...limits } = clock.remaining;
    const { status, fitted } = await estimate({
      data: { ...data, weights },
      options: { ...options, onProgress: undefined },
      clock: new Clock({ ...limits, timeLimit: timeLimit && timeLimit / (total - done) }),
    });
    if (limits.signal?.aborted) return undefined;
    wasStopped ||= status === "limit";
    return fitted;
  };
  const predictions = await predictHeldOut(data, level, refit, data.by?.codes);
  const interval = intervalOf(data, fit, level, predictions);
  if (!interval) {
    const cause = clock.expired ? "the work was stopped before enough" : "too few";
    return { warnings: [...fit.warnings, `there is no interval: ${cause} held-out rows were predicted`] };
  }
  const doubts = wasStopped ? ["the interval rests on fits that were stopped early, so its width may be off"] : [];
  if (!data.by) return { interval, warnings: [...fit.warnings, ...doubts] };
  const borrowed = setLevelIntervals(data, data.by, fit, { pooled: interval, predictions });
  return { warnings: [...fit.warnings, ...doubts, ...borrowed] };
}
