// Takes the data, and gives the slope bounds of `maxSlope: "auto"`. It cross-validates rough exact fits on a geometric
// grid of bounds, from coarse to fine.
import { typicalSize } from "../../numeric/sizes.js";
import { clamp } from "../../numeric/vectors.js";
import type { MaxAffine } from "../problem/max-affine.js";
import { lossOf, type Sample, thinned } from "../problem/sample.js";
import { withSlopeRanges } from "../problem/shape.js";
import { columnOfAxis, standardAxes } from "../problem/standard/axes.js";
import { standardize } from "../problem/standard/standardize.js";
import { removeTrend } from "../problem/standard/trend.js";
import type { FitRequest } from "../result/assemble.js";
import { type CandidateFit, Folds, SEARCH_ROWS } from "./search/folds.js";
import { solverOf } from "./search/rough-fit.js";
import { stoppedWarning, TuningSearch } from "./search/search.js";
import { tryBoxes } from "./search/stages.js";

/** The candidates only have to be ranked, so they are solved to this wide gap. */
const CANDIDATE_GAP = 3e-3;
/** The bound at step k is √2ᵏ typical deviations of y per standard deviation of a column. */
const STEPS = { lowest: -4, guess: 4, highest: 60 };
/** The whole range is tried at the first spacing, and the best step's neighbours at the others. */
const SPACINGS = [4, 2, 1];
/** A looser bound must lower the held-out loss by more than this share, which the rough gap could account for. */
const IMPROVEMENT = 1e-3;
/** Under a steep trend, the least loss lies in a narrow dip just before a plateau, which is within this share of it. */
const PLATEAU = 0.25;
/** Log odds and log means have no units. These stand for their typical deviation and their range. */
const [DEVIATION_OF_LINK, RANGE_OF_LINK] = [0.5, 15];

/** One bound on the slopes of all standardized columns, chosen by held-out loss. Returns it in each column's units. */
export async function chooseMaxSlope({ data, options, clock }: FitRequest, warnings: string[]): Promise<number[]> {
  const search = new TuningSearch(clock, options.onProgress);
  const { sample, axes, yUnit } = standardize(data, options, { keepColumns: true });
  const folds = new Folds(thinned(sample, SEARCH_ROWS));
  const unit = typicalDeviation(folds.sample);
  const boundAt = (step: number): number => unit * Math.SQRT2 ** step;
  const level = new Float64Array(sample.x.width + 1);
  const tried = new Map<number, CandidateFit>();

  async function attempt(steps: readonly number[]): Promise<void> {
    const fresh = steps.filter((step) => !tried.has(step));
    const boxes = fresh
      .map(boundAt)
      .map((bound) => () => ({ shape: withSlopeRanges(sample.shape, () => [-bound, bound]), trend: level }));
    const candidates = await tryBoxes(search, folds, boxes, solverOf(options, CANDIDATE_GAP));
    candidates.forEach((candidate, k) => candidate && tried.set(fresh[k], capped(candidate, folds.sample)));
  }

  /** The tightest step whose loss is within a share of the least. */
  function bestStep(share = IMPROVEMENT): number {
    const least = Math.min(...Array.from(tried.values(), ({ loss }) => loss));
    const good = [...tried].filter(([, { loss }]) => loss <= (1 + share) * least).map(([step]) => step);
    return good.length > 0 ? Math.min(...good) : STEPS.guess;
  }

  // The range ends where the bound would be inactive in every fold.
  await attempt([STEPS.guess, Infinity]);
  const unbounded = tried.get(Infinity);
  if (unbounded) {
    let top = STEPS.lowest;
    const steepest = Math.max(...unbounded.members.map(steepestSlope));
    while (top < STEPS.highest && boundAt(top) < steepest) top++;
    tried.delete(Infinity);
    tried.set(top, unbounded);
    const [coarse, ...finer] = SPACINGS;
    const length = Math.ceil((top - STEPS.lowest) / coarse);
    await attempt(Array.from({ length }, (_, k) => STEPS.lowest + k * coarse));
    for (const spacing of finer) {
      const nearby = [bestStep() - spacing, bestStep() + spacing, bestStep(PLATEAU) - spacing];
      await attempt([...new Set(nearby)].filter((step) => step < top));
    }
  }
  const bound = boundAt(bestStep()) * Math.abs(yUnit);
  // A constant column has no axis, and any bound will do for it.
  const perUnit = (column: number): number =>
    axes.directions.find((axis) => columnOfAxis(axis) === column)?.[column] ?? 1;
  if (search.wasStopped) warnings.push(stoppedWarning("a slope bound"));
  return data.names.x.map((_, column) => bound * perUnit(column));
}

/**
 * Counts no residual as larger than the range of y. Where x is skewed, the one row far beyond a fold's others would
 * otherwise force a bound too tight for all the rest.
 */
function capped(candidate: CandidateFit, sample: Sample): CandidateFit {
  const range = sample.deviance
    ? RANGE_OF_LINK
    : sample.y.reduce((a, b) => Math.max(a, b)) - sample.y.reduce((a, b) => Math.min(a, b));
  const clipped = candidate.residuals.map((residual) => clamp(residual, -range, range));
  return { ...candidate, loss: lossOf(sample, clipped) };
}

/** The median absolute deviation of y, after the linear terms are taken out. */
function typicalDeviation({ y, linear, deviance }: Sample): number {
  if (deviance) return DEVIATION_OF_LINK;
  const deviations = y.slice();
  removeTrend(deviations, standardAxes(linear, y.length).coordinates);
  return typicalSize(deviations, 0) ?? 0;
}

function steepestSlope({ planes }: MaxAffine): number {
  return planes.values.reduce((most, entry, p) => (p % planes.width > 0 ? Math.max(most, Math.abs(entry)) : most), 0);
}
