import type { Clock } from "../../../numeric/clock.js";
import { fromRows } from "../../../numeric/dense.js";
import { dot } from "../../../numeric/vectors.js";
import { runMethod } from "../../methods/run-method.js";
import type { FitOptions } from "../../options.js";
import { evaluateOn, type MaxAffine } from "../../problem/max-affine.js";
import { lossFor, type Sample } from "../../problem/sample.js";
import type { Shape } from "../../problem/shape.js";
import { Standardized } from "../../problem/standard/standardize.js";
import type { FoldFit } from "./folds.js";

export interface SlopeLimits {
  /** Replaces the sample's own, with bounds at least as tight. */
  readonly shape: Shape;
  /** A plane within those bounds. Where the rows leave slopes open, they stay nearest to its own. */
  readonly trend: Float64Array;
}

export interface RoughJob extends SlopeLimits {
  readonly training: Sample;
  readonly validation?: Sample;
  readonly solver: Pick<FitOptions, "method" | "backend" | "algorithm" | "gap">;
}

export function solverOf({ method, backend, algorithm }: FitOptions, gap: number): RoughJob["solver"] {
  return { method, backend, algorithm, gap };
}

/** The exact estimator at a loose gap, without the final check of its status. Returns nothing if it was stopped. */
export async function fitRoughly(job: RoughJob, clock: Clock): Promise<FoldFit | undefined> {
  const { training, validation, shape, trend, solver } = job;
  const { x, linear, weights } = training;
  const plane = { planes: { width: trend.length, values: trend }, coefficients: new Float64Array(linear.width) };
  const y = evaluateOn(plane, training).residuals;
  const [lower, upper] = [shape.lower, shape.upper].map((side) => side.map((end, k) => end - trend[k + 1]));
  const standardized = new Standardized({ x, linear, y, weights }, lossFor(training), {
    ...shape,
    lower,
    upper,
  });
  const { solution } = await runMethod(standardized, solver, clock, { isRough: true });
  if (clock.expired) return undefined;

  const { center, planes, coefficients } = standardized.restoreFunction(solution);
  const withTrend = planes.map(({ value, slopes }) =>
    [value - dot(slopes, center), ...slopes].map((entry, k) => entry + trend[k]),
  );
  const fitted: MaxAffine = { planes: fromRows(withTrend), coefficients: Float64Array.from(coefficients) };
  return { fitted, residuals: validation ? evaluateOn(fitted, validation).residuals : new Float64Array() };
}
