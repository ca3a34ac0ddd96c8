import { findUndeterminedWithinLevels } from "../../confounding/within-levels.js";
import type { RowGroups } from "../../problem/levels.js";
import type { ApproximateRequest } from "../../result/assemble.js";
import type { FitSummary } from "../../result/summary.js";
import { fitJointly, type JointFit } from "./exact.js";
import { smoothCoefficients } from "./smooth.js";

/** The share of a time limit that the search for the coefficients may take. The rest is for the levels. */
const TIME_SHARE = { exact: 2 / 3, tuned: 1 / 3 };

/** The linear terms of a fit with levels. Only an exact search for them gives a proof. */
export interface SharedTerms extends Partial<JointFit>, Pick<FitSummary, "undetermined" | "warnings"> {
  readonly coefficients: readonly number[];
  readonly wasStopped: boolean;
  /** Present if some terms are undetermined, and must be shown at values that go together. */
  readonly reference?: readonly number[];
}

export async function findSharedTerms(request: ApproximateRequest, by: RowGroups): Promise<SharedTerms> {
  const { options, clock } = request;
  const own = { ...request, clock: clock.within(TIME_SHARE[options.tune ? "tuned" : "exact"] * clock.secondsLeft) };
  const found = await clock.time("linear terms", async () => {
    if (!options.tune) return fitJointly(own, by);
    // A spline has a constant, which constant returns rule out.
    const isExact = options.returns === "constant";
    return { coefficients: isExact ? (await fitJointly(own, by)).coefficients : await smoothCoefficients(own, by) };
  });
  const wasStopped = own.clock.isAllButExpired;
  if (request.onlyPredicts) return { ...found, wasStopped, warnings: [] };
  return { ...found, wasStopped, ...(await clock.time("check", () => findUndeterminedWithinLevels(request, by))) };
}
