// Takes folds of a sample of terms, and gives each term's number of segments, by a coordinate search on held-out loss.
import { columnValues } from "../../problem/observations.js";
import { lossOf } from "../../problem/sample.js";
import { distinctValues } from "../../problem/term.js";
import { isShapeless, type TermSigns } from "../../problem/term-shape.js";
import { type CandidateFit, type Folds, isAsGood } from "../search/folds.js";
import type { TuningSearch } from "../search/search.js";
import type { SmoothJob } from "./smooth-fit.js";

/** The numbers of segments that are tried. They grow geometrically, since one more matters less among many. */
const SEGMENTS = [1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144];
/** With knots at this share of a column's values, a fold has a knot at every value that it sees. */
const NEARLY_ALL = 0.8;
/** Segments with fewer rows than this can follow the noise, so they must gain clearly. */
const ROWS_PER_SEGMENT = 4;
/** Held-out loss is noisy, so a walk along `SEGMENTS` ends only after this many steps without a gain. */
const PATIENCE = 2;
/** A narrow bend or a wave gains nothing until the segments resolve it, so a walk goes at least this far. */
const REACH = { shaped: 8, shapeless: 55 };
/** The mean of two fits is preferred unless it has this multiple of the loss of the better one. */
const BLUR = 1.25;

/** A term's numbers of segments in two fits, whose mean is the result. Their knots differ, so it is smoother than either. */
export type SegmentPair = readonly [coarse: number, fine: number];

export interface SegmentChoice {
  /** For each term. */
  readonly segments: readonly SegmentPair[];
  /** On held-out rows. */
  readonly residuals: Float64Array;
  /** The same with one segment for each term: the affine fit, with the terms' directions. */
  readonly straight: Float64Array;
  /** Whether every candidate could be fitted. */
  readonly isComplete: boolean;
}

interface Smoothness extends CandidateFit {
  readonly segments: readonly number[];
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
  const { signs } = common;
  const ladders = signs.map((_, term) => ladderOf(columnValues(sample, term)));
  const roomy = sample.y.length / ROWS_PER_SEGMENT;
  const tried = new Map<string, Smoothness | undefined>();
  async function attempt(segments: readonly number[]): Promise<Smoothness | undefined> {
    const key = segments.join();
    if (!tried.has(key)) {
      const [path] = await search.validate("smoothness", "fitSmoothly", folds, [
        (split) => ({ ...common, ...split, segments }),
      ]);
      tried.set(key, path.map((candidate) => ({ ...candidate, segments })).at(0));
    }
    return tried.get(key);
  }
  /** Tries candidates in turn: the first `least` of them, and then for as long as they gain. */
  async function walk(
    start: Smoothness,
    path: readonly (readonly number[])[],
    { least = 0, mustGainClearly = false } = {},
  ): Promise<Smoothness> {
    let best = start;
    for (let k = 0, misses = 0; k < path.length && (k < least || misses < PATIENCE); k++) {
      const candidate = await attempt(path[k]);
      const isDense = path[k].some((count, term) => count > best.segments[term] && count > roomy);
      const gains = candidate && candidate.loss < best.loss;
      if (gains && !((mustGainClearly || isDense) && isAsGood(sample, best.residuals, candidate.residuals))) {
        [best, misses] = [candidate, 0];
      } else misses++;
    }
    return best;
  }
  const stepsToReach = (counts: readonly number[], own: TermSigns): number =>
    counts.filter((count) => count <= (isShapeless(own) ? REACH.shapeless : REACH.shaped)).length;

  const steps = Math.max(...ladders.map(({ length }) => length));
  const forAll = Array.from({ length: steps }, (_, k) =>
    ladders.map((counts) => counts[Math.min(k, counts.length - 1)]),
  );
  const straight = await attempt(forAll[0]);
  if (!straight) return undefined;
  const least = Math.min(...signs.map((own) => stepsToReach(SEGMENTS.slice(1), own)));
  let best = await walk(straight, forAll.slice(1), { least });
  for (const [term, counts] of signs.length > 1 ? ladders.entries() : []) {
    const start = best;
    const place = counts.indexOf(start.segments[term]);
    const path = counts.map((count) => start.segments.with(term, count));
    // A shape keeps an idle term nearly straight. Without one, all coarser curves are tried.
    best = await walk(start, path.slice(0, place).reverse(), { least: isShapeless(signs[term]) ? place : 0 });
    // With a choice for every term, some would gain by chance. So more segments must gain clearly.
    const upward = { least: stepsToReach(counts.slice(place + 1), signs[term]), mustGainClearly: true };
    if (best === start || isShapeless(signs[term])) best = await walk(best, path.slice(place + 1), upward);
  }

  // A straight term stays so. And where the knots happen to suit the data, as on a kink, others would only blur it.
  const { segments, residuals } = best;
  const finer = segments.map((own, term) => (own === 1 ? 1 : (ladders[term].find((count) => count > own) ?? own)));
  const other = await attempt(finer);
  const mean = other?.residuals.map((residual, row) => (residual + residuals[row]) / 2);
  const isMean = mean !== undefined && lossOf(sample, mean) < BLUR * best.loss;
  return {
    segments: segments.map((own, term) => [own, isMean ? finer[term] : own]),
    residuals: isMean ? mean : residuals,
    straight: straight.residuals,
    isComplete: ![...tried.values()].includes(undefined),
  };
}

/** The numbers of segments that a column allows. Unless it has very many values, the last has a knot at each. */
function ladderOf(z: Float64Array): number[] {
  const gaps = Math.max(1, distinctValues(z).length - 1);
  const counts = SEGMENTS.filter((count) => count < NEARLY_ALL * gaps);
  return counts.length < SEGMENTS.length ? [...counts, gaps] : counts;
}
