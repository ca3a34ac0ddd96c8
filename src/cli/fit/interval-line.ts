import { bandAround, noiseAt } from "../../estimators/result/band.js";
import type { SummarizedFit } from "../../estimators/result/summarized-fit.js";
import type { FitStatus } from "../../estimators/result/summary.js";
import { inOwnUnits, isLogged } from "../../io/table/encode/encoding.js";
import { count } from "../../io/text/wording.js";
import { formatNumber } from "../system/output.js";
import { percent } from "./accuracy-line.js";

const rough = (value: number): string => formatNumber(value, 3);
const signed = (value: number): string => (value > 0 ? "+" : "") + rough(value);

/** An interval's level and its width, in the units of y. */
export function describeInterval(fit: SummarizedFit<FitStatus>): string | undefined {
  const { interval, error, names } = fit;
  if (!interval) return undefined;
  const { knots } = interval.noise;
  const [lower, upper] = [interval.lower, interval.upper].map((end) => end * noiseAt(interval.noise, knots[0]));
  function widthAt(knot: number): string {
    const predicted = error === "multiplicative" ? Math.exp(knot) : knot;
    const band = bandAround(fit, predicted);
    const [center, from, to] = [predicted, band.lower, band.upper].map((value) => inOwnUnits(names, names.y, value));
    return `${rough(to - from)} wide at ${formatNumber(center, 4)}`;
  }
  const shown = new Set([0, knots.length >> 1, knots.length - 1]);
  const width =
    knots.length > 1
      ? `whose width follows the prediction: ${[...shown].map((k) => widthAt(knots[k])).join(", ")}`
      : error === "multiplicative" || isLogged(names, names.y)
        ? `in proportion to the prediction: ${rough(Math.exp(lower))} to ${rough(Math.exp(upper))} times it`
        : `of even width ${rough(upper - lower)}: ${signed(lower)} to ${signed(upper)} from the prediction`;
  return `for ${percent(interval.level)} of new rows, ${width}; from ${count(interval.rows, "held-out error")}`;
}
