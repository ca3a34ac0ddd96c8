// Changes to a case whose effect on the least loss is known.
import fc from "fast-check";
import type { EstimatorOptions } from "../../estimators/options.js";
import { dot } from "../../numeric/vectors.js";
import { eighths, vectors } from "./data-sets.js";
import { isTerm, regressionOf } from "./regression.js";
import type { EstimatorCase } from "./trial.js";

/** A changed case, whose least loss is `lossFactor` times the original's. */
export interface Image extends EstimatorCase {
  readonly lossFactor: number;
}

/** Powers of two, so that the image is exact. */
const units = fc.constantFrom(2, 1 / 4, 2 ** 20, 2 ** -20);

export function rowOrders({ data, options }: EstimatorCase): fc.Arbitrary<Image> {
  const { weights, exposure, linear, by } = regressionOf(data, options);
  const rows = data.y.map((_, i) => i);
  return fc.shuffledSubarray(rows, { minLength: rows.length }).map((order) => {
    const reorder = <T>(values: readonly T[]): T[] => order.map((i) => values[i]);
    return {
      data: { x: reorder(data.x), y: reorder(data.y) },
      options: {
        ...options,
        ...(options.weights && { weights: reorder(weights) }),
        ...(options.exposure && { exposure: reorder(exposure) }),
        ...(options.linear && { linear: reorder(linear) }),
        ...(by && { by: reorder(by) }),
      },
      lossFactor: 1,
    };
  });
}

/**
 * x ↦ D·L·U·(x + shift), with unit triangular L and U. Limits on slopes and terms belong to the axes, so they allow only D, and
 * constant returns allow no shift.
 */
export function affineMapsOfX({ data, options }: EstimatorCase): fc.Arbitrary<Image> {
  const columns = data.x[0].length;
  const mixing = vectors(vectors(eighths(limitsSlopes(options) || options.terms ? 0 : 1), columns), columns);
  const signs = vectors(options.monotone || options.terms ? fc.constant(1) : fc.constantFrom(1, -1), columns);
  return fc
    .tuple(mixing, vectors(eighths(options.returns === "constant" ? 0 : 100), columns), vectors(units, columns), signs)
    .map(([mix, shift, unit, sign]) => {
      const shear = (point: number[], side: number): number[] =>
        point.map((value, k) => point.reduce((sum, v, j) => (side * (j - k) > 0 ? sum + mix[k][j] * v : sum), value));
      const x = data.x.map((point) => {
        const shifted = point.map((value, k) => value + shift[k]);
        return shear(shear(shifted, 1), -1).map((value, k) => value * unit[k] * sign[k]);
      });
      const slopeFactors = unit.map((size) => 1 / size);
      return { data: { x, y: data.y }, options: scaleSlopes({ data, options }, slopeFactors), lossFactor: 1 };
    });
}

/** y ↦ y + a + bᵀx + cᵀz, with b = 0 where slopes are limited or a term is monotone, and a = 0 under constant returns. */
export function affineAdditionsToY({ data, options }: EstimatorCase): fc.Arbitrary<Image> {
  const { linear, terms, by } = regressionOf(data, options);
  // Each level gets its own multiple of a + bᵀx, while c is shared.
  const multiple = (row: number): number => 1 + (by ? by.indexOf(by[row]) % 3 : 0);
  const isLimited = (k: number): boolean =>
    (terms.find(({ column }) => column === k)?.direction ?? Number(limitsSlopes(options))) !== 0;
  const slopes = fc.tuple(...data.x[0].map((_, k) => eighths(isLimited(k) ? 0 : 2)));
  return fc
    .tuple(eighths(options.returns === "constant" ? 0 : 1000), slopes, vectors(eighths(2), linear[0].length))
    .map(([a, b, c]) => ({
      data: {
        x: data.x,
        y: data.y.map((value, i) => value + multiple(i) * a + multiple(i) * dot(b, data.x[i]) + dot(c, linear[i])),
      },
      options,
      lossFactor: 1,
    }));
}

/** y ↦ unit·y, along with the options that are in the units of y. */
export function scalingsOfY({ data, options }: EstimatorCase): fc.Arbitrary<Image> {
  const { loss = "lad", delta } = options;
  return units.map((unit) => ({
    data: { x: data.x, y: data.y.map((value) => value * unit) },
    options: {
      ...scaleSlopes(
        { data, options },
        data.x[0].map(() => unit),
      ),
      ...(delta !== undefined && { delta: delta * unit }),
    },
    lossFactor: loss === "lad" || loss === "quantile" ? unit : unit * unit,
  }));
}

/** A count's deviance scales with it, and its log mean only shifts. */
export function scalingsOfCounts({ data, options }: EstimatorCase): fc.Arbitrary<Image> {
  const scaled = (unit: number): Image => ({
    data: { x: data.x, y: data.y.map((y) => y * unit) },
    options,
    lossFactor: unit,
  });
  return fc.constantFrom(2, 1 / 4, 2 ** 10, 2 ** -10).map(scaled);
}

function limitsSlopes({ monotone, maxSlope }: EstimatorOptions): boolean {
  return monotone !== undefined || maxSlope !== undefined;
}

function scaleSlopes({ data, options }: EstimatorCase, factors: readonly number[]): EstimatorOptions {
  const { maxSlope } = options;
  if (maxSlope === undefined || maxSlope === "auto") return options;
  const problem = regressionOf(data, options);
  const ofF = factors.filter((_, k) => !isTerm(problem, k));
  return { ...options, maxSlope: ofF.map((f, k) => f * (typeof maxSlope === "number" ? maxSlope : maxSlope[k])) };
}
