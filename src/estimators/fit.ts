import { Clock } from "../numeric/clock.js";
import { checkConflicts } from "./conflicts.js";
import { observedReference } from "./confounding/reference.js";
import { fitExactly } from "./exact-fit.js";
import { referenceOf } from "./function/linear-terms.js";
import type { LevelFitter } from "./groups/fit-by-level.js";
import { checkIntervalRows } from "./interval/calibrate.js";
import { type ApproximateOptions, readFitOptions } from "./options.js";
import { linkOf } from "./problem/loss.js";
import { type Data, readObservations } from "./problem/observations.js";
import { checkResponses, responseWarnings } from "./problem/response.js";
import { standardize, type Standardized } from "./problem/standard/standardize.js";
import { termColumns } from "./problem/term-shape.js";
import type * as Public from "./published.js";
import type { ApproximateRequest } from "./result/assemble.js";
import { refuseFarRow } from "./result/far-row.js";
import { review } from "./result/review.js";
import type { Fit } from "./result/summarized-fit.js";
import type { ExactStatus, FitStatus } from "./result/summary.js";

/** With an interval, the fit itself may take this share of a time limit. The fits that calibrate it get the rest. */
const OWN_TIME_SHARE = 1 / 2;

/**
 * Finds the convex or concave function of least loss on the data, with a lower bound that proves it. By default the
 * function is convex and the loss is the absolute error.
 *
 * Throws an {@link InputError} for bad data or options, and an {@link UnsupportedError} for a method that cannot serve
 * them.
 *
 * @example
 * ```ts
 * import { fit } from "hullfit";
 *
 * const f = await fit({ x: [1, 2, 3, 4, 5], y: [6, 2, 3, 1, 5] }, { loss: "ls" });
 * console.log(f.status, f.predict([2.5]).toFixed(2)); // optimal 2.25
 * ```
 */
export function fit(data: Data, options?: Public.ExactOptions): Promise<Public.Fit>;
/**
 * Fits a convex or concave function with `tune`, `planes` or a multiplicative `error`. Such a fit has no proof of least
 * loss, so its status is usually "approximate".
 *
 * @example
 * ```ts
 * import { fit } from "hullfit";
 *
 * const x = Array.from({ length: 50 }, (_, row) => row / 10);
 * const f = await fit({ x, y: x.map((value) => (value - 2) ** 2) }, { planes: 3 });
 * console.log(f.status, f.planes.length); // approximate 3
 * ```
 */
export function fit(data: Data, options: Public.ApproximateOptions): Promise<Public.Fit<FitStatus>>;
/**
 * Fits a probability or a mean count, with the shape in its log odds or its logarithm.
 *
 * @example
 * ```ts
 * import { fit } from "hullfit";
 *
 * const data = { x: [1, 1, 2, 3, 3, 3], y: [true, false, false, true, true, false] };
 * const f = await fit(data, { loss: "logistic", terms: "increasing" });
 * console.log(f.status, f.predict([3]).toFixed(2)); // optimal 0.67
 * ```
 */
export function fit(
  data: Data<number | boolean>,
  options: Public.ExactOptions<Public.Extended>,
): Promise<Public.Fit<ExactStatus, Public.Extended>>;
/** Fits with any options, such as the logistic loss or a "smooth" term under `tune`. */
export function fit(
  data: Data<number | boolean>,
  options: Public.ApproximateOptions<Public.Extended>,
): Promise<Public.Fit<FitStatus, Public.Extended>>;
/** Fits with options of the type {@link FitOptions}. This is the signature that `ReturnType` and `Parameters` see. */
export function fit(data: Data, options?: Public.FitOptions): Promise<Public.Fit>; // eslint-disable-line @typescript-eslint/unified-signatures
export async function fit(data: Data<number | boolean>, options: ApproximateOptions = {}): Promise<Fit<FitStatus>> {
  options = readFitOptions(options);
  const clock = new Clock(options);
  const observations = readObservations(data, options);
  checkConflicts(options, observations.names);
  const link = linkOf(options);
  if (link) checkResponses(observations, link);
  const { interval: level, efficiency, frontier, timeLimit } = options;
  if (level) checkIntervalRows(observations, level);
  const own = level && timeLimit ? new Clock({ ...options, timeLimit: OWN_TIME_SHARE * timeLimit }) : clock;
  const result = await forEachLevel({ data: observations, options, clock: own }, estimateAndReview);
  const hints: string[] = [];
  // An exact f alone can follow any interaction that its shape allows, and has no held-out loss to compare.
  if (!observations.by && (options.tune || result.terms || observations.linear.width > 0)) {
    const { logHint } = await import("./tuning/log-hint.js");
    hints.push(...(await own.time("check", () => logHint({ data: observations, options, clock: own }, result))));
  }
  if (efficiency) {
    const { estimateEfficiency } = await import("./frontier/stoned.js");
    Object.assign(result, estimateEfficiency(observations, result, efficiency, frontier));
  }
  if (level) {
    const { addInterval } = await import("./interval/add-interval.js");
    const whole = { data: observations, options, clock };
    Object.assign(result, await own.time("interval", () => addInterval(whole, result, level, refit)));
  }
  const warnings = [...responseWarnings(observations, options), ...result.warnings, ...hints];
  return Object.assign(result, { warnings, seconds: clock.seconds });
}

