import * as t from "io-ts";
import { InputError } from "../../errors.js";
import { finite, numbers } from "../../schema/codecs.js";
import { optional, record } from "../../schema/record.js";
import { LINK } from "../problem/link.js";
import { ERROR } from "../problem/loss.js";
import { COLUMN_NAMES } from "../problem/observations.js";
import { SHAPE_OPTIONS } from "../problem/shape.js";
import { jointColumns } from "../problem/term-shape.js";
import { FITTED_TERM } from "./terms.js";

const PLANE = record(
  {
    /** The plane's height at the function's `center`. */
    value: finite,
    /** Its slope in each column of x. */
    slopes: numbers,
  },
  "a plane",
);

export const FUNCTION_DATA = record({
  /** The names of the columns, and how those of a table were read. */
  names: COLUMN_NAMES,
  /** A convex function is the maximum of its planes, and a concave one their minimum. */
  shape: SHAPE_OPTIONS.props.shape,
  /** If "multiplicative", the linear terms are a factor exp(coefficientsᵀz), and the loss is that of ln y. */
  error: optional(ERROR),
  /**
   * Under the logistic loss "logit", and under the Poisson loss "log". The planes, terms and coefficients then add up
   * to the log odds or the logarithm of the mean, and the shape holds for that.
   */
  link: optional(LINK),
  /** The point from which the planes measure x. */
  center: numbers,
  /** The coefficient of each linear term. */
  coefficients: numbers,
  /**
   * If present, the linear terms are counted from these values, so that the fit is f(x) · exp(λᵀ(z − origin)). Only a
   * multiplicative error has one. It is the least value of each term whose range lacks 0, such as a year, and is set if
   * slopes are bounded or if counting from 0 would change f by a factor above 1,000.
   */
  origin: optional(numbers),
  /**
   * The value at which plots and the optimum hold each linear term. It is 0, or the term's mean if 0 is outside its
   * range. For a term that the data does not determine, it is the value in one row.
   */
  reference: optional(numbers),
  /** The planes, each of which is `value + slopes · (x − center)`. */
  planes: t.readonlyArray(PLANE, "an array of planes"),
  /** The columns of x that have a function of their own, which is added. The planes are level in those. */
  terms: optional(t.readonlyArray(FITTED_TERM, "an array of terms")),
  /**
   * Points with the same convex hull as the data's x. In the columns of terms they have only the same ranges. They are
   * rows of the data, which matters if you share a saved fit.
   */
  support: t.readonlyArray(numbers, "an array of points"),
});

/** The affine function `value + slopesᵀ(x − center)`. Anchoring at the data's center avoids cancellation. */
export interface Plane extends t.TypeOf<typeof PLANE> {}

/** A fitted function as plain data. */
export interface FunctionData extends t.TypeOf<typeof FUNCTION_DATA> {}

export function checkPoint(point: ArrayLike<number>, names: readonly string[], what: string): void {
  if (point?.length !== names.length) {
    throw new InputError(`${what} must be an array of ${names.length} (${names.join(", ")}), not ${point?.length}`);
  }
  for (let k = 0; k < names.length; k++) {
    if (!Number.isFinite(point[k])) throw new InputError(`${names[k]} in ${what} is ${point[k]}, not a finite number`);
  }
}

/** A function without its terms and their columns: f, with any linear terms. With no columns left it is a constant. */
export function jointPart(whole: FunctionData): FunctionData {
  const { names, shape, error, link, center, coefficients, origin, reference, planes, terms } = whole;
  if (!terms) return whole;
  const joint = jointColumns(names.x, terms);
  const project = <T>(values: readonly T[]): T[] => joint.map((k) => values[k]);
  let support: FunctionData["support"] | undefined;
  return {
    names: { ...names, x: project(names.x) },
    shape,
    error,
    link,
    center: project(center),
    coefficients,
    origin,
    reference,
    planes: planes.map(({ value, slopes }) => ({ value, slopes: project(slopes) })),
    get support() {
      return (support ??= whole.support.map(project));
    },
  };
}
