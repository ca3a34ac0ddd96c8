import { Clock } from "../backends/clock.js";
import type { Fit } from "./fit-result.js";
import { estimate } from "./estimate.js";
import { readObservations } from "./observations.js";
import { checkOptions, type Data, type FitOptions } from "./options.js";

/**
 * Fits a convex or concave function to data, and proves how close its loss is to the least possible.
 * Throws an InputError for bad data or options, and an UnsupportedError for a method that cannot serve them.
 */
export async function fit(data: Data, options: FitOptions = {}): Promise<Fit> {
  checkOptions(options);
  const clock = new Clock(options);
  const observations = readObservations(data, options);
  if (options.maxSlope !== "auto") return estimate(observations, options, clock);
  const { chooseMaxSlope } = await import("./cross-validation.js");
  const maxSlope = await clock.time("cross-validation", () => chooseMaxSlope(observations, options));
  return estimate(observations, { ...options, maxSlope }, clock);
}
