import * as t from "io-ts";
import { InputError } from "../errors.js";
import { SummarizedFit, type FitSummary } from "../estimators/fit-result.js";
import type { FunctionData } from "../estimators/fitted-function.js";
import { decodeText } from "./decode-text.js";

const FORMAT = "hullfit-fit";
const VERSION = 1;

const isFinite = (value: unknown): value is number => Number.isFinite(value);
const finite = new t.Type<number>(
  "a finite number",
  isFinite,
  (value, path) => (isFinite(value) ? t.success(value) : t.failure(value, path)),
  t.identity,
);
const numbers = t.readonlyArray(finite, "an array of numbers");
const strings = t.readonlyArray(t.string, "an array of strings");

/** JSON writes an infinite number as null. A fit that is stopped at once may have no bound yet. */
function finiteOr(infinity: number): t.Type<number> {
  const validate: t.Validate<unknown, number> = (value, path) =>
    value === null ? t.success(infinity) : finite.validate(value, path);
  return new t.Type(finite.name, t.number.is, validate, t.identity);
}

function oneOf<Choice extends string>(...choices: Choice[]): t.KeyofC<Record<Choice, null>> {
  const keys = Object.fromEntries(choices.map((choice) => [choice, null])) as Record<Choice, null>;
  return t.keyof(keys, `one of ${choices.join(", ")}`);
}

function optional<Codec extends t.Mixed>(codec: Codec): t.UnionC<[Codec, t.UndefinedC]> {
  return t.union([codec, t.undefined], codec.name);
}

const FUNCTION = {
  names: t.type({ x: strings, y: t.string, linear: strings }, "an object"),
  shape: oneOf("convex", "concave"),
  center: numbers,
  coefficients: numbers,
  planes: t.readonlyArray(t.type({ value: finite, slopes: numbers }, "a plane"), "an array of planes"),
  support: t.readonlyArray(numbers, "an array of points"),
} satisfies Record<keyof FunctionData, t.Mixed>;

const SUMMARY = {
  status: oneOf("optimal", "limit", "failure"),
  objective: finite,
  bound: finiteOr(-Infinity),
  gap: finiteOr(Infinity),
  rows: finite,
  loss: oneOf("lad", "ls", "quantile", "expectile", "huber"),
  tau: optional(finite),
  delta: optional(finite),
  monotone: optional(t.record(t.string, oneOf("increasing", "decreasing"), "a direction by column")),
  maxSlope: optional(t.readonlyArray(t.union([finite, t.null], finite.name), numbers.name)),
  method: oneOf("primal", "dual", "decomposition", "knots"),
  backend: t.string,
  rounds: finite,
  seconds: finite,
  warnings: strings,
} satisfies Record<keyof FitSummary, t.Mixed>;

// Strict, so that a stray key in a file cannot replace a member of the fit.
const SavedFit = t.type({ summary: t.strict(SUMMARY, "an object"), function: t.type(FUNCTION, "an object") });

function pick<Source, Key extends keyof Source>(source: Source, fields: Record<Key, unknown>): Pick<Source, Key> {
  const keys = Object.keys(fields) as Key[];
  return Object.fromEntries(keys.map((key) => [key, source[key]])) as Pick<Source, Key>;
}

export function summaryOf(fit: SummarizedFit): FitSummary {
  return pick(fit, SUMMARY);
}

/** The fit as JSON text, without its rows. Numbers are written exactly, so a loaded fit predicts the same values. */
export function saveFit(fit: SummarizedFit): string {
  const saved = { format: FORMAT, version: VERSION, summary: summaryOf(fit), function: pick(fit, FUNCTION) };
  return `${JSON.stringify(saved)}\n`;
}

function damaged(cause: string): InputError {
  return new InputError(`the saved fit is damaged: ${cause}`);
}

function parseEnvelope(text: string): unknown {
  const foreign = new InputError("this is not a saved fit; make one with hullfit fit DATA --out FIT.json");
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch {
    if (text.trim() === "") throw damaged("the file is empty");
    const isOurs = text.includes(FORMAT) || `{"format":"${FORMAT}"`.startsWith(text);
    throw isOurs ? damaged("it is cut short or not valid JSON") : foreign;
  }
  if (!t.UnknownRecord.is(parsed) || parsed.format !== FORMAT) throw foreign;
  const { version } = parsed;
  if (version === VERSION) return parsed;
  if (!isFinite(version) || version < VERSION) throw damaged("it has no valid format version");
  throw new InputError(`the fit was saved in format ${version} by a newer hullfit; this one reads format ${VERSION}`);
}

function checkSizes({ names, center, coefficients, planes, support }: FunctionData): void {
  if (names.x.length === 0 || planes.length === 0 || support.length === 0) {
    throw damaged("it needs at least one column, one plane and one support point");
  }
  const points = [center, ...planes.map((plane) => plane.slopes), ...support];
  if (points.some((point) => point.length !== names.x.length) || coefficients.length !== names.linear.length) {
    throw damaged("its numbers do not match its column names in length");
  }
}

/** Reads what `saveFit` wrote. Throws an InputError for a damaged, foreign or newer file. */
export function loadFit(content: Uint8Array | string): SummarizedFit {
  const decoded = SavedFit.decode(parseEnvelope(decodeText(content)));
  if (decoded._tag === "Left") {
    const { context } = decoded.left[0];
    // A union adds a step for the alternative that it tried, with the same value as the step before.
    const steps = context.slice(1).filter((step, k) => step.actual !== context[k].actual);
    throw damaged(`${steps.map((step) => step.key).join(".")} must be ${steps[steps.length - 1].type.name}`);
  }
  checkSizes(decoded.right.function);
  return new SummarizedFit(decoded.right.function, decoded.right.summary);
}
