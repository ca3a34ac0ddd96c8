import * as t from "io-ts";
import { InputError } from "../../errors.js";
import { finite, numbers } from "../../schema/codecs.js";
import { optional, record } from "../../schema/record.js";
import { ERROR } from "../problem/loss.js";
import { COLUMN_NAMES } from "../problem/observations.js";
import { SHAPE_OPTIONS } from "../problem/shape.js";
import { jointColumns } from "../problem/term-shape.js";
import { FITTED_TERM } from "./terms.js";

const PLANE = record({ value: finite, slopes: numbers }, "a plane");

export const FUNCTION_DATA = record({
  names: COLUMN_NAMES,
  shape: SHAPE_OPTIONS.props.shape,
  /** If "multiplicative", the linear terms are a factor exp(coefficientsᵀz), and the loss is that of ln y. */
  error: optional(ERROR),
  center: numbers,
  /** One for each linear term. */
  coefficients: numbers,
  /** If present, the linear terms are counted from these values, not from 0. Only a multiplicative error has one. */
  origin: optional(numbers),
  /** Where each linear term is shown: at 0, at its mean if 0 is outside its range, or if undetermined as in a row. */
  reference: optional(numbers),
  planes: t.readonlyArray(PLANE, "an array of planes"),
  /** The columns of x that have a function of their own, which is added. The planes are level in those. */
  terms: optional(t.readonlyArray(FITTED_TERM, "an array of terms")),
  /** Points with the same convex hull as the data's x. In the columns of terms they have only the same ranges. */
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
  const { names, shape, error, center, coefficients, origin, reference, planes, terms } = whole;
  if (!terms) return whole;
  const joint = jointColumns(names.x, terms);
  const project = <T>(values: readonly T[]): T[] => joint.map((k) => values[k]);
  let support: FunctionData["support"] | undefined;
  return {
    names: { ...names, x: project(names.x) },
    shape,
    error,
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
