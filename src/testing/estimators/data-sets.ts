import fc from "fast-check";
import type { EstimatorOptions } from "../../estimators/options.js";
import type { LossName } from "../../estimators/problem/loss.js";
import type { Direction } from "../../estimators/problem/shape.js";
import type { TermShape } from "../../estimators/problem/term-shape.js";
import type * as Public from "../../estimators/published.js";
import { devianceOf } from "./deviances.js";

const LAYOUTS = ["scattered", "grid", "replicates", "collinear", "constant"] as const;
export const LOSSES: readonly LossName[] = ["lad", "ls", "quantile", "expectile", "huber"];
const TERM_SHAPES: readonly TermShape[] = [
  "increasing",
  "decreasing",
  "convex",
  "concave",
  "convex-increasing",
  "convex-decreasing",
  "concave-increasing",
  "concave-decreasing",
];
const FEATURES = ["shape", "monotone", "maxSlope", "weights", "linear"] as const;

/** Data in plain arrays, so that a counterexample prints as code. */
export interface DataSet {
  /** The predictors of each row. */
  readonly x: readonly (readonly number[])[];
  /** Its response. */
  readonly y: readonly number[];
}

/** The size and layout of the generated data sets. */
export interface DataSetConstraints {
  /** The most rows. Default 14. */
  readonly maxRows?: number;
  /** The most columns of x. Default 3. */
  readonly maxColumns?: number;
  /** How the rows of x lie: anywhere, on a grid, repeated, with a dependent column, or with a constant one. */
  readonly layouts?: readonly (typeof LAYOUTS)[number][];
}

/** What an estimator supports. By default, everything but constant returns, terms, levels and the losses with a link. */
export interface OptionConstraints<Extra extends Public.Extended = never> {
  /** The losses that may be chosen. By default, the five of a residual. */
  readonly losses?: readonly (LossName | Exclude<Extra, "smooth">)[];
  /** The options, besides the loss, that may be set. */
  readonly features?: readonly ((typeof FEATURES)[number] | "returns" | "terms" | "by" | "exposure")[];
}

/** Multiples of 1/8: ties are common, and dependence between columns is exact. */
export function eighths(limit: number): fc.Arbitrary<number> {
  return fc.integer({ min: -8 * limit, max: 8 * limit }).map((count) => count / 8);
}

export function vectors<T>(entry: fc.Arbitrary<T>, length: number): fc.Arbitrary<T[]> {
  return fc.array(entry, { minLength: length, maxLength: length });
}

/** Small data sets: noise alone, or noise around a bowl or a dome, on the layouts that break solvers. */
export function dataSets(constraints: DataSetConstraints = {}): fc.Arbitrary<DataSet> {
  const { maxRows = 14, maxColumns = 3, layouts = LAYOUTS } = constraints;
  const row = fc.record({ point: vectors(eighths(4), maxColumns), noise: eighths(4) });
  return fc
    .record({
      layout: fc.constantFrom(...layouts),
      columns: fc.integer({ min: 1, max: maxColumns }),
      curvature: fc.constantFrom(0, 0.5, -0.5),
      rows: fc.array(row, { minLength: 1, maxLength: maxRows, size: "max" }),
    })
    .map(({ layout, columns, curvature, rows }) => {
      const x = arrange(
        layout,
        rows.map(({ point }) => point.slice(0, columns)),
      );
      return { x, y: x.map((point, i) => point.reduce((sum, v) => sum + curvature * v * v, rows[i].noise)) };
    });
}

/** A data set with a flaw of real data, and a plain one that tells its least loss. */
export interface FlawedDataSet {
  /** The data with the flaw. */
  readonly data: DataSet;
  /** The same data without it. */
  readonly plain: DataSet;
}

/** Data sets moved far from zero, as times and frequencies are. The move is exact, so both have the same least loss. */
export function farDataSets(constraints: DataSetConstraints = {}): fc.Arbitrary<FlawedDataSet> {
  const offset = fc.constantFrom(9192631770, 1.7e9, -1e6, 1e11, 0);
  return dataSets(constraints).chain((plain) =>
    fc.tuple(offset, vectors(offset, plain.x[0].length)).map(([rise, shift]) => ({
      data: { x: plain.x.map((point) => point.map((v, k) => v + shift[k])), y: plain.y.map((v) => v + rise) },
      plain,
    })),
  );
}

/** Data sets with a last row that holds a code for a missing value in some columns of x. `plain` lacks that row. */
export function strayDataSets(constraints: DataSetConstraints = {}): fc.Arbitrary<FlawedDataSet> {
  const code = fc.constantFrom(9999999999, -9999999999, 99999, -9999999, 999999999999999);
  return dataSets(constraints).chain((plain) =>
    fc
      .tuple(code, fc.subarray([...plain.x[0].keys()], { minLength: 1 }), fc.constantFrom(...plain.x), eighths(4))
      .map(([stray, columns, point, response]) => ({
        data: { x: [...plain.x, point.map((v, k) => (columns.includes(k) ? stray : v))], y: [...plain.y, response] },
        plain,
      })),
  );
}

