import type { Clock } from "../../../numeric/clock.js";
import { Random } from "../../../numeric/random.js";
import { fitAffine } from "../../planes/affine.js";
import type { Ridge } from "../../planes/cell-fitter.js";
import { Descent, type DescentSettings, ridgeAround } from "../../planes/descent.js";
import { grow } from "../../planes/growth.js";
import { partitionOf } from "../../planes/link.js";
import type { MaxAffine } from "../../problem/max-affine.js";
import type { Sample } from "../../problem/sample.js";
import type { FoldFit, FoldSplit } from "./folds.js";

/** One function, grown through these numbers of planes. `ridge` is in rows, as for `ridgeAround`. */
export interface GrowthPath {
  readonly sizes: readonly number[];
  readonly ridge: number;
  readonly tries: number;
}

/** Grows one member of an ensemble along a path. Returns a trial for each size that it reached in time. */
export async function growMember(
  { training, validation, sizes, ridge, tries, seed }: FoldSplit & GrowthPath & { seed: number },
  clock: Clock,
): Promise<FoldFit[]> {
  const random = new Random(seed);
  const affine = await fitAffine(training);
  const descent = new Descent(training, clock, ridgeAround(training, affine, ridge));
  const trials: FoldFit[] = [];
  let state = descent.stateOf(affine.fitted);
  for (const [step, size] of sizes.entries()) {
    if (size > 1) state = await grow(descent, state, { from: sizes[step - 1] ?? 1, to: size, tries }, random);
    if (clock.expired) break;
    trials.push({ fitted: state.fitted, residuals: partitionOf(state.fitted, validation).residuals });
  }
  return trials;
}

/** Lets a function that was fitted to some of a sample's rows descend on all of them. */
export async function settleMember(
  {
    sample,
    member,
    ridge,
    efforts,
  }: { sample: Sample; member: MaxAffine; ridge: Ridge; efforts: readonly DescentSettings[] },
  clock: Clock,
): Promise<MaxAffine> {
  const descent = new Descent(sample, clock, ridge);
  return (await descent.descend(descent.stateOf(member), efforts)).fitted;
}
