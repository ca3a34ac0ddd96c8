import { findUndeterminedWithinLevels } from "../../confounding/within-levels.js";
import type { RowGroups } from "../../problem/levels.js";
import type { ApproximateRequest } from "../../result/assemble.js";
import type { FitSummary } from "../../result/summary.js";
import { fitJointly, type JointFit } from "./exact.js";

/** The share of a time limit that the joint search may take. The rest is for the levels. */
const TIME_SHARE = 2 / 3;

/** The linear terms of a fit with levels. */
export interface SharedTerms extends JointFit, Pick<FitSummary, "undetermined" | "warnings"> {
  readonly wasStopped: boolean;
  /** Present if some terms are undetermined, and must be shown at values that go together. */
  readonly reference?: readonly number[];
}

export async function findSharedTerms(request: ApproximateRequest, by: RowGroups): Promise<SharedTerms> {
  const { clock } = request;
  const own = clock.within(TIME_SHARE * clock.secondsLeft);
  const joint = await clock.time("linear terms", () => fitJointly({ ...request, clock: own }, by));
  const wasStopped = own.isAllButExpired;
  if (request.onlyPredicts) return { ...joint, wasStopped, warnings: [] };
  return { ...joint, wasStopped, ...(await clock.time("check", () => findUndeterminedWithinLevels(request, by))) };
}
