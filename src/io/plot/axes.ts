import type * as Plot from "@observablehq/plot";
import { MILLISECONDS_A_DAY } from "../table/encode/date-text.js";

export type Domain = [low: number, high: number];

/** What an axis shows. Its values are the fit's own: logarithms of a logged column, but milliseconds for a moment. */
export interface PlotAxis {
  readonly label: string;
  readonly kind?: "log" | "date" | "time";
}

/** Round numbers in a decade, from few to many. */
const MANTISSAS = [[1], [1, 3], [1, 2, 5], [1, 1.5, 2, 3, 5, 7], [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8]];
/** Over a smaller ratio, evenly spaced numbers suit a logarithmic axis too. */
const NARROW_RATIO = 4;
/** Numbers that all take no more characters than this are written out. */
const LONGEST_PLAIN = 6;

/** The axis's values for one unit of the fit's. */
export const unitOf = ({ kind }: PlotAxis): number => (kind === "date" || kind === "time" ? MILLISECONDS_A_DAY : 1);

/** Widened if all values are equal, since a scale needs two ends. */
export function domainOf(values: readonly number[]): Domain {
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  const margin = high - low <= 1e-12 * Math.abs(low) ? Math.abs(low) / 10 || 1 : 0;
  return [low - margin, high + margin];
}

/** About `count` multiples of 1, 2 or 5 times a power of ten. */
function evenTicks([low, high]: Domain, count: number): number[] {
  const wanted = (high - low) / count;
  const steps = [1, 2, 5, 10].map((mantissa) => mantissa * 10 ** Math.floor(Math.log10(wanted)));
  const step = steps.find((size) => size * 1.5 >= wanted) ?? wanted;
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => (first + k) * step);
}

/** About `count` round numbers whose logarithms lie in a range. */
function logTicks([low, high]: Domain, count: number): number[] {
  if (high - low < Math.log(NARROW_RATIO)) return evenTicks([Math.exp(low), Math.exp(high)], count);
  const decades = (high - low) / Math.LN10;
  const stride = Math.ceil(decades / (1.5 * count));
  const mantissas = MANTISSAS.findLast(({ length }) => length * decades <= 1.5 * count) ?? MANTISSAS[0];
  const first = stride * Math.floor(low / Math.LN10 / stride);
  const powers = Array.from({ length: Math.ceil(decades / stride) + 1 }, (_, k) => 10 ** (first + k * stride));
  const all = powers.flatMap((power) => mantissas.map((mantissa) => mantissa * power));
  return all.filter((tick) => Math.log(tick) >= low && Math.log(tick) <= high);
}

/** All in one notation. On an even scale they also have the same number of decimals. */
export function formatTicks(ticks: readonly number[], isEven: boolean): string[] {
  const tidy = ticks.map((tick) => Number(tick.toPrecision(13)) + 0);
  const parts = tidy.map((tick) => tick.toExponential().replace("-", "−").split("e"));
  const digits = parts.map(([mantissa]) => mantissa.split(".").at(1)?.length ?? 0);
  const decimals = parts.map(([, power], k) => Math.max(0, digits[k] - Number(power.replace("−", "-"))));
  const places = (own: readonly number[], k: number): number => Math.min(20, isEven ? Math.max(...own) : own[k]);
  const plain = tidy.map((tick, k) => tick.toFixed(places(decimals, k)));
  const scientific = tidy.map((tick, k) => (tick === 0 ? "0" : tick.toExponential(places(digits, k)).replace("+", "")));
  const widest = (texts: readonly string[]): number => Math.max(...texts.map(({ length }) => length));
  const isPlain = widest(plain) <= Math.max(LONGEST_PLAIN, widest(scientific)) && !plain.join().includes("e");
  return (isPlain ? plain : scientific).map((text) => text.replace(/^-/, "−"));
}

/** Where about `count` ticks go within a range, and their labels in the column's own units. */
export function ticksOf({ kind }: PlotAxis, range: Domain, count: number): { places: number[]; labels: string[] } {
  const ticks = (kind === "log" ? logTicks : evenTicks)(range, count);
  const isEven = kind !== "log" || range[1] - range[0] < Math.log(NARROW_RATIO);
  return { places: kind === "log" ? ticks.map(Math.log) : ticks, labels: formatTicks(ticks, isEven) };
}

export function scaleOf(axis: PlotAxis, range: Domain, count: number): Plot.ScaleOptions {
  const { kind } = axis;
  const label = kind === "log" ? `${axis.label} (log scale)` : axis.label;
  const common = { label, labelAnchor: "center", labelArrow: "none", domain: range } as const;
  if (kind === "date" || kind === "time") {
    return { ...common, labelOffset: 48, type: "utc", ticks: count, tickFormat: kind === "time" ? "%H:%M" : undefined };
  }
  const { places, labels } = ticksOf(axis, range, count);
  return { ...common, labelOffset: 38, ticks: places, tickFormat: (place: number) => labels[places.indexOf(place)] };
}
