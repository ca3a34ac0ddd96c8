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

/** How an exact fit ends: "optimal" only if `gap` is within the gap asked for; "limit" after a time limit or an abort. */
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
  status: FIT_STATUS,
  /** The weighted mean loss of the returned function, in the data's units. */
  objective: finite,
  /** No function of the same shape has a lower loss. */
  bound: finiteOr(-Infinity),
  /** objective − bound, relative to the loss. Gross outliers count as moderate ones in that loss. */
  gap: finiteOr(Infinity),
  /** The loss of the best single plane, under the same limits on slopes and with the same linear terms. */
  affineLoss: optional(finiteOr(Infinity)),
  /** Present if the opposite curvature fits clearly better: a loss that a function of that shape reaches. */
  otherShapeLoss: optional(finite),
  /** On the fitted rows. */
  accuracy: optional(FIT_ACCURACY),
  /** The linear `terms` whose coefficients are arbitrary, and whether the `slopes` of f are so too. */
  undetermined: optional(record({ terms: strings, slopes: t.boolean })),
  rows: finite,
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
    t.readonlyArray(record({ kind: PART_KIND, variant: optional(PART_VARIANT), share: finite }), "an array of parts"),
  ),
  /** Under `planes`: the most planes allowed, as given or as chosen. */
  maxPlanes: optional(finite),
  /** The mean loss of the choice on held-out rows, and that of the affine fit on the same folds. */
  heldOut: optional(record({ loss: finiteOr(Infinity), affineLoss: finiteOr(Infinity) })),
  efficiency: optional(EFFICIENCY),
  interval: optional(INTERVAL),
  method: oneOf(...METHOD.choices, "knots"),
  backend: t.string,
  rounds: finite,
  seconds: finite,
  warnings: strings,
});

/** How a fit was asked for and how it ended, as plain data. */
export interface FitSummary<Status extends FitStatus = ExactStatus> extends t.TypeOf<typeof SUMMARY> {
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
