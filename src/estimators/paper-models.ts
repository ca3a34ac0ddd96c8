import { InputError } from "../errors.js";
import { rescale, total } from "../numeric/vectors.js";
import { option } from "../schema/mentions.js";
import { type DualModel, type PrimalModel, stateDual, statePrimal } from "./methods/full/formulations.js";
import { requireRoomForPairs } from "./methods/full/pair-limit.js";
import { type EstimatorOptions, readFitOptions } from "./options.js";
import { describeLoss, linkOf } from "./problem/loss.js";
import { type Data, readObservations } from "./problem/observations.js";
import type { Regression } from "./problem/regression.js";
import { describeShape } from "./problem/shape.js";

/** The primal (3), in the data's own units, to extend and solve. Its optimum is the mean loss. Options change the estimator. */
export function primalModel(data: Data, options: EstimatorOptions = {}): PrimalModel {
  const regression = asGiven(data, options);
  rescale(regression.weights, 1 / total(regression.weights));
  return statePrimal(regression);
}

/** The dual (4), with its blocks annotated. As in the paper, its optimum is the total loss: n times that of (3). */
export function dualModel(data: Data, options: EstimatorOptions = {}): DualModel {
  return stateDual(asGiven(data, options));
}

/** The least-squares QP (5). Its optimum is the mean squared residual. */
export function leastSquaresModel(
  data: Data,
  options: Omit<EstimatorOptions, "loss" | "tau" | "delta"> = {},
): PrimalModel {
  return primalModel(data, { ...options, loss: "ls" });
}

/** Every row is its own point, so that the variables are numbered as the data is. */
function asGiven(data: Data, given: EstimatorOptions): Regression {
  const options = readFitOptions(given);
  const { efficiency, frontier, interval, tune, planes, terms, error } = options;
  const asked = {
    efficiency,
    frontier,
    interval,
    tune,
    planes,
    terms,
    "a multiplicative error": error === "multiplicative",
    [`the ${options.loss} loss`]: linkOf(options),
    exposure: options.exposure,
    by: options.by,
  };
  const extra = Object.entries(asked).find(([, isAsked]) => isAsked)?.[0];
  if (extra) throw new InputError(`${extra} is an option of fit alone; a model cannot state it`);
  if (options.maxSlope === "auto")
    throw new InputError(`only fit takes ${option("maxSlope", "auto")}; a model needs numbers`);
  const { names, x, y, weights, linear } = readObservations(data, options);
  const weightless = weights.indexOf(0);
  if (weightless >= 0) throw new InputError(`row ${weightless + 1} has weight 0; leave it out of the model`);
  requireRoomForPairs(y.length, x.width);
  const site = Int32Array.from(y, (_, i) => i);
  const shape = describeShape(options, names.x);
  return { sites: x, siteCount: y.length, site, y, weights, linear, terms: [], loss: describeLoss(options), shape };
}
