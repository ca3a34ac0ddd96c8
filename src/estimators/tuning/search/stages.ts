import { isUnivariate, type Sample, thinned } from "../../problem/sample.js";
import type { CandidateFit, Folds } from "./folds.js";
import type { GrowthPath } from "./members.js";
import type { RoughJob, SlopeLimits } from "./rough-fit.js";
import type { TuningSearch } from "./search.js";

/** In several dimensions the time of an exact fit is superlinear, so that of a fold uses at most so many rows. */
const EXACT_ROWS = 1000;

/** For each box, the exact fit with its slopes there; or nothing, if the time ran out first. */
export async function tryBoxes(
  search: TuningSearch,
  folds: Folds,
  boxes: readonly ((fold: number) => SlopeLimits)[],
  solver: RoughJob["solver"],
): Promise<(CandidateFit | undefined)[]> {
  const splits = folds.splits.map(({ training, validation }) => ({
    training: isUnivariate(training) ? training : thinned(training, EXACT_ROWS),
    validation,
  }));
  const jobs = boxes.flatMap((limitsOf) => splits.map((split, fold) => ({ ...split, ...limitsOf(fold), solver })));
  const trials = await search.run("slope bounds", "fitRoughly", jobs);
  return boxes.map((_, k) => folds.pool(trials.slice(k * splits.length, (k + 1) * splits.length)));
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
  const { splits } = folds;
  // Pass by pass, so that a time limit leaves every path with some members.
  const jobs = Array.from({ length: passes }, (_, pass) =>
    paths.flatMap((path) => splits.map((split, fold) => ({ ...split, ...path, seed: pass * splits.length + fold }))),
  ).flat();
  const grown = await search.run("few planes", "growMember", jobs);
  return paths.flatMap(({ sizes, ridge }, index) => {
    const own = grown.filter((_, job) => Math.floor(job / splits.length) % paths.length === index);
    return sizes.flatMap((size, step) => {
      const candidate = folds.pool(own.map((trials) => trials?.[step]));
      return candidate ? { ...candidate, size, ridge } : [];
    });
  });
}
