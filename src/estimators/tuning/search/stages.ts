import { isLine, type Sample, thinned } from "../../problem/sample.js";
import type { Candidate, Folds } from "./folds.js";
import type { Ladder } from "./members.js";
import type { RoughJob, SlopeLimits } from "./rough-fit.js";
import type { Search } from "./search.js";

/** Except on a line, an exact fit's time grows faster than its rows, so a fold's is made from this many. */
const EXACT_ROWS = 1000;

/** For each box, the exact fit with its slopes there; or nothing, if the time ran out first. */
export async function tryBoxes(
  search: Search,
  folds: Folds,
  boxes: readonly ((fold: number) => SlopeLimits)[],
  solver: RoughJob["solver"],
): Promise<(Candidate | undefined)[]> {
  const splits = folds.splits.map(({ training, validation }) => ({
    training: isLine(training) ? training : thinned(training, EXACT_ROWS),
    validation,
  }));
  const jobs = boxes.flatMap((limitsOf) => splits.map((split, fold) => ({ ...split, ...limitsOf(fold), solver })));
  const trials = await search.run("slope bounds", "fitRoughly", jobs);
  return boxes.map((_, k) => folds.pool(trials.slice(k * splits.length, (k + 1) * splits.length)));
}

/** A candidate whose members have at most `size` planes. */
export interface Rung extends Candidate {
  readonly size: number;
  readonly ridge: number;
}

/** The sizes at which a sample still has a row for each number of each plane. */
export function sizesFor({ x, y }: Sample, sizes: readonly number[]): number[] {
  return sizes.filter((size) => size === 1 || size * (x.width + 1) <= y.length);
}

/** The rungs of the ladders that were reached in time, each with a member for every fold and pass. */
export async function tryLadders(
  search: Search,
  folds: Folds,
  ladders: readonly Ladder[],
  passes: number,
): Promise<Rung[]> {
  const { splits } = folds;
  // Pass by pass, so that a time limit leaves every ladder with some members.
  const jobs = Array.from({ length: passes }, (_, pass) =>
    ladders.flatMap((ladder) =>
      splits.map((split, fold) => ({ ...split, ...ladder, seed: pass * splits.length + fold })),
    ),
  ).flat();
  const grown = await search.run("few planes", "growMember", jobs);
  return ladders.flatMap(({ sizes, ridge }, index) => {
    const own = grown.filter((_, job) => Math.floor(job / splits.length) % ladders.length === index);
    return sizes.flatMap((size, rung) => {
      const candidate = folds.pool(own.map((trials) => trials?.[rung]));
      return candidate ? { ...candidate, size, ridge } : [];
    });
  });
}
