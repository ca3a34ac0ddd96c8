import type { Clock } from "../../numeric/clock.js";
import { pick } from "../../schema/record.js";
import type { FunctionData } from "../function/function-data.js";
import { anchorsOf } from "../function/linear-terms.js";
import { withSupport } from "../function/with-support.js";
import type { ApproximateOptions, FitOptions } from "../options.js";
import { FAMILIES } from "../problem/link.js";
import { DEFAULT_LOSS, linkOf, LOSS_PARAMETERS } from "../problem/loss.js";
import type { MaxAffine } from "../problem/max-affine.js";
import type { Observations } from "../problem/observations.js";
import { describeShape, directionsByColumn } from "../problem/shape.js";
import type { Standardized } from "../problem/standard/standardize.js";
import type { Certificate } from "../proof/certificate.js";
import { accuracyOfFit } from "./deviance-accuracy.js";
import { evaluateInTime } from "./evaluate.js";
import { type Fit, SummarizedFit } from "./summarized-fit.js";
import type { FitStatus, FitSummary } from "./summary.js";

/** What a fit was asked to do. */
export interface FitRequest {
  readonly data: Observations;
  readonly options: FitOptions;
  readonly clock: Clock;
  /** Whether only the fitted values will be read, so that work on a bound can be spared. */
  readonly onlyPredicts?: boolean;
}

export type ApproximateRequest = FitRequest & { readonly options: ApproximateOptions };

/** A function in the data's units, with its value and residual at each row of the data. */
export interface Evaluated {
  readonly functionData: FunctionData;
  /** The function before any link and offset. Without those it is `fitted`. */
  readonly heights: number[];
  readonly fitted: number[];
  readonly residuals: number[];
}

type Estimator = Pick<FitSummary, "loss" | keyof typeof LOSS_PARAMETERS | "returns" | "monotone" | "maxSlope">;

/** How a fit ended: the fields of its summary that do not follow from the request, and the evidence for its bound. */
interface Outcome<Status extends FitStatus> extends Omit<FitSummary<Status>, keyof Estimator | "rows" | "seconds"> {
  readonly certificate: Certificate;
}

/**
 * Takes a function back to the data's units, and evaluates it on the data as given. Once the clock has expired, this may
 * drop planes. `hullRows` are rows of the data with the same convex hull as all that were fitted. `order` lists
 * all rows, neighbours together.
 */
export function restoreAndEvaluate(
  { data, options, clock }: FitRequest,
  standardized: Standardized,
  found: MaxAffine,
  hullRows = standardized.rows,
  order?: Int32Array,
): Promise<Evaluated> {
  return clock.time("check", async () => {
    const restored = { names: data.names, shape: options.shape ?? "convex", ...standardized.restoreFunction(found) };
    const { planes, fitted } = await evaluateInTime(restored, data, clock, order);
    const link = linkOf(options);
    const whole = withSupport({ ...restored, planes, ...(link && { link }) }, data.x, hullRows, clock);
    return withResiduals(data, whole, fitted);
  });
}

export function withResiduals({ y, offset }: Observations, functionData: FunctionData, heights: number[]): Evaluated {
  const { link } = functionData;
  const fitted = link ? heights.map((height, row) => FAMILIES[link].mean(height + (offset?.[row] ?? 0))) : heights;
  return { functionData, heights, fitted, residuals: fitted.map((value, row) => y[row] - value) };
}

/** The result of `fit`, however its function was found. */
export function assembleFit<Status extends FitStatus>(
  { data, options, clock }: FitRequest,
  { functionData, fitted, residuals }: Evaluated,
  { certificate, ...outcome }: Outcome<Status>,
): Fit<Status> {
  const summary = { ...outcome, rows: data.y.length, ...describeEstimator(data, options), seconds: clock.seconds };
  const accuracy = accuracyOfFit(functionData, data, fitted, outcome.objective);
  const reference = data.linear.width > 0 ? anchorsOf(data).mean : undefined;
  const details = { accuracy, reference, fitted, residuals, certificate, phases: clock.phases };
  return Object.assign(new SummarizedFit<Status>(functionData, summary), details);
}

export function describeEstimator({ names }: Observations, options: FitOptions): Estimator {
  const { loss = DEFAULT_LOSS, returns, monotone, maxSlope, terms } = options;
  const bounds = describeShape({ maxSlope, terms }, names.x).upper;
  return {
    loss,
    ...pick(options, LOSS_PARAMETERS),
    ...(returns === "constant" && { returns }),
    ...(monotone && { monotone: Object.fromEntries(directionsByColumn(options, names.x)) }),
    ...(maxSlope !== undefined && { maxSlope: Array.from(bounds, (bound) => (bound < Infinity ? bound : null)) }),
  };
}
