import type { FitOptions } from "../../options.js";
import type { Sample } from "../../problem/sample.js";
import { blend } from "./blend.js";
import { type Candidate, Folds, leastLoss, lossOf } from "../search/folds.js";
import { evenOutNoise } from "./noise.js";
import { type SlopeLimits, solverOf } from "../search/rough-fit.js";
import type { Search } from "../search/search.js";
import { type Rung, sizesFor, tryBoxes, tryLadders } from "../search/stages.js";
import { type Term, termsOf } from "./tangents.js";
import { type Boxes, boxesAroundTrend } from "./trend-box.js";

const FOLDS = 4;
const FOLD_GAP = 1e-2;
const SIZES = [1, 2, 3, 5, 8, 13, 21, 34];
const RIDGES = [0.002, 0.1];
/** A first look, for the affine fit's held-out loss and for the pattern of the noise. */
const PILOT = { sizes: [1, 2, 3, 5], ridge: RIDGES[0], tries: 1 };
/** Passes over the folds. Fits of many rows vary little, so averaging gains less there. */
const PASSES = { usual: 4, large: 2, largeRows: 2000 };
/** Boxes, as multiples of the range of the few-plane fits' slopes: at first, and then by which of those did better. */
const WIDTHS = { first: [1, Infinity], afterBoxed: [1.5], afterUnbounded: [4] };

/** A candidate for the blend. `sample` has the weights that it was fitted with; its loss is under the given ones. */
export type Part = Candidate & { readonly sample: Sample } & (
    | { readonly kind: "affine" }
    | { readonly kind: "planes"; readonly ridge: number }
    | ({ readonly kind: "boxed" | "unbounded" } & SlopeLimits)
  );

/** All candidates that there was time for. The first is the affine fit. */
export async function tryParts(
  search: Search,
  sample: Sample,
  mayReweight: boolean,
  options: FitOptions,
): Promise<Part[]> {
  const asParts = (rungs: readonly Rung[], fitted: Sample): Part[] =>
    rungs.map((rung) => ({
      ...rung,
      kind: rung.size === 1 ? "affine" : "planes",
      sample: fitted,
      loss: lossOf(sample, rung.residuals),
    }));
  const parts = asParts(await tryLadders(search, new Folds(sample, FOLDS), [PILOT], 1), sample);
  if (parts.length === 0) return parts;

  const evened = mayReweight ? evenOutNoise(sample, leastLoss(parts).residuals) : undefined;
  const ladders = RIDGES.map((ridge) => ({ sizes: sizesFor(sample, SIZES), ridge, tries: 1 }));
  const passes = evened || sample.y.length > PASSES.largeRows ? PASSES.large : PASSES.usual;
  for (const weighted of evened ? [sample, evened] : [sample]) {
    parts.push(...asParts(await tryLadders(search, new Folds(weighted, FOLDS), ladders, passes), weighted));
  }
  if (search.wasStopped) return parts;

  // One exact candidate is enough for the blend, and keeps the work on all rows to one rough fit.
  const exact = await tryExactFits(search, sample, parts, options);
  return exact.length > 0 ? [...parts, leastLoss(exact)] : parts;
}

/** Exact fits with slopes boxed around the trend, and without that box. */
async function tryExactFits(
  search: Search,
  judge: Sample,
  guides: readonly Part[],
  options: FitOptions,
): Promise<Part[]> {
  const { sample } = leastLoss(guides);
  const folds = new Folds(sample, FOLDS);
  const { shares } = blend(guides, judge);
  const guide = (keeps: (fold: number) => boolean): Term[] =>
    [...shares].flatMap(([{ members }, share]) =>
      termsOf(
        members.filter((_, k) => keeps(k % folds.splits.length)),
        share,
      ),
    );
  // A fold's box must not know its held-out rows, or a narrow one would seem to beat the affine fit.
  const ofFolds: Boxes[] = [];
  for (const [fold, { training }] of folds.splits.entries()) {
    ofFolds.push(
      await boxesAroundTrend(
        training,
        guide((own) => own === fold),
        search.clock,
      ),
    );
  }
  const ofAll = await boxesAroundTrend(
    sample,
    guide(() => true),
    search.clock,
  );

  async function attempt(widths: readonly number[]): Promise<Part[]> {
    const limits = widths.map((width) => (fold: number) => ofFolds[fold](width));
    const candidates = await tryBoxes(search, folds, limits, solverOf(options, FOLD_GAP));
    return candidates.flatMap((candidate, k) => {
      const kind = widths[k] < Infinity ? "boxed" : "unbounded";
      return candidate
        ? { ...candidate, ...ofAll(widths[k]), kind, sample, loss: lossOf(judge, candidate.residuals) }
        : [];
    });
  }
  const first = await attempt(WIDTHS.first);
  if (search.wasStopped) return first;
  return [...first, ...(await attempt(leastLoss(first).kind === "boxed" ? WIDTHS.afterBoxed : WIDTHS.afterUnbounded))];
}
