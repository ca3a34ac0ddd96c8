import { Clock } from "../numeric/clock.js";
import { fitExactly } from "./exact-fit.js";
import { checkFrontier } from "./frontier/conflicts.js";
import { type ApproximateOptions, type ExactOptions, type FitOptions, readFitOptions } from "./options.js";
import { type Data, readObservations } from "./problem/observations.js";
import { standardize, type Standardized } from "./problem/standard/standardize.js";
import type { FitRequest } from "./result/assemble.js";
import { review } from "./result/review.js";
import { refuseFarRow } from "./result/far-row.js";
import type { Fit } from "./result/summarized-fit.js";
import type { FitStatus } from "./result/summary.js";

/**
 * Fits a convex or concave function to data, and proves how close its loss is to the least possible.
 * Throws an InputError for bad data or options, and an UnsupportedError for a method that cannot serve them.
 */
export function fit(data: Data, options?: ExactOptions): Promise<Fit>;
/** Fits a convex or concave function to data. Without a proof of least loss, the status is "approximate". */
export function fit(data: Data, options: ApproximateOptions): Promise<Fit<FitStatus>>;
/** The signature that `ReturnType`, `Parameters` and callbacks see, as they take the last. */
export function fit(data: Data, options?: FitOptions): Promise<Fit>; // eslint-disable-line @typescript-eslint/unified-signatures
export async function fit(data: Data, options: ApproximateOptions = {}): Promise<Fit<FitStatus>> {
  options = readFitOptions(options);
  const clock = new Clock(options);
  const observations = readObservations(data, options);
  checkFrontier(options, observations.names);
  const request = { data: observations, options, clock };
  const warnings: string[] = [];
  if (options.maxSlope === "auto") {
    const { chooseMaxSlope } = await import("./tuning/max-slope.js");
    request.options = {
      ...options,
      maxSlope: await clock.time("cross-validation", () => chooseMaxSlope(request, warnings)),
    };
  }
  const { fit: result, standardized } = await estimate(request);
  refuseFarRow(observations, result);
  if (standardized) Object.assign(result, await clock.time("check", () => review(request, standardized, result)));
  if (options.efficiency) {
    const { estimateEfficiency } = await import("./frontier/stoned.js");
    Object.assign(result, estimateEfficiency(observations, result, options.efficiency));
  }
  return Object.assign(result, { warnings: [...warnings, ...result.warnings], seconds: clock.seconds });
}

/** The fit, and the standardized problem that it solves. A multiplicative error has a new one at every step. */
async function estimate(
  request: FitRequest & { options: ApproximateOptions },
): Promise<{ fit: Fit<FitStatus>; standardized?: Standardized }> {
  const { data, options } = request;
  if (options.error === "multiplicative") {
    const { fitMultiplicative } = await import("./frontier/multiplicative.js");
    return { fit: await fitMultiplicative(request) };
  }
  if (!options.tune && !options.planes) return fitExactly(request);
  const standardized = standardize(data, options, { keepColumns: true });
  const found = options.planes
    ? (await import("./tuning/few-planes.js")).fitFewPlanes(request, standardized, options.planes)
    : (await import("./tuning/tune.js")).tune(request, standardized);
  return { fit: await found, standardized };
}
