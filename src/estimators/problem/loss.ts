import * as t from "io-ts";
import { InputError } from "../../errors.js";
import { fraction, keyOf, oneOf, positive } from "../../schema/codecs.js";
import { option } from "../../schema/mentions.js";
import { mapFields } from "../../schema/record.js";
import { devianceOf } from "./deviance.js";
import type { Link } from "./link.js";
import type { Observations } from "./observations.js";
import { Loss, type LossPiece } from "./pieces.js";

/** The numbers that complete a loss. Each is an option, a flag and a field of the summary. */
export const LOSS_PARAMETERS = {
  /** The level of a quantile or an expectile, between 0 and 1. */
  tau: { values: fraction, help: "the level of a quantile or expectile, between 0 and 1" },
  /** The size of residual at which Huber's loss turns linear, in the units of y. */
  delta: { values: positive, help: "where Huber's loss turns linear, in the units of y" },
};

type ParameterName = keyof typeof LOSS_PARAMETERS;

interface LossDescription {
  /** Completes "mean …". */
  readonly title: string;
  readonly parameter?: ParameterName;
  /** Present for a deviance. Its pieces then tell only that its masters are least squares. */
  readonly link?: Link;
  /** The loss by its convex conjugate, which is what the dual needs. The ranges of its pieces meet only at zero. */
  pieces(parameter: number): LossPiece[];
}

const piece = (lower: number, upper: number, curvature: number): LossPiece => ({ lower, upper, curvature });
const squares = (): LossPiece[] => [piece(-Infinity, Infinity, 1 / 2)];
const describe = (description: LossDescription): LossDescription => description;

/** Every loss. Its name in options, flags, types and saved fits follows from its entry here. */
export const LOSSES = {
  lad: describe({ title: "absolute error", pieces: () => [piece(-1, 1, 0)] }),
  ls: describe({ title: "squared error", pieces: squares }),
  quantile: describe({ title: "quantile loss", parameter: "tau", pieces: (tau) => [piece(tau - 1, tau, 0)] }),
  expectile: describe({
    title: "expectile loss",
    parameter: "tau",
    pieces: (tau) => [piece(0, Infinity, 1 / (2 * tau)), piece(-Infinity, 0, 1 / (2 * (1 - tau)))],
  }),
  huber: describe({ title: "Huber loss", parameter: "delta", pieces: (delta) => [piece(-delta, delta, 1)] }),
  logistic: describe({ title: "binomial deviance", link: "logit", pieces: squares }),
  poisson: describe({ title: "Poisson deviance", link: "log", pieces: squares }),
};

/** The losses of a residual: absolute error ("lad"), squared error ("ls"), and the quantile, expectile and Huber losses. */
export type LossName = Exclude<keyof typeof LOSSES, "logistic" | "poisson">;

export const DEFAULT_LOSS: LossName = "lad";

export const LOSS_OPTIONS = t.partial({
  loss: keyOf(LOSSES),
  ...mapFields(LOSS_PARAMETERS, ({ values }) => values),
});

/** Whether the loss is that of y − f, or of ln y − ln f. */
export const ERROR = oneOf("additive", "multiplicative");

export type LossOptions = t.TypeOf<typeof LOSS_OPTIONS>;

export function describeLoss(options: LossOptions): Loss {
  const description = LOSSES[options.loss ?? DEFAULT_LOSS];
  return new Loss(description.pieces((description.parameter && options[description.parameter]) ?? NaN));
}

export function linkOf({ loss = DEFAULT_LOSS }: LossOptions): Link | undefined {
  return LOSSES[loss].link;
}

/** The loss of some data, and the `y` from which it counts the residuals. Only a deviance replaces the data's own. */
export function lossOfData(
  data: Pick<Observations, "y" | "weights" | "offset">,
  options: LossOptions,
): { y: Float64Array; loss: Loss } {
  const link = linkOf(options);
  return link ? devianceOf(link, data) : { y: data.y, loss: describeLoss(options) };
}

/** Such as "mean quantile loss, tau 0.9". */
export function lossTitle(options: LossOptions & { readonly error?: string }): string {
  const { title, parameter } = LOSSES[options.loss ?? DEFAULT_LOSS];
  return `mean ${title}${options.error === "multiplicative" ? " in the logarithm" : ""}${parameter ? `, ${parameter} ${options[parameter]}` : ""}`;
}

/** Throws if the loss lacks its parameter, or is given that of another. */
export function checkLossParameters(options: LossOptions): void {
  const { loss = DEFAULT_LOSS } = options;
  for (const name of keyOf(LOSS_PARAMETERS).choices) {
    const takers = keyOf(LOSSES).choices.filter((other) => LOSSES[other].parameter === name);
    const [isNeeded, isGiven] = [takers.includes(loss), options[name] !== undefined];
    if (isNeeded && !isGiven) throw new InputError(`the ${loss} loss needs ${option(name)}`);
    if (isGiven && !isNeeded) throw new InputError(`${option(name)} applies only to the ${takers.join(" or ")} loss`);
  }
}
