import * as t from "io-ts";
import { finite, finiteOr, numbers, oneOf, strings } from "../../schema/codecs.js";
import { mapFields, optional, pick, record } from "../../schema/record.js";
import { FIT_ACCURACY } from "./accuracy.js";
import { EFFICIENCY } from "./efficiency.js";
import { INTERVAL } from "./band.js";
import { METHOD } from "../options.js";
import { LOSS_OPTIONS, LOSS_PARAMETERS } from "../problem/loss.js";
import { DIRECTION, SHAPE_OPTIONS } from "../problem/shape.js";

const EXACT_STATUS = oneOf("optimal", "limit", "failure");
const FIT_STATUS = oneOf(...EXACT_STATUS.choices, "approximate");

/**
 * How an exact fit ends. It is "optimal" if `gap` is within the gap that was asked for, "limit" after a time limit or
 * an abort, and "failure" if round-off kept the gap open.
 */
export type ExactStatus = t.TypeOf<typeof EXACT_STATUS>;
/** "approximate" is the normal end of a fit that has no proof of least loss. Only `ApproximateOptions` lead to it. */
export type FitStatus = t.TypeOf<typeof FIT_STATUS>;

/** The affine fit, the exact fit with slopes boxed around the trend or without that box, and averaged few-plane fits. */
export const PART_KIND = oneOf("affine", "boxed", "unbounded", "planes");
/** Planes that were fitted to relative errors, or that are the tangents of a quadratic. */
export const PART_VARIANT = oneOf("relative", "quadratic");
export type PartVariant = t.TypeOf<typeof PART_VARIANT>;

/** What a saved fit and `--json` hold beside the function. */
export const SUMMARY = record({
  /** How the fit ended. The function has its shape in every case. */
  status: FIT_STATUS,
  /** The weighted mean loss of the returned function, in the data's units. */
  objective: finite,
  /** No function of the same shape has a lower loss. */
  bound: finiteOr(-Infinity),
  /** objective − bound, relative to the loss. Gross outliers count as moderate ones in that loss. */
  gap: finiteOr(Infinity),
  /**
   * The loss of the best single plane, under the same limits on slopes and with the same linear terms. It is found by
   * descent, to about three digits.
   */
  affineLoss: optional(finiteOr(Infinity)),
  /** Present if the opposite curvature fits clearly better: a loss that a function of that shape reaches. */
  otherShapeLoss: optional(finite),
  /** The errors on the fitted rows, which are smaller than those on new rows. */
  accuracy: optional(FIT_ACCURACY),
  /** Present if the data does not determine some coefficients. `coefficients` keeps their arbitrary values. */
  undetermined: optional(
    record({
      /** The names of those linear terms. */
      terms: strings,
      /** Whether the terms are functions of x, so that the slopes of f are arbitrary too. */
      slopes: t.boolean,
    }),
  ),
  /** The number of rows in the data. */
  rows: finite,
  /** The loss that was minimized. */
  loss: LOSS_OPTIONS.props.loss,
  ...mapFields(LOSS_PARAMETERS, () => optional(finite)),
  /** "constant" if every plane passes through the origin. */
  returns: optional(SHAPE_OPTIONS.props.returns),
  /** The direction of each monotone column. */
  monotone: optional(t.readonly(t.record(t.string, DIRECTION), "a direction by column")),
  /** The bound on each column's slope, as given or as chosen; null where there is none. */
  maxSlope: optional(t.readonlyArray(t.union([finite, t.null], finite.name), numbers.name)),
  /** Under `tune`: the kinds of fit that were averaged, with shares that sum to 1. */
  blend: optional(
    t.readonlyArray(
      record({
        /**
         * "affine" is the best single plane, and "planes" a mean of fits with few planes. "unbounded" is the exact fit,
         * and "boxed" the exact fit with its slopes held near the affine fit's.
         */
        kind: PART_KIND,
        /** For planes that were fitted to relative errors, or that are the tangents of a quadratic. */
        variant: optional(PART_VARIANT),
        /** Its weight in the average. */
        share: finite,
      }),
      "an array of parts",
    ),
  ),
  /** Under `planes`: the most planes allowed, as given or as chosen. */
  maxPlanes: optional(finite),
  /** The cross-validated loss of a search. The choice was made on the same folds, so it is a little optimistic. */
  heldOut: optional(
    record({
      /** The mean loss of the chosen fit on held-out rows. */
      loss: finiteOr(Infinity),
      /** The same for the best single plane. */
      affineLoss: finiteOr(Infinity),
    }),
  ),
  /** Under the option `efficiency`: the frontier's parameters and each row's score. */
  efficiency: optional(EFFICIENCY),
  /** Under the option `interval`: the numbers from which `band` is computed. */
  interval: optional(INTERVAL),
  /** The method that solved the fit. */
  method: oneOf(...METHOD.choices, "knots"),
  /** The name of its solver. */
  backend: t.string,
  /** The number of rounds of column generation. */
  rounds: finite,
  /** How long the fit took. */
  seconds: finite,
  /** Reasons to doubt the fit, each with advice. */
  warnings: strings,
});

/** How a fit was asked for and how it ended, as plain data. */
export interface FitSummary<Status extends FitStatus = ExactStatus> extends t.TypeOf<typeof SUMMARY> {
  /** How the fit ended. The function has its shape in every case. */
  readonly status: Status;
}

/** The fields of a summary that tell what a search chose. */
export type SearchChoice = Pick<FitSummary, "blend" | "maxPlanes" | "heldOut">;

/** Whether `bound` and `gap` tell anything. A fit that was not compared with an exact one has only the bound 0. */
export function hasBound({
  status,
  bound,
  blend,
  error,
}: FitSummary<FitStatus> & { readonly error?: string }): boolean {
  return Number.isFinite(bound) && !blend && error !== "multiplicative" && (status !== "approximate" || bound > 0);
}

export function summaryOf<Status extends FitStatus>(fit: FitSummary<Status>): FitSummary<Status> {
  return pick(fit, SUMMARY.fields);
}
