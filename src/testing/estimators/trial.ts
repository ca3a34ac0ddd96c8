import type { EstimatorOptions } from "../../estimators/options.js";
import type { Level } from "../../estimators/problem/levels.js";
import type { Certificate } from "../../estimators/proof/certificate.js";
import type * as Public from "../../estimators/published.js";
import type { DataSet } from "./data-sets.js";
import { lossOfFitted, type ReferenceProblem, regressionOf, scalesOf } from "./regression.js";

/** What the invariants read from an estimator's result. A `Fit` has all of it. */
export interface Estimate {
  /** The weighted mean loss. */
  readonly objective: number;
  /** The fitted value of each row. */
  readonly fitted: ArrayLike<number>;
  /** The fitted function, at a point with the values of any linear terms. */
  predict(point: readonly number[], linear: readonly number[]): number;
  /** The log odds or the logarithm of the mean there. It is needed only for the logistic and Poisson losses. */
  predictLink?(point: readonly number[], linear: readonly number[]): number;
  /** The function of one level. It is needed only with the feature "by". */
  level?(level: Level): Pick<Estimate, "predict" | "predictLink">;
  /** A lower bound on the loss. It is needed only under the setting `certified`. */
  readonly bound?: number;
  /** The dual point that proves it. */
  readonly certificate?: Certificate;
}

/** A function like `fit`. */
export type Estimator<Extra extends Public.Extended = never> = (
  data: DataSet,
  options: Public.EstimatorOptions<Extra>,
) => Estimate | Promise<Estimate>;

export interface EstimatorCase {
  readonly data: DataSet;
  readonly options: EstimatorOptions;
}

/** One case, fitted, with the errors that an invariant forgives in the data's units. */
export interface Trial extends EstimatorCase {
  readonly estimator: Estimator<Public.Extended>;
  readonly problem: ReferenceProblem;
  readonly estimate: Estimate;
  /** Recomputed from the fitted values. */
  readonly loss: number;
  readonly tolerance: number;
  readonly lossAllowance: number;
  readonly valueAllowance: number;
}

export async function runTrial(
  estimator: Estimator<Public.Extended>,
  { data, options }: EstimatorCase,
  tolerance: number,
): Promise<Trial> {
  const problem = regressionOf(data, options);
  const estimate = await estimator(data, options);
  const loss = lossOfFitted(problem, estimate.fitted);
  const scales = scalesOf(problem);
  const lossAllowance = tolerance * Math.max(scales.loss, loss);
  const valueAllowance = tolerance * scales.spread;
  return { data, options, estimator, problem, estimate, loss, tolerance, lossAllowance, valueAllowance };
}

/** The loss that an estimator reaches, recomputed from its fitted values. */
export async function lossReached(
  estimator: Estimator<Public.Extended>,
  data: DataSet,
  options: EstimatorOptions,
): Promise<number> {
  return lossOfFitted(regressionOf(data, options), (await estimator(data, options)).fitted);
}
