import * as t from "io-ts";
import type { Algorithm, Backend, BackendName } from "../backends/backend.js";
import { InputError } from "../errors.js";

export type LossName = "lad" | "ls" | "quantile" | "expectile" | "huber";
export type Curvature = "convex" | "concave";
export type Direction = "increasing" | "decreasing";
export type Method = "auto" | "primal" | "dual" | "decomposition";

/** One array of numbers for each observation, or one number each where there is a single column. */
export type Rows = readonly ArrayLike<number>[] | ArrayLike<number>;

export interface Data {
  readonly x: Rows;
  readonly y: ArrayLike<number>;
  /** Column names, for messages, `monotone` and saved fits. They default to x1, x2, …, y and z1, z2, … */
  readonly names?: { readonly x?: readonly string[]; readonly y?: string; readonly linear?: readonly string[] };
}

/** The state of a fit after a round. `objective` and `bound` enclose the least loss, in the data's units. */
export interface FitProgress {
  readonly round: number;
  readonly objective: number;
  readonly bound: number;
  readonly gap: number;
  readonly seconds: number;
}

/** What is estimated: the loss, the shape and the extra columns. */
export interface EstimatorOptions {
  /** Default "lad". */
  readonly loss?: LossName;
  /** The level of a quantile or expectile, between 0 and 1. */
  readonly tau?: number;
  /** Where Huber's loss turns from quadratic to linear, in the units of y. */
  readonly delta?: number;
  /** Default "convex". */
  readonly shape?: Curvature;
  /** One direction for all columns of x, or a direction by column name. */
  readonly monotone?: Direction | Readonly<Record<string, Direction>>;
  /** Bounds each partial slope's size, in the data's units: one bound, one a column, or chosen by cross-validation. */
  readonly maxSlope?: number | readonly number[] | "auto";
  /** One weight ≥ 0 for each row. */
  readonly weights?: ArrayLike<number>;
  /** Columns z that enter as f(x) + coefficientsᵀz. */
  readonly linear?: Rows;
}

export interface FitOptions extends EstimatorOptions {
  /** "auto" generates knots when x has one dimension and decomposes the dual otherwise. */
  readonly method?: Method;
  readonly backend?: BackendName | Backend;
  readonly algorithm?: Algorithm;
  /** The relative gap at which a fit is optimal. Default 1e-6. */
  readonly gap?: number;
  /** Seconds. A fit that stops early is still convex, and reports its true gap. */
  readonly timeLimit?: number;
  /** Stops the fit like a time limit: the best function so far is returned. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: FitProgress) => void;
}

/** A codec whose name completes the sentence "option must be …". */
function described(description: string, accepts: (value: unknown) => boolean): t.Type<unknown> {
  const is = (value: unknown): value is unknown => accepts(value);
  return new t.Type(
    description,
    is,
    (value, path) => (is(value) ? t.success(value) : t.failure(value, path)),
    t.identity,
  );
}

function oneOf(...choices: string[]): t.Type<unknown> {
  return described(`one of ${choices.join(", ")}`, (value) => t.string.is(value) && choices.includes(value));
}

function numberThat(description: string, accepts: (value: number) => boolean): t.Type<unknown> {
  return described(description, (value) => t.number.is(value) && accepts(value));
}

function objectWith(description: string, member: string): t.Type<unknown> {
  return described(description, (value) => typeof value === "object" && value !== null && member in value);
}

const direction = oneOf("increasing", "decreasing");
const size = numberThat("a number ≥ 0", (value) => value >= 0);
const fraction = numberThat("a number strictly between 0 and 1", (value) => value > 0 && value < 1);

const OPTIONS = {
  loss: oneOf("lad", "ls", "quantile", "expectile", "huber"),
  tau: fraction,
  delta: numberThat("a finite number above 0", (value) => value > 0 && value < Infinity),
  shape: oneOf("convex", "concave"),
  monotone: t.union([direction, t.record(t.string, direction)], "increasing or decreasing, for all columns or by name"),
  maxSlope: t.union([size, t.array(size), t.literal("auto")], "a number ≥ 0, one such number a column, or auto"),
  weights: objectWith("an array with one number a row", "length"),
  linear: objectWith("an array with one entry a row", "length"),
  method: oneOf("auto", "primal", "dual", "decomposition"),
  backend: t.union(
    [oneOf("highs", "glpk", "yalps", "interior"), objectWith("a Backend", "solve")],
    "one of highs, glpk, yalps, interior, or a Backend",
  ),
  algorithm: oneOf("simplex", "ipm"),
  gap: fraction,
  timeLimit: size,
  signal: objectWith("an AbortSignal", "aborted"),
  onProgress: described("a function", (value) => typeof value === "function"),
} satisfies Record<keyof FitOptions, t.Mixed>;

/** The losses that take each parameter. */
const PARAMETERS = { tau: ["quantile", "expectile"], delta: ["huber"] };

/** Throws an InputError for the first option that is unknown, malformed, missing or without effect. */
export function checkOptions(options: FitOptions): void {
  if (!t.UnknownRecord.is(options)) throw new InputError("the options must be an object");
  const known = Object.keys(OPTIONS);
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) throw new InputError(`unknown option "${unknown}"; the options are ${known.join(", ")}`);

  const decoded = t.partial(OPTIONS).decode(options);
  if (decoded._tag === "Left") {
    const { key, type, actual } = decoded.left[0].context[1];
    const shown = typeof actual === "number" ? String(actual) : JSON.stringify(actual);
    throw new InputError(`${key} must be ${type.name}, not ${shown}`);
  }

  const loss = decoded.right.loss as LossName | undefined;
  for (const [parameter, losses] of Object.entries(PARAMETERS)) {
    const needed = loss !== undefined && losses.includes(loss);
    const given = options[parameter] !== undefined;
    if (needed && !given) throw new InputError(`the ${loss} loss needs ${parameter}`);
    if (given && !needed) throw new InputError(`${parameter} applies only to the ${losses.join(" or ")} loss`);
  }
}
