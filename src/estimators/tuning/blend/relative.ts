// Tuning for a y that spans orders of magnitude, where a few large rows make up most of the loss. These functions take
// a sample, and give weights for relative errors, or candidates that were fitted to ln y and retransformed. See "Skewed
// responses" in docs/internals/tuning.md.
import { dot, total } from "../../../numeric/vectors.js";
import { typicalResidual } from "../../planes/descent.js";
import type { LogLink } from "../../planes/link.js";
import { Loss } from "../../problem/pieces.js";
import { lossOf, type Sample } from "../../problem/sample.js";
import { type CandidateFit, Folds, leastLoss } from "../search/folds.js";
import type { TuningSearch } from "../search/search.js";
import { type PathCandidate, tryGrowthPaths } from "../search/stages.js";
import type { GrowthPath } from "../search/members.js";
import { blend } from "./blend.js";

/** A response counts as skewed if ln y has a standard deviation above this. */
const LEAST_SPREAD = 0.5;
/** Sizes are raised to this quantile of y, so that a y near zero does not dominate the relative errors. */
const SMALL_ROWS = 0.05;
/** The loss is dominated by a few rows if its effective sample size is below this share. Even noise gives a third. */
const FEW_ROWS = 0.1;
/** The logarithm of the factor that restores a fit's level is sought within ± this, by so many bisections. */
const FACTOR = { reach: 2, steps: 30 };

/** Turns a standardized height into the size of a row. Undefined unless the response is skewed. */
function sizeScale({ y }: Sample, { offset, sign }: LogLink): ((height: number) => number) | undefined {
  const least = y.map((value) => offset + sign * value).sort()[Math.floor(SMALL_ROWS * y.length)];
  if (!(least > 0)) return undefined;
  const sizeAt = (height: number): number => Math.max(least, offset + sign * height);
  const logs = y.map((value) => Math.log(sizeAt(value)));
  const mean = total(logs) / logs.length;
  return total(logs.map((value) => (value - mean) ** 2)) / logs.length > LEAST_SPREAD ** 2 ? sizeAt : undefined;
}

/** Kish's effective sample size: how many rows of equal loss would share the total as evenly. */
export function effectiveRows(losses: Float64Array): number {
  return total(losses) ** 2 / dot(losses, losses) || losses.length;
}

/** Whether the response is skewed, and a few rows have most of the squared error. */
export function restsOnFewRows(sample: Sample, link: LogLink, residuals: Float64Array): boolean {
  const squares = residuals.map((residual, row) => sample.weights[row] * residual ** 2);
  return effectiveRows(squares) < FEW_ROWS * squares.length && sizeScale(sample, link) !== undefined;
}

/** For a skewed response, the sample with the weights under which its loss is that of relative errors. */
export function weightBySize(sample: Sample, link: LogLink, candidates: readonly CandidateFit[]): Sample | undefined {
  const sizeAt = sizeScale(sample, link);
  if (!sizeAt) return undefined;
  const observed = sample.y.map(sizeAt);
  const loss = new Loss(sample.pieces);
  const typical = typicalResidual(leastLoss(candidates).residuals.map((residual, row) => residual / observed[row]));
  if (!(typical > 0)) return undefined;
  const weighted = (sizes: Float64Array): Sample => ({
    ...sample,
    weights: sample.weights.map((weight, row) => weight / loss.ofSize(typical * sizes[row])),
  });
  // Sizes that are taken from y itself favour fits that are too low, so they only serve to predict the sizes.
  const { residuals } = blend(candidates, weighted(observed));
  return weighted(sample.y.map((value, row) => sizeAt(value - residuals[row])));
}

/** Whether a fit to relative errors can stand in for an additive one, and might differ from it. */
export function suitsRelativeFits(sample: Sample, link: LogLink): boolean {
  const { linear, shape } = sample;
  // Such a fit is rescaled, which keeps the signs of its slopes but not their size.
  const boundsSize = [...shape.lower, ...shape.upper].some((end) => end !== 0 && Number.isFinite(end));
  return link.floor > 0 && linear.width === 0 && !boundsSize && sizeScale(sample, link) !== undefined;
}

/** Few-plane fits to the errors in ln y, each rescaled to a fit of y, with its held-out residuals in y. */
export async function tryRelativeFits(
  search: TuningSearch,
  { sample, splits }: Folds,
  link: LogLink,
  paths: readonly GrowthPath[],
  passes: number,
): Promise<PathCandidate[]> {
  const linked = { ...sample, link };
  const candidates = await tryGrowthPaths(search, new Folds(linked, splits.length), paths, passes);
  return candidates.map((candidate) => ({ ...candidate, ...retransformed(candidate, sample, link) }));
}

/** Under least squares, exp of a fit of ln y lies below the mean. This multiplies it by the factor that balances the errors. */
function retransformed({ members, residuals }: CandidateFit, sample: Sample, { offset, sign }: LogLink): CandidateFit {
  const observed = sample.y.map((value) => offset + sign * value);
  const predicted = observed.map((value, row) => value * Math.exp(-sign * residuals[row]));
  const errorsAt = (factor: number): Float64Array =>
    observed.map((value, row) => sign * (value - factor * predicted[row]));
  const loss = new Loss(sample.pieces);
  let [low, high] = [-FACTOR.reach, FACTOR.reach];
  for (let step = 0; step < FACTOR.steps; step++) {
    const middle = (low + high) / 2;
    const gradient = total(
      errorsAt(Math.exp(middle)).map((error, row) => sample.weights[row] * loss.derivative(error)),
    );
    if (sign * gradient > 0) low = middle;
    else high = middle;
  }
  const factor = Math.exp(low);
  const scaled = members.map(({ planes: { width, values }, coefficients }) => ({
    planes: {
      width,
      values: values.map((entry, p) => factor * entry + (p % width === 0 ? sign * offset * (factor - 1) : 0)),
    },
    coefficients,
  }));
  const errors = errorsAt(factor);
  return { members: scaled, residuals: errors, loss: lossOf(sample, errors) };
}
