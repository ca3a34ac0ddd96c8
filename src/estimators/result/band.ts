import * as t from "io-ts";
import { InputError } from "../../errors.js";
import { finite, fraction, numbers } from "../../schema/codecs.js";
import { option } from "../../schema/mentions.js";
import { record } from "../../schema/record.js";
import type { FunctionData } from "../function/function-data.js";

export const INTERVAL = record({
  /** The share of new rows that it is meant to cover. */
  level: fraction,
  /** How many held-out residuals it was calibrated on. */
  rows: finite,
  /** The lower end is the prediction plus this multiple of the noise. */
  lower: finite,
  /** The upper end is the prediction plus this multiple of the noise. */
  upper: finite,
  /** The mean size of an error, as a piecewise-linear function of the prediction. */
  noise: record({
    /** Increasing predictions. */
    knots: numbers,
    /** The mean size of an error at each of them. */
    sizes: numbers,
  }),
});

/** A prediction interval as it is saved. Under a multiplicative error, its numbers are on the scale of ln y. */
export interface Interval extends t.TypeOf<typeof INTERVAL> {}

export type NoiseCurve = Interval["noise"];

/** The ends of one prediction's interval. */
export interface Band {
  /** The lower end. */
  readonly lower: number;
  /** The upper end. */
  readonly upper: number;
}

export interface WithInterval extends Pick<FunctionData, "error"> {
  readonly interval?: Interval;
}

/** Linear between the knots. Beyond them it stays level, except that noise which was growing goes on doing so. */
export function noiseAt({ knots, sizes }: NoiseCurve, value: number): number {
  const last = knots.length - 1;
  if (last === 0 || value <= knots[0]) return sizes[0];
  const right = value < knots[last] ? knots.findIndex((knot) => knot > value) : last;
  const slope = (sizes[right] - sizes[right - 1]) / (knots[right] - knots[right - 1]);
  return sizes[right] + (value > knots[last] ? Math.max(0, slope) : slope) * (value - knots[right]);
}

/** The interval around a prediction. Under a multiplicative error, one that is not above zero has NaN for its ends. */
export function bandAround({ interval, error }: WithInterval, predicted: number): Band {
  if (!interval) throw new InputError(`this fit has no interval; fit it with ${option("interval", 0.9)}`);
  const isRatio = error === "multiplicative";
  const center = isRatio ? (predicted > 0 ? Math.log(predicted) : NaN) : predicted;
  const noise = noiseAt(interval.noise, center);
  const [lower, upper] = [interval.lower, interval.upper].map((multiple) => center + multiple * noise);
  return isRatio ? { lower: Math.exp(lower), upper: Math.exp(upper) } : { lower, upper };
}

/** Whether the numbers of a saved interval give a band around every prediction. */
export function isWellFormed({ lower, upper, noise: { knots, sizes } }: Interval): boolean {
  const isIncreasing = knots.every((knot, k) => k === 0 || knot > knots[k - 1]);
  return lower <= upper && isIncreasing && knots.length > 0 && sizes.length === knots.length && Math.min(...sizes) >= 0;
}
