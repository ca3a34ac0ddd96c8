// Takes a sample, and gives the cross-validated candidates of `tune`. See "Candidates" in docs/internals/tuning.md.
import type { FitOptions } from "../../options.js";
import type { LinkedSample, LogLink } from "../../planes/link.js";
import { lossOf, type Sample } from "../../problem/sample.js";
import { blend } from "./blend.js";
import { type CandidateFit, Folds, leastLoss } from "../search/folds.js";
import { weightByNoise } from "./noise.js";
import { suitsQuadratic } from "../search/quadratic.js";
import { type SlopeLimits, solverOf } from "../search/rough-fit.js";
import type { TuningSearch } from "../search/search.js";
import { type PathCandidate, sizesFor, tryBoxes, tryGrowthPaths } from "../search/stages.js";
import { restsOnFewRows, suitsRelativeFits, tryRelativeFits } from "./relative.js";
import { summandsOf } from "./tangents.js";
import { type Boxes, boxesAroundTrend } from "./trend-box.js";

/** Every candidate is fitted once for each fold and pass, so the folds are few. */
const FOLDS = 4;
/** An exact fit of a fold only has to be ranked, so it is solved to this wide gap. */
const FOLD_GAP = 1e-2;
/** The numbers of planes that are tried. They grow geometrically, since one more plane matters less among many. */
const MEMBER_SIZES = [1, 2, 3, 5, 8, 13, 21, 34];
/** A weak and a strong ridge toward the affine fit, in pseudo-observations for each plane. */
const RIDGES = [0.002, 0.1];
/** A pilot run, for the affine fit's held-out loss and for any heteroscedasticity. */
const PILOT = { sizes: [1, 2, 3, 5], ridge: RIDGES[0], tries: 1 };
/** Passes over the folds. Fits of many rows vary little, so averaging gains less there. */
const PASSES = { usual: 4, large: 2, largeRows: 2000 };
/** Fits to relative errors serve tables whose few large rows cannot determine many planes, so they have fewer. */
const RELATIVE = { planes: 13, passes: 2 };
/** Box widths, as multiples of the few-plane fits' range of slopes. The third depends on which of the first two won. */
const WIDTHS = { first: [1, Infinity], afterBoxed: [1.5], afterUnbounded: [4] };

/** A candidate for the blend. `sample` has the weights that it was fitted with; its loss is under the given ones. */
export type BlendPart = CandidateFit & { readonly sample: Sample } & (
    | { readonly kind: "affine" }
    | { readonly kind: "planes"; readonly ridge: number }
    | { readonly kind: "relative" }
    | { readonly kind: "quadratic" }
    | ({ readonly kind: "boxed" | "unbounded" } & SlopeLimits)
  );

/**
 * All candidates that there was time for. The first is the affine fit. Given the `link` to the size of y, some may
 * be fitted to other errors than the sample's: weighted by the noise, or relative.
 */
export async function tryParts(
  search: TuningSearch,
  sample: LinkedSample,
  link: LogLink | undefined,
  options: FitOptions,
): Promise<BlendPart[]> {
  const asParts = (candidates: readonly PathCandidate[], fitted: Sample): BlendPart[] =>
    candidates.map((candidate) => ({
      ...candidate,
      kind: candidate.size === 1 ? "affine" : "planes",
      sample: fitted,
      loss: lossOf(sample, candidate.residuals),
    }));
  const pilot = asParts(await tryGrowthPaths(search, new Folds(sample, FOLDS), [PILOT], 1), sample);
  if (pilot.length === 0) return pilot;

  const { residuals } = leastLoss(pilot);
  const reweighted = link && weightByNoise(sample, residuals);
  // A fit that follows a few large rows is steep beyond them, and cross-validation cannot see that. So such candidates
  // are left out.
  const isFragile = link !== undefined && restsOnFewRows(sample, link, residuals);
  const samples = reweighted ? (isFragile ? [reweighted] : [sample, reweighted]) : [sample];
  const parts = samples.includes(sample) ? pilot : pilot.slice(0, 1);
  const paths = RIDGES.map((ridge) => ({ sizes: sizesFor(sample, MEMBER_SIZES), ridge, tries: 1 }));
  const passes = reweighted || sample.y.length > PASSES.largeRows ? PASSES.large : PASSES.usual;
  for (const weighted of samples) {
    parts.push(...asParts(await tryGrowthPaths(search, new Folds(weighted, FOLDS), paths, passes), weighted));
  }
  if (search.wasStopped || sample.link) return parts;

  // One exact candidate is enough for the blend, and keeps the work on all rows to one rough fit.
  const exact = isFragile ? [] : await tryExactFits(search, sample, parts, options);
  if (exact.length > 0) parts.push(leastLoss(exact));
  if (search.wasStopped) return parts;

  if (suitsQuadratic(sample)) {
    const folds = new Folds(reweighted ?? sample, FOLDS);
    const [found] = await search.validate("quadratic", "fitQuadratic", folds, [(split) => split]);
    for (const fit of found) parts.push({ ...fit, kind: "quadratic", sample, loss: lossOf(sample, fit.residuals) });
  }
  if (link && suitsRelativeFits(sample, link)) {
    const shorter = paths.map((path) => ({ ...path, sizes: path.sizes.filter((size) => size <= RELATIVE.planes) }));
    const relative = await tryRelativeFits(search, new Folds(sample, FOLDS), link, shorter, RELATIVE.passes);
    for (const candidate of relative) parts.push({ ...candidate, kind: "relative", sample });
  }
  return parts;
}

/** Exact fits with slopes boxed around the trend, and without that box. */
async function tryExactFits(
  search: TuningSearch,
  given: Sample,
  guides: readonly BlendPart[],
  options: FitOptions,
): Promise<BlendPart[]> {
  const { sample } = leastLoss(guides);
  const folds = new Folds(sample, FOLDS);
  const { shares } = blend(guides, given);
  function boxesFrom(rows: Sample, fold?: number): Promise<Boxes> {
    const isUsed = (_: unknown, k: number): boolean => fold === undefined || k % folds.splits.length === fold;
    const guide = [...shares].flatMap(([{ members }, share]) => summandsOf(members.filter(isUsed), share));
    return boxesAroundTrend(rows, guide, search.clock);
  }
  // A fold's box must not depend on its held-out rows, or a narrow one would seem to beat the affine fit.
  const ofFolds: Boxes[] = [];
  for (const [fold, { training }] of folds.splits.entries()) ofFolds.push(await boxesFrom(training, fold));
  const ofAll = await boxesFrom(sample);

  async function attempt(widths: readonly number[]): Promise<BlendPart[]> {
    const limits = widths.map((width) => (fold: number) => ofFolds[fold](width));
    const candidates = await tryBoxes(search, folds, limits, solverOf(options, FOLD_GAP));
    return candidates.flatMap((candidate, k) => {
      const kind = widths[k] < Infinity ? "boxed" : "unbounded";
      return candidate
        ? { ...candidate, ...ofAll(widths[k]), kind, sample, loss: lossOf(given, candidate.residuals) }
        : [];
    });
  }
  const first = await attempt(WIDTHS.first);
  if (search.wasStopped) return first;
  return [...first, ...(await attempt(leastLoss(first).kind === "boxed" ? WIDTHS.afterBoxed : WIDTHS.afterUnbounded))];
}
