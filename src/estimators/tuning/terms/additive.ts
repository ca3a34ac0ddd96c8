import { SolverError } from "../../../errors.js";
import { Clock } from "../../../numeric/clock.js";
import { fromColumns } from "../../../numeric/dense.js";
import { meanAbsolute } from "../../../numeric/sizes.js";
import { concat, rangeOf } from "../../../numeric/vectors.js";
import { option } from "../../../schema/mentions.js";
import { curveHeight, type KnotCurve, shapedCurve } from "../../problem/curve.js";
import type { MaxAffine } from "../../problem/max-affine.js";
import { thinned } from "../../problem/sample.js";
import { standardize, type Standardized } from "../../problem/standard/standardize.js";
import { distinctValues } from "../../problem/term.js";
import { termColumns, type TermSigns } from "../../problem/term-shape.js";
import type { FitRequest } from "../../result/assemble.js";
import { misfitWarning } from "../../result/review-terms.js";
import type { Fit } from "../../result/summarized-fit.js";
import type { FitStatus, SearchChoice } from "../../result/summary.js";
import { approximateFit } from "../approximate-fit.js";
import { Folds, SEARCH_ROWS } from "../search/folds.js";
import { stoppedWarning, TuningSearch } from "../search/search.js";
import { contradictedTerms } from "./check-shapes.js";
import { chooseSegments, type SegmentPair } from "./choose-segments.js";
import { additiveResiduals, fitSmoothly, type SmoothJob } from "./smooth-fit.js";

export const STOPPED = stoppedWarning("the smoothness of the terms");

const UNTRIED =
  "the solver failed on some of the curves that were tried, so the terms may be too straight; " +
  `round their columns, or try another ${option("backend")}`;

/** A term is level, but for the solver's error, if it varies by less than the noise and than this share of y's size. */
const LEVEL = 1e-4;
/** When time is up, the terms are fitted to this many rows all the same, so that there is a fit. */
const ROWS_AFTER_STOP = 500;

/** Chooses the segments of a fit in which every column is a term, within a share of the time, and fits them. */
export async function tuneAdditive(
  request: FitRequest,
  timeShare: number,
): Promise<{ fit: Fit<FitStatus>; segments: readonly SegmentPair[] }> {
  const { options, clock } = request;
  const { standardized, job } = setUp(request);
  const folds = new Folds(thinned(job.training, SEARCH_ROWS));
  const search = new TuningSearch(clock, options.onProgress, timeShare);
  const choice = await clock.time("cross-validation", () => chooseSegments(folds, job, search));
  const segments = choice?.segments ?? job.signs.map((): SegmentPair => [1, 1]);
  const heldOut = choice && {
    loss: standardized.meanLoss(choice.residuals, folds.sample),
    affineLoss: standardized.meanLoss(choice.straight, folds.sample),
  };
  const { wasStopped } = search;
  const hasFailed = !wasStopped && folds.splits.length > 0 && !choice?.isComplete;
  const ending = { heldOut, wasStopped, warnings: hasFailed ? [UNTRIED] : [] };
  return { fit: await conclude(request, { standardized, job }, segments, ending), segments };
}

/** The fit in which every column is a term with so many segments. */
export function refitTerms(request: FitRequest, segments: readonly SegmentPair[]): Promise<Fit<FitStatus>> {
  return conclude(request, setUp(request), segments, { wasStopped: false, warnings: [] });
}

interface SetUp {
  readonly standardized: Standardized;
  readonly job: Omit<SmoothJob, "segments">;
}

/** Fits all rows, and tests the terms' shapes. `search` tells how the segments were chosen. */
async function conclude(
  request: FitRequest,
  { standardized, job }: SetUp,
  segments: readonly SegmentPair[],
  search: SearchChoice & { wasStopped: boolean; warnings: string[] },
): Promise<Fit<FitStatus>> {
  const { data, options, clock, onlyPredicts } = request;
  const found = await fitAllRows(job, segments, clock);
  const noise = meanAbsolute(additiveResiduals(found.fitted, job.training, job.signs), job.training.weights);
  const tolerance = Math.min(noise, LEVEL * standardized.sizes.typical);
  const curves = found.fitted.curves?.map((curve) => levelled(curve, tolerance));
  const fitted = { ...found.fitted, curves };
  const wasStopped = search.wasStopped || found.wasStopped;
  const misfits =
    wasStopped || onlyPredicts ? [] : await clock.time("check", () => contradictedTerms(job, fitted, clock));
  const terms = termColumns(options, data.names.x);
  const warnings = [
    ...(wasStopped ? [STOPPED] : []),
    ...search.warnings,
    ...misfits.map((k) => misfitWarning(terms[k])),
  ];
  return approximateFit(request, standardized, fitted, { ...search, wasStopped, warnings });
}

function levelled(curve: KnotCurve, tolerance: number): KnotCurve {
  const { knots, heights } = curve;
  if (knots.length === 1 || rangeOf(heights) > tolerance) return curve;
  return { knots: [knots[0], knots[knots.length - 1]], heights: [0, 0] };
}

/** The request, whose columns must all be terms, as the input of a smooth fit. */
export function setUp({ data, options }: FitRequest): SetUp {
  const standardized = standardize(data, options, { keepColumns: true });
  const { sample, terms } = standardized;
  const training = { ...sample, x: fromColumns(terms.map(({ z }) => z)) };
  const signs = terms.map(({ curvature, direction }) => ({ curvature, direction }));
  return { standardized, job: { training, signs, solver: { backend: options.backend, algorithm: options.algorithm } } };
}

/** The mean of the coarse fit and the fine one. */
async function fitAllRows(
  common: SetUp["job"],
  pairs: readonly SegmentPair[],
  clock: Clock,
): Promise<{ fitted: MaxAffine; wasStopped: boolean }> {
  const job = { ...common, segments: pairs.map(([coarse]) => coarse) };
  const attempt = async (segments: readonly number[]): Promise<MaxAffine | undefined> =>
    clock.expired ? undefined : (await clock.time("master", () => fitSmoothly({ ...job, segments }, clock)))?.fitted;
  const coarse = await attempt(job.segments);
  if (coarse) {
    const fine = pairs.some(([own, finer]) => own < finer) ? await attempt(pairs.map(([, finer]) => finer)) : coarse;
    return { fitted: fine ? meanOf(coarse, fine, job.signs) : coarse, wasStopped: !fine && clock.expired };
  }
  const training = thinned(job.training, ROWS_AFTER_STOP);
  const onFewRows = clock.expired && (await fitSmoothly({ ...job, training }, new Clock({})));
  if (!onFewRows) throw new SolverError("the backend could not fit the smooth terms; try the default one");
  return { fitted: onFewRows.fitted, wasStopped: true };
}

function meanOf(first: MaxAffine, second: MaxAffine, signs: readonly TermSigns[]): MaxAffine {
  const halfway = (a: Float64Array, b: Float64Array): Float64Array => a.map((value, k) => (value + b[k]) / 2);
  const curves = signs.map((own, k) => {
    const parts = [first, second].flatMap((part) => part.curves?.[k] ?? []);
    const knots = distinctValues(concat(parts[0].knots, parts[1].knots));
    const [a, b] = parts.map((curve) => knots.map((z) => curveHeight(curve, own, z)));
    return shapedCurve({ knots, heights: halfway(a, b) }, own);
  });
  const planes = { ...first.planes, values: halfway(first.planes.values, second.planes.values) };
  return { planes, coefficients: halfway(first.coefficients, second.coefficients), curves };
}