/** Fits each level of the rows in this way, or all rows if they have no levels. */
async function forEachLevel(request: ApproximateRequest, fitRows: LevelFitter): Promise<Fit<FitStatus>> {
  const { by } = request.data;
  return by ? (await import("./groups/fit-by-level.js")).fitByLevel(request, by, fitRows) : fitRows(request);
}

/** A fit with its comparisons and warnings. */
async function estimateAndReview(given: ApproximateRequest): Promise<Fit<FitStatus>> {
  const { data, clock } = given;
  const warnings: string[] = [];
  const request = await withSlopeBound(given, warnings);
  const { fit: result, standardized } = await estimate(request);
  refuseFarRow(data, result);
  if (result.terms) {
    const { reviewTerms } = await import("./result/review-terms.js");
    Object.assign(result, await clock.time("check", () => reviewTerms(request, result)));
  } else if (standardized)
    Object.assign(result, await clock.time("check", () => review(request, standardized, result)));
  if (data.linear.width > 0) {
    const { findUndetermined, findUndeterminedBesideTerms } = await import("./confounding/undetermined.js");
    const find = result.terms ? findUndeterminedBesideTerms : findUndetermined;
    Object.assign(result, await clock.time("check", () => find(request, result)));
    const terms = result.undetermined?.terms;
    if (terms) Object.assign(result, { reference: observedReference(data, referenceOf(result), terms) });
  }
  return Object.assign(result, { warnings: [...warnings, ...result.warnings] });
}

/** A fit for one fold of an interval. It repeats any tuning, so that the held-out rows influence no choice. */
function refit(request: ApproximateRequest): Promise<Fit<FitStatus>> {
  return forEachLevel(
    { ...request, onlyPredicts: true },
    async (rows) => (await estimate(await withSlopeBound(rows, []))).fit,
  );
}

/** The request with numbers in the place of a `maxSlope` of "auto". */
async function withSlopeBound(request: ApproximateRequest, warnings: string[]): Promise<ApproximateRequest> {
  const { options, clock } = request;
  if (options.maxSlope !== "auto") return request;
  const { chooseMaxSlope } = await import("./tuning/max-slope.js");
  const maxSlope = await clock.time("cross-validation", () => chooseMaxSlope(request, warnings));
  return { ...request, options: { ...options, maxSlope } };
}

/** The fit, and the standardized problem that it solves. */
async function estimate(request: ApproximateRequest): Promise<{ fit: Fit<FitStatus>; standardized?: Standardized }> {
  const { data, options } = request;
  if (options.error === "multiplicative") {
    const { fitMultiplicative } = await import("./frontier/multiplicative.js");
    const { LogStandardized } = await import("./frontier/log-standardized.js");
    const standardized = new LogStandardized(data, options);
    const found = options.tune || options.planes ? search(request, standardized) : fitMultiplicative(request);
    return { fit: await found, standardized };
  }
  if (!options.tune && !options.planes) return fitExactly(request);
  const standardized =
    termColumns(options, data.names.x).length > 0 ? undefined : standardize(data, options, { keepColumns: true });
  const found = standardized
    ? await search(request, standardized)
    : await (await import("./tuning/terms/tune-terms.js")).tuneTerms(request, async (ofF) => (await estimate(ofF)).fit);
  if (!options.tune) return { fit: found, standardized };
  return { fit: await (await import("./tuning/noise-free.js")).unlessNoiseFree(request, found), standardized };
}

async function search(request: ApproximateRequest, standardized: Standardized): Promise<Fit<FitStatus>> {
  const { planes } = request.options;
  if (planes) return (await import("./tuning/few-planes.js")).fitFewPlanes(request, standardized, planes);
  return (await import("./tuning/tune.js")).tune(request, standardized);
}
