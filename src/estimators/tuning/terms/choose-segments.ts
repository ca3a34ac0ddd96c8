// Takes folds of a sample of terms, and gives each term's number of segments, by a coordinate search on held-out loss.
import { type CandidateFit, type Folds, isAsGood } from "../search/folds.js";
import type { TuningSearch } from "../search/search.js";
import type { SmoothJob } from "./smooth-fit.js";

/** The numbers of segments that are tried. They grow geometrically, since one more matters less among many. */
const SEGMENTS = [1, 2, 3, 5, 8, 13, 21, 34, 55];
const LEAST_ROWS_PER_SEGMENT = 4;
/** Held-out loss is noisy, so a walk along `SEGMENTS` ends only after this many steps without a gain. */
const PATIENCE = 2;

/** The next greater number of segments. A straight term stays so. */
export function finer(segments: number): number {
  return segments === 1 ? 1 : (SEGMENTS.find((count) => count > segments) ?? segments);
}

export interface Smoothness extends CandidateFit {
  /** For each term. */
  readonly segments: readonly number[];
}

export interface SegmentChoice {
  readonly best: Smoothness;
  /** One segment for each term: the affine fit, with the terms' directions. */
  readonly straight: Smoothness;
}

/**
 * How many segments each term should have, by held-out loss: first one number for all, and then each term's own while
 * the others stay. Undefined if no candidate could be tried.
 */
export async function chooseSegments(
  folds: Folds,
  common: Pick<SmoothJob, "signs" | "solver">,
  search: TuningSearch,
): Promise<SegmentChoice | undefined> {
  const { sample } = folds;
  const counts = SEGMENTS.filter((count) => count === 1 || count * LEAST_ROWS_PER_SEGMENT <= sample.y.length);
  const { length } = common.signs;
  const stages = length > 1 ? 1 + length : 1;
  async function attempt(segments: readonly number[]): Promise<Smoothness | undefined> {
    const [[candidate]] = await search.validate("smoothness", "fitSmoothly", folds, [
      (split) => ({ ...common, ...split, segments }),
    ]);
    return candidate && { ...candidate, segments };
  }
  /** Tries numbers in turn. `isBetter` says whether one replaces the best so far. */
  async function walk(
    start: Smoothness,
    path: readonly (readonly number[])[],
    isBetter: (candidate: CandidateFit, best: CandidateFit) => boolean,
  ): Promise<Smoothness> {
    let best = start;
    for (let k = 0, misses = 0; k < path.length && misses < PATIENCE; k++) {
      const candidate = await attempt(path[k]);
      if (candidate && isBetter(candidate, best)) [best, misses] = [candidate, 0];
      else misses++;
    }
    return best;
  }
  const hasLessLoss = (candidate: CandidateFit, best: CandidateFit): boolean => candidate.loss < best.loss;
  const isClearlyBetter = (candidate: CandidateFit, best: CandidateFit): boolean =>
    !isAsGood(sample, best.residuals, candidate.residuals);

  const forAll = counts.map((count) => common.signs.map(() => count));
  const straight = await attempt(forAll[0]);
  if (!straight) return undefined;
  let best = await walk(straight, forAll.slice(1), hasLessLoss);
  for (let stage = 1; stage < stages; stage++) {
    const term = stage - 1;
    const start = best;
    const place = counts.indexOf(start.segments[term]);
    const path = counts.map((count) => start.segments.with(term, count));
    best = await walk(start, path.slice(0, place).reverse(), hasLessLoss);
    // With a choice for every term, some would gain by chance. So more segments must gain clearly.
    if (best === start) best = await walk(start, path.slice(place + 1), isClearlyBetter);
  }
  return { best, straight };
}
