// Takes a standardized sample and a number of planes, and gives the best of several local searches, with the exact
// fit's bound. For "auto" it first chooses the number by cross-validation and the one-standard-error rule.
import { UnsupportedError } from "../../errors.js";
import { fitExactly } from "../exact-fit.js";
import { fitAffine } from "../planes/affine.js";
import { SPLIT_TRIES, TIE_BREAK } from "../planes/best-planes.js";
import { FINE, ridgeAround } from "../planes/descent.js";
import type { LinkedSample } from "../planes/link.js";
import type { MaxAffine } from "../problem/max-affine.js";
import { type Sample, thinned } from "../problem/sample.js";
import type { Standardized } from "../problem/standard/standardize.js";
import type { FitRequest } from "../result/assemble.js";
import type { Fit } from "../result/summarized-fit.js";
import type { FitStatus, SearchChoice } from "../result/summary.js";
import { approximateFit } from "./approximate-fit.js";
import { Folds, isAsGood, leastLoss, SEARCH_ROWS } from "./search/folds.js";
import { stoppedWarning, TuningSearch } from "./search/search.js";
import { sizesFor, tryGrowthPaths } from "./search/stages.js";

/** The numbers that "auto" tries. They thin out, since one more plane matters less among many. */
const PLANE_COUNTS = [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 32];
/** Independent searches, each on at most this many rows. */
const STARTS = { count: 8, rows: 4000 };
/** Beyond this many rows the bound is by default worked out to this gap, which is too small to show beside the fit's. */
const ROUGH_BOUND = { rows: 1000, gap: 1e-3 };

/** A fit of at most so many planes, with the exact fit's lower bound beside it. */
export async function fitFewPlanes(
  request: FitRequest,
  standardized: Standardized,
  planes: number | "auto",
): Promise<Fit<FitStatus>> {
  const { options, clock } = request;
  const choosing = new TuningSearch(clock, options.onProgress);
  const choice =
    planes === "auto"
      ? await clock.time("cross-validation", () => chooseCount(choosing, standardized))
      : { maxPlanes: planes };
  const finding = new TuningSearch(clock, options.onProgress);
  const fitted = await clock.time("few planes", () => findPlanes(finding, standardized.sample, choice.maxPlanes));
  const wasStopped = choosing.wasStopped || finding.wasStopped;
  const warnings = wasStopped ? [stoppedWarning("the planes")] : [];

  // A multiplicative error has no exact fit to bound the loss.
  const { link }: LinkedSample = standardized.sample;
  if (request.onlyPredicts || link)
    return approximateFit(request, standardized, fitted, { ...choice, wasStopped, warnings });

  const isRough = options.gap === undefined && standardized.sample.y.length > ROUGH_BOUND.rows;
  let exact: Fit | undefined;
  try {
    exact = (await fitExactly(isRough ? { ...request, options: { ...options, gap: ROUGH_BOUND.gap } } : request)).fit;
    if (exact.status !== "optimal") warnings.push("the exact fit was not finished, so the bound may be far too low");
  } catch (error) {
    if (!(error instanceof UnsupportedError)) throw error;
    warnings.push(`there is no lower bound but 0, for want of an exact fit: ${error.message}`);
  }
  if (exact?.status === "optimal" && exact.planes.length <= choice.maxPlanes) {
    return Object.assign(exact, choice, { status: isRough ? "approximate" : "optimal" } as const);
  }
  return approximateFit(request, standardized, fitted, { ...choice, wasStopped, warnings, exact });
}

/** The fewest planes whose held-out loss is within a standard error of the least. */
async function chooseCount(
  search: TuningSearch,
  standardized: Standardized,
): Promise<SearchChoice & { maxPlanes: number }> {
  const sample = thinned(standardized.sample, SEARCH_ROWS);
  const path = { sizes: sizesFor(sample, PLANE_COUNTS), ridge: TIE_BREAK, tries: SPLIT_TRIES };
  const candidates = await tryGrowthPaths(search, new Folds(sample), [path], 1);
  if (candidates.length === 0) return { maxPlanes: 1 };
  const best = leastLoss(candidates);
  const { size, residuals } =
    candidates.find((candidate) => isAsGood(sample, candidate.residuals, best.residuals)) ?? best;
  const [loss, affineLoss] = [residuals, candidates[0].residuals].map((own) => standardized.meanLoss(own, sample));
  return { maxPlanes: size, heldOut: { loss, affineLoss } };
}

async function findPlanes(search: TuningSearch, all: Sample, maxPlanes: number): Promise<MaxAffine> {
  const sample = thinned(all, STARTS.rows);
  const count = Math.min(maxPlanes, sample.y.length);
  const jobs = Array.from({ length: count > 1 ? STARTS.count : 1 }, (_, seed) => ({ sample, count, seed }));
  const found = (await search.run("few planes", "searchPlanes", jobs)).filter((result) => result !== undefined);
  if (found.length === 0) return (await fitAffine(all)).fitted;
  const { fitted } = leastLoss(found);
  if (sample === all) return fitted;
  const ridge = ridgeAround(all, await fitAffine(all), TIE_BREAK);
  const job = { sample: all, member: fitted, ridge, efforts: FINE };
  return (await search.run("all rows", "settleMember", [job]))[0] ?? fitted;
}
