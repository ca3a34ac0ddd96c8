import { FittedFunction } from "../estimators/function/fitted-function.js";
import { jointPart } from "../estimators/function/function-data.js";
import { refuseLevels } from "../estimators/function/levels.js";
import { effectOf, referenceOf } from "../estimators/function/linear-terms.js";
import { breakpointsOf, interceptsOf } from "../estimators/function/segments.js";
import type { FitSummary } from "../estimators/result/summary.js";
import { encodingOf, inOwnUnits } from "./table/encode/encoding.js";
import { decodeValue } from "./table/encode/single-value.js";

/** A stretch of one predictor on which a fit is straight. */
export interface Segment {
  /** Where it starts, as the column would show it. */
  readonly from: number | string;
  /** Where it ends. */
  readonly to: number | string;
  /** The prediction at `from`, in the response's own units. */
  readonly start: number;
  /** The prediction at `to`. */
  readonly end: number;
  /** On the scale of the fit: per day of a date, and in the logarithm of a logged column, or in the log odds or log mean. */
  readonly slope: number;
}

/** The plane `intercept` + `slopes`ᵀx, on the scale of the fit. */
export interface Equation {
  /** The plane's value at x = 0. */
  readonly intercept: number;
  /** Its slope in each predictor. */
  readonly slopes: readonly number[];
}

/**
 * The segments of a fit of one predictor over its data, or of an f of one beside terms, which then count as 0. Linear
 * terms are held as in the plot. Any other fit has none, nor has one whose slopes the data does not determine.
 */
export function segmentsOf(whole: FittedFunction & Pick<FitSummary, "undetermined">): Segment[] {
  refuseLevels(whole);
  if (whole.undetermined?.slopes) return [];
  const fitted = whole.terms && whole.names.x.length > 1 ? new FittedFunction(jointPart(whole)) : whole;
  const { names } = fitted;
  if (names.x.length !== 1) return [];
  const terms = referenceOf(fitted);
  const factor = fitted.error === "multiplicative" ? Math.exp(effectOf(fitted, terms)) : 1;
  const points = fitted.terms?.[0].knots ?? breakpointsOf(fitted);
  return points.slice(1).map((right, k) => {
    const ends = [points[k], right];
    const [from, to] = ends.map((value) => decodeValue(value, encodingOf(names, names.x[0])));
    const [start, end] = ends.map((value) => inOwnUnits(names, names.y, fitted.predict([value], terms)));
    return { from, to, start, end, slope: factor * fitted.slopes([(points[k] + right) / 2])[0] };
  });
}

/**
 * The planes whose maximum is f, or whose minimum if it is concave. All terms come on top, so there are none if the data
 * leaves a term undetermined: the intercepts are then arbitrary too.
 */
export function equationsOf(fitted: FittedFunction & Pick<FitSummary, "undetermined">): Equation[] {
  refuseLevels(fitted);
  if (fitted.undetermined) return [];
  return interceptsOf(fitted).map((intercept, k) => ({ intercept, slopes: fitted.planes[k].slopes }));
}
