// A regression problem restated from its definition. It shares no code with the estimators that it judges.
import type { EstimatorOptions } from "../../estimators/options.js";
import type { Level } from "../../estimators/problem/levels.js";
import type { Data, Rows } from "../../estimators/problem/observations.js";
import { devianceOf, type ReferenceDeviance } from "./deviances.js";

/** The relative error that arithmetic alone may leave in a value. */
export const ARITHMETIC_ERROR = 1e-11;
/** The relative error that a few operations leave. */
export const LAST_DIGITS = 16 * Number.EPSILON;

export interface ClosedRange {
  readonly lower: number;
  readonly upper: number;
}

interface Loss {
  value(residual: number): number;
  /** sup over r of u·r − loss(r), for u in `dualRange`. */
  conjugate(u: number): number;
  readonly dualRange: ClosedRange;
}

/** A column of x with a function of its own. The signs of its slope and its curvature are 0 where they are free. */
export interface TermSpec {
  readonly column: number;
  readonly direction: number;
  readonly curvature: number;
}

export interface ReferenceProblem {
  readonly x: readonly (readonly number[])[];
  readonly y: readonly number[];
  readonly linear: readonly (readonly number[])[];
  readonly weights: readonly number[];
  /** Each row's level, if each level has a function of its own. */
  readonly by?: readonly Level[];
  readonly loss: Loss;
  /** Takes the place of `loss`, if present. */
  readonly deviance?: ReferenceDeviance;
  /** A row's mean is this times the function's. */
  readonly exposure: readonly number[];
  /** σ, such that σ·f is convex. */
  readonly sign: 1 | -1;
  /** The slopes allowed to σ·f, by column. They are 0 in the columns of terms. */
  readonly slopes: readonly ClosedRange[];
  readonly terms: readonly TermSpec[];
  /** Whether every plane passes through the origin. */
  readonly isHomogeneous: boolean;
}

export function regressionOf(data: Data<number | boolean>, options: EstimatorOptions): ReferenceProblem {
  const x = rowsOf(data.x);
  const sign = options.shape === "concave" ? -1 : 1;
  const { monotone, maxSlope } = options;
  const names = x[0].map((_, k) => data.names?.x?.[k] ?? `x${k + 1}`);
  const terms = termsOf(options, names);
  const slopes = names.map((name, k) => {
    if (terms.some(({ column }) => column === k)) return { lower: 0, upper: 0 };
    const place = k - terms.filter(({ column }) => column < k).length;
    const direction = typeof monotone === "object" ? monotone[name] : monotone;
    const trend = sign * (direction === "increasing" ? 1 : direction === "decreasing" ? -1 : 0);
    const size = typeof maxSlope === "object" ? maxSlope[place] : typeof maxSlope === "number" ? maxSlope : Infinity;
    return { lower: trend > 0 ? 0 : -size, upper: trend < 0 ? 0 : size };
  });
  const exposure = options.exposure ? Array.from(options.exposure) : x.map(() => 1);
  return {
    x,
    y: Array.from(data.y, Number),
    linear: options.linear ? rowsOf(options.linear) : x.map(() => []),
    weights: exposure.map((size, i) => (size > 0 ? (options.weights?.[i] ?? 1) : 0)),
    exposure,
    deviance: devianceOf(options),
    by: options.by && Array.from(options.by),
    loss: lossOf(options),
    sign,
    slopes,
    terms,
    isHomogeneous: options.returns === "constant",
  };
}

function termsOf({ terms = {} }: EstimatorOptions, names: readonly string[]): TermSpec[] {
  return names.flatMap((name, column) => {
    if (typeof terms === "object" && !Object.hasOwn(terms, name)) return [];
    const words = (typeof terms === "object" ? terms[name] : terms).split("-");
    const signOf = (up: string, down: string): number => Number(words.includes(up)) - Number(words.includes(down));
    return { column, direction: signOf("increasing", "decreasing"), curvature: signOf("convex", "concave") };
  });
}

export function isTerm({ terms }: ReferenceProblem, column: number): boolean {
  return terms.some((term) => term.column === column);
}

function rowsOf(rows: Rows): number[][] {
  return Array.from<number | ArrayLike<number>, number[]>(rows, (row) =>
    typeof row === "number" ? [row] : Array.from(row),
  );
}

function lossOf({ loss = "lad", tau = NaN, delta = NaN }: EstimatorOptions): Loss {
  const free = { lower: -Infinity, upper: Infinity };
  const tilt = (r: number): number => (r > 0 ? tau : 1 - tau);
  switch (loss) {
    case "lad":
      return { value: Math.abs, conjugate: () => 0, dualRange: { lower: -1, upper: 1 } };
    case "quantile":
      return { value: (r) => tilt(r) * Math.abs(r), conjugate: () => 0, dualRange: { lower: tau - 1, upper: tau } };
    // A deviance is judged by `deviance` instead.
    case "logistic":
    case "poisson":
    case "ls":
      return { value: (r) => r * r, conjugate: (u) => (u * u) / 4, dualRange: free };
    case "expectile":
      return { value: (r) => tilt(r) * r * r, conjugate: (u) => (u * u) / (4 * tilt(u)), dualRange: free };
    case "huber":
      return {
        value: (r) => (Math.abs(r) <= delta ? (r * r) / 2 : delta * (Math.abs(r) - delta / 2)),
        conjugate: (u) => (u * u) / 2,
        dualRange: { lower: -delta, upper: delta },
      };
  }
}

export function addUp(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

export function weightedMean({ weights }: ReferenceProblem, term: (row: number) => number): number {
  return addUp(weights.map((weight, i) => (weight > 0 ? weight * term(i) : 0))) / addUp(weights);
}

export function lossOfFitted(problem: ReferenceProblem, fitted: ArrayLike<number>): number {
  const { y, loss, deviance } = problem;
  return weightedMean(problem, (i) => (deviance ? deviance.value(y[i], fitted[i]) : loss.value(y[i] - fitted[i])));
}

/** The sizes of a problem, which turn relative tolerances into the data's units. */
export interface Scales {
  /** The median of y, or 0 where there is no intercept to absorb it. */
  readonly center: number;
  /** The mean distance of y from `center`, or the size of y where that is zero. */
  readonly spread: number;
  /** The loss of a residual as large as `spread`. */
  readonly loss: number;
}

export function scalesOf(problem: ReferenceProblem): Scales {
  if (problem.deviance) {
    // η has no units, and moving it by 1 costs about the variance.
    const loss = problem.deviance.variance(weightedMean(problem, (i) => problem.y[i]));
    return { center: 0, spread: 1, loss: loss > 0 ? loss : 1 };
  }
  const counted = problem.y.filter((_, i) => problem.weights[i] > 0).sort((a, b) => a - b);
  const center = problem.isHomogeneous ? 0 : counted[counted.length >> 1];
  const deviation = weightedMean(problem, (i) => Math.abs(problem.y[i] - center));
  const spread = deviation > LAST_DIGITS * Math.abs(center) ? deviation : Math.abs(center) || 1;
  return { center, spread, loss: Math.max(problem.loss.value(spread), problem.loss.value(-spread)) };
}
