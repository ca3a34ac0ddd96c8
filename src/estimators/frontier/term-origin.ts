// Under a multiplicative error, the values from which the linear terms are counted set the scale of f.
import { dot } from "../../numeric/vectors.js";
import type { FunctionData } from "../function/function-data.js";
import { anchorsOf, effectOf } from "../function/linear-terms.js";
import type { FitOptions } from "../options.js";
import type { Observations } from "../problem/observations.js";
import { standardAxes } from "../problem/standard/axes.js";

/** f is stated where the terms are zero, unless that changes it by more than this factor. */
const LARGEST_FACTOR = 1000;

/**
 * The values from which the linear terms are counted while fitting. Centering them keeps λ from rescaling f at every
 * step. With a slope bound they are counted from their least values, where the bound is to hold.
 */
export function termCenter(data: Observations, { maxSlope }: FitOptions): Float64Array {
  return maxSlope === undefined
    ? standardAxes(data.linear, data.y.length).center
    : Float64Array.from(anchorsOf(data).least);
}

/** A function whose terms are counted from `termCenter`, as it is reported. */
export function atOrigin(
  data: Observations,
  options: FitOptions,
  { planes, coefficients }: Pick<FunctionData, "planes" | "coefficients">,
): {
  error: "multiplicative";
  planes: { value: number; slopes: number[] }[];
  coefficients: number[];
  origin?: number[];
} {
  const { least } = anchorsOf(data);
  const isFar = options.maxSlope !== undefined || Math.abs(dot(coefficients, least)) > Math.log(LARGEST_FACTOR);
  const origin = isFar && least.some((value) => value !== 0) ? least : undefined;
  const factor = Math.exp(-effectOf({ coefficients, origin }, termCenter(data, options)));
  return {
    error: "multiplicative",
    planes: planes.map(({ value, slopes }) => ({ value: factor * value, slopes: slopes.map((s) => factor * s) })),
    coefficients: [...coefficients],
    origin,
  };
}