function arrange(layout: (typeof LAYOUTS)[number], points: number[][]): number[][] {
  switch (layout) {
    case "scattered":
      return points;
    case "grid": {
      const side = Math.ceil(points.length ** (1 / points[0].length));
      return points.map((point, i) => point.map((_, k) => Math.floor(i / side ** k) % side));
    }
    case "replicates":
      return points.map((_, i) => [...points[i % Math.ceil(points.length / 3)]]);
    case "collinear":
      return points.map((point) => point.with(-1, 1 - point[0] / 2));
    case "constant":
      return points.map((point) => point.with(0, 3));
  }
}

/** Valid options for a data set, in every combination. `maxSlope: "auto"` is left out: it has no fixed optimum. */
export function estimatorOptions(data: DataSet, constraints?: OptionConstraints): fc.Arbitrary<Public.EstimatorOptions>;
/** The same with the logistic and Poisson losses, for which the data's responses must be within their range. */
export function estimatorOptions(
  data: DataSet,
  constraints: OptionConstraints<Public.Extended>,
): fc.Arbitrary<Public.EstimatorOptions<Public.Extended>>;
/** This is the signature that `ReturnType` and callbacks see. */
export function estimatorOptions(data: DataSet, constraints?: OptionConstraints): fc.Arbitrary<Public.EstimatorOptions>; // eslint-disable-line @typescript-eslint/unified-signatures
export function estimatorOptions(
  data: DataSet,
  constraints: OptionConstraints<Public.Extended> = {},
): fc.Arbitrary<EstimatorOptions> {
  const { losses = LOSSES, features = FEATURES } = constraints;
  const [rows, columns] = [data.x.length, data.x[0].length];
  const direction = fc.constantFrom<Direction>("increasing", "decreasing");
  const name = fc.integer({ min: 1, max: columns }).map((k) => `x${k}`);
  const slope = fc.constantFrom(1, 0.25, 4, 0);
  const shape = fc.constantFrom(...TERM_SHAPES);
  const choices = {
    shape: fc.constantFrom("concave", "convex"),
    returns: fc.constant("constant"),
    monotone: fc.oneof(direction, fc.dictionary(name, direction, { maxKeys: columns, noNullPrototype: true })),
    maxSlope: fc.oneof(slope, vectors(slope, columns)),
    weights: vectors(fc.constantFrom(1, 2, 0.5, 5, 0), rows).filter((weights) => weights.some((w) => w > 0)),
    linear: fc.integer({ min: 1, max: 2 }).chain((terms) => vectors(vectors(eighths(2), terms), rows)),
    exposure: vectors(fc.constantFrom(1, 2, 0.25, 30), rows),
    by: vectors(fc.constantFrom("a", "b", "a", "b", "c"), rows),
    terms: fc.oneof(shape, fc.dictionary(name, shape, { minKeys: 1, maxKeys: columns, noNullPrototype: true })),
  };
  // Each feature is on in a third of the cases, so that plain fits stay common. Terms and levels are on in two.
  const parts = features.map((feature) =>
    fc.oneof(
      { weight: 2, arbitrary: fc.constant({}) },
      {
        weight: feature === "terms" || feature === "by" ? 4 : 1,
        arbitrary: fc.record({ [feature]: choices[feature] as fc.Arbitrary<unknown> }),
      },
    ),
  );
  return fc
    .tuple(fc.constantFrom(...losses).chain(lossOptions), ...parts)
    .map((chosen) => besideTerms(suitingLoss(Object.assign({}, ...chosen) as EstimatorOptions), columns));
}

/** Only the Poisson loss has an exposure, and no loss with a link has constant returns. */
function suitingLoss(options: EstimatorOptions): EstimatorOptions {
  const unsuited = [options.loss !== "poisson" && "exposure", devianceOf(options) && "returns"];
  return Object.fromEntries(Object.entries(options).filter(([name]) => !unsuited.includes(name)));
}

/** The data, with its responses brought within the range of the options' loss. */
export function withinRange(data: DataSet, options: EstimatorOptions): DataSet {
  const deviance = devianceOf(options);
  return deviance ? { x: data.x, y: data.y.map((value) => deviance.responseFrom(value)) } : data;
}

/** Leaves the options of f only for the columns that are not terms. Under constant returns there are no terms. */
function besideTerms(options: EstimatorOptions, columns: number): EstimatorOptions {
  const { returns, shape, monotone, maxSlope, terms, ...others } = options;
  if (!terms) return options;
  if (returns) return { ...options, terms: undefined };
  const rest = { ...others, terms };
  const isJoint = (name: string): boolean => typeof terms === "object" && !(name in terms);
  const joint = [...Array(columns).keys()].filter((k) => isJoint(`x${k + 1}`));
  if (joint.length === 0) return rest;
  const named = typeof monotone === "object" && Object.entries(monotone).filter(([name]) => isJoint(name));
  return {
    ...rest,
    ...(shape && { shape }),
    ...(monotone && { monotone: named ? Object.fromEntries(named) : monotone }),
    ...(maxSlope !== undefined && {
      maxSlope: typeof maxSlope === "object" ? joint.map((k) => maxSlope[k]) : maxSlope,
    }),
  };
}

function lossOptions(loss: NonNullable<EstimatorOptions["loss"]>): fc.Arbitrary<EstimatorOptions> {
  if (loss === "huber") return fc.constantFrom(1, 0.125, 4).map((delta) => ({ loss, delta }));
  if (loss !== "quantile" && loss !== "expectile") return fc.constant({ loss });
  return fc.constantFrom(0.5, 0.1, 0.25, 0.75, 0.9).map((tau) => ({ loss, tau }));
}
