// The types of options and fits as users see them. A program may list every `LossName` and every `TermShape`, so these
// types admit other names only on request. Each narrows the library's own type of the same name, which admits all.
import type * as Fitted from "./function/fitted-function.js";
import type * as Plain from "./function/function-data.js";
import type * as Terms from "./function/terms.js";
import type * as Options from "./options.js";
import type { Level } from "./problem/levels.js";
import type { LossName } from "./problem/loss.js";
import type { TermShape } from "./problem/term-shape.js";
import type * as Summarized from "./result/summarized-fit.js";
import type * as Summary from "./result/summary.js";
import type { ExactStatus, FitStatus } from "./result/summary.js";

/**
 * The losses beyond {@link LossName}, and the term beyond {@link TermShape}. The types of options and fits admit them
 * only if they are given this type, as in `FitOptions<Extended>` or `Fit<FitStatus, Extended>`. A call of `fit` needs
 * no annotation.
 */
export type Extended = "logistic" | "poisson" | "smooth";

/** What is estimated: the loss, the shape and the extra columns. */
export interface EstimatorOptions<Extra extends Extended = never> extends Options.EstimatorOptions {
  /**
   * Default "lad". A quantile or an expectile needs `tau`, and Huber's loss needs `delta`. "logistic" fits the
   * probability of a response between 0 and 1, and "poisson" the mean of a count.
   */
  readonly loss?: LossName | Exclude<Extra, "smooth">;
  /**
   * Columns of x that each enter as a function of their own, y = f(the other columns) + Σ h_k(x_k), with a shape by
   * column name or one for all. Where every column is a term, f is a constant. Under `tune` a term may be "smooth",
   * with no shape.
   */
  readonly terms?: FittedTerm<Extra>["shape"] | Readonly<Record<string, FittedTerm<Extra>["shape"]>>;
}

/**
 * What is estimated, and how.
 *
 * A fit that is stopped by `timeLimit` or `signal` still has its shape, and reports its true gap. It takes up to 0.6 s
 * and 4% of the limit more to choose and check its planes, and keeps fewer if it must. On more than 10,000 rows it
 * stops a little early to leave time for that.
 *
 * A large fit uses up to 16 `threads`. A small one starts none, and no thread keeps the process alive.
 */
export interface FitOptions<Extra extends Extended = never>
  extends EstimatorOptions<Extra>, Omit<Options.FitOptions, keyof EstimatorOptions> {}

/** All options of `fit`, with those under which the status may be "approximate". */
export interface ApproximateOptions<Extra extends Extended = never>
  extends FitOptions<Extra>, Omit<Options.ApproximateOptions, keyof FitOptions> {}

/** Options that ask for the exact estimator and nothing else. */
export type ExactOptions<Extra extends Extended = never> = FitOptions<Extra> & {
  readonly [Name in Exclude<keyof ApproximateOptions, keyof FitOptions>]?: undefined;
};

/**
 * A piecewise linear function of one column. Beyond its knots, a convex or concave term goes straight on, and any other
 * stays level.
 */
export interface FittedTerm<Extra extends Extended = never> extends Terms.FittedTerm {
  /** The shape that it was fitted with. */
  readonly shape: TermShape | Extract<Extra, "smooth">;
}

/** A fitted function as plain data. */
export interface FunctionData<Extra extends Extended = never> extends Plain.FunctionData {
  /** The columns of x that have a function of their own, which is added. The planes are level in those. */
  readonly terms?: readonly FittedTerm<Extra>[];
}

/**
 * A fitted function: the maximum of some planes, or their minimum if it is concave, plus any terms. This is equation
 * (2) of Lim and Luo. Under a multiplicative error, the exponential of the linear terms multiplies it.
 *
 * Its methods work on the numbers that were fitted. For a table those are logarithms, days since 1970, and a 0 or 1 for
 * each level of a category; {@link "hullfit/io"!predictTable | predictTable} takes the table's own values.
 */
export interface FittedFunction<Extra extends Extended = never> extends Fitted.FittedFunction {
  /** The columns of x that have a function of their own, which is added. The planes are level in those. */
  readonly terms?: readonly FittedTerm<Extra>[];
  level(level: Level): FittedFunction<Extra>;
}

/** How a fit was asked for and how it ended, as plain data. */
export interface FitSummary<
  Status extends FitStatus = ExactStatus,
  Extra extends Extended = never,
> extends Summary.FitSummary<Status> {
  /** The loss that was minimized. */
  readonly loss: LossName | Exclude<Extra, "smooth">;
}

/** A fitted function with its summary: all that a saved fit holds. */
export interface SummarizedFit<
  Status extends FitStatus = ExactStatus,
  Extra extends Extended = never,
> extends Summarized.SummarizedFit<Status> {
  /** The loss that was minimized. */
  readonly loss: LossName | Exclude<Extra, "smooth">;
  /** The columns of x that have a function of their own, which is added. The planes are level in those. */
  readonly terms?: readonly FittedTerm<Extra>[];
  level(level: Level): SummarizedFit<Status, Extra>;
}

/**
 * The result of {@link fit}: a function with its summary, and the values at the rows that it was fitted to.
 *
 * `Status` is {@link ExactStatus} by default, and {@link FitStatus} for a fit with {@link ApproximateOptions}. `Extra`
 * is {@link Extended} for a fit whose options have one of those names.
 *
 * @interface
 */
export type Fit<Status extends FitStatus = ExactStatus, Extra extends Extended = never> = SummarizedFit<Status, Extra> &
  Summarized.FitDetails;
