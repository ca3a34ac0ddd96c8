import { isUnivariate, type Sample, thinned } from "../../problem/sample.js";
import type { CandidateFit, Folds } from "./folds.js";
import type { GrowthPath } from "./members.js";
import type { RoughJob, SlopeLimits } from "./rough-fit.js";
import type { Candidate, TuningSearch } from "./search.js";

/** In several dimensions the time of an exact fit is superlinear, so that of a fold uses at most so many rows. */
const EXACT_ROWS = 1000;

/** For each box, the exact fit with its slopes there; or nothing, if the time ran out first. */
export async function tryBoxes(
  search: TuningSearch,
  folds: Folds,
  boxes: readonly ((fold: number) => SlopeLimits)[],
  solver: RoughJob["solver"],
): Promise<(CandidateFit | undefined)[]> {
  const candidates = boxes.map((limitsOf): Candidate<"fitRoughly"> => ({ training, validation }, fold) => ({
    training: isUnivariate(training) ? training : thinned(training, EXACT_ROWS),
    validation,
    ...limitsOf(fold),
    solver,
  }));
  return (await search.validate("slope bounds", "fitRoughly", folds, candidates)).map((path) => path.at(0));
}

/** A candidate whose members have at most `size` planes. */
export interface PathCandidate extends CandidateFit {
  readonly size: number;
  readonly ridge: number;
}

/** The sizes at which a sample still has a row for each parameter of each plane. */
export function sizesFor({ x, y }: Sample, sizes: readonly number[]): number[] {
  return sizes.filter((size) => size === 1 || size * (x.width + 1) <= y.length);
}

/** A candidate for each size of each path that was reached in time, each with a member for every fold and pass. */
export async function tryGrowthPaths(
  search: TuningSearch,
  folds: Folds,
  paths: readonly GrowthPath[],
  passes: number,
): Promise<PathCandidate[]> {
  const candidates = paths.map((path): Candidate<"growMember"> => (split, fold, pass) => ({
    ...split,
    ...path,
    seed: pass * folds.splits.length + fold,
  }));
  const grown = await search.validate("few planes", "growMember", folds, candidates, passes);
  return paths.flatMap(({ sizes, ridge }, k) => grown[k].map((fit, step) => ({ ...fit, size: sizes[step], ridge })));
}
