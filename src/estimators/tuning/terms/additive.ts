import { SolverError } from "../../../errors.js";
import { Clock } from "../../../numeric/clock.js";
import { fromColumns } from "../../../numeric/dense.js";
import { concat } from "../../../numeric/vectors.js";
import { curveHeight, shapedCurve } from "../../problem/curve.js";
import type { MaxAffine } from "../../problem/max-affine.js";
import { thinned } from "../../problem/sample.js";
import { standardize, type Standardized } from "../../problem/standard/standardize.js";
import { distinctValues } from "../../problem/term.js";
import type { TermSigns } from "../../problem/term-shape.js";
import type { FitRequest } from "../../result/assemble.js";
import type { Fit } from "../../result/summarized-fit.js";
import type { FitStatus } from "../../result/summary.js";
import { approximateFit } from "../approximate-fit.js";
import { Folds, SEARCH_ROWS } from "../search/folds.js";
import { stoppedWarning, TuningSearch } from "../search/search.js";
import { chooseSegments, finer } from "./choose-segments.js";
import { fitSmoothly, type SmoothJob } from "./smooth-fit.js";

export const STOPPED = stoppedWarning("the smoothness of the terms");

/** When time is up, the terms are fitted to this many rows all the same, so that there is a fit. */
const ROWS_AFTER_STOP = 500;

/** Chooses the segments of a fit in which every column is a term, within a share of the time, and fits them. */
export async function tuneAdditive(
  request: FitRequest,
  timeShare: number,
): Promise<{ fit: Fit<FitStatus>; segments: readonly number[] }> {
  const { options, clock } = request;
  const { standardized, job } = setUp(request);
  const folds = new Folds(thinned(job.training, SEARCH_ROWS));
  const search = new TuningSearch(clock, options.onProgress, timeShare);
  const choice = await clock.time("cross-validation", () => chooseSegments(folds, job, search));
  const wasCutShort = search.wasStopped;
  const segments = choice?.best.segments ?? job.signs.map(() => 1);
  const { fitted, wasStopped } = await fitAllRows({ ...job, segments }, clock);
  const heldOut = choice && {
    loss: standardized.meanLoss(choice.best.residuals, folds.sample),
    affineLoss: standardized.meanLoss(choice.straight.residuals, folds.sample),
  };
  const ending = { wasStopped: wasCutShort || wasStopped, warnings: wasCutShort || wasStopped ? [STOPPED] : [] };
  return { fit: await approximateFit(request, standardized, fitted, { heldOut, ...ending }), segments };
}

/** The fit in which every column is a term with so many segments. */
export async function refitTerms(request: FitRequest, segments: readonly number[]): Promise<Fit<FitStatus>> {
  const { standardized, job } = setUp(request);
  const { fitted, wasStopped } = await fitAllRows({ ...job, segments }, request.clock);
  return approximateFit(request, standardized, fitted, { wasStopped, warnings: [] });
}

function setUp({ data, options }: FitRequest): { standardized: Standardized; job: Omit<SmoothJob, "segments"> } {
  const standardized = standardize(data, options, { keepColumns: true });
  const { sample, terms } = standardized;
  const training = { ...sample, x: fromColumns(terms.map(({ z }) => z)) };
  const signs = terms.map(({ curvature, direction }) => ({ curvature, direction }));
  return { standardized, job: { training, signs, solver: { backend: options.backend, algorithm: options.algorithm } } };
}

/** The mean of the fits with the job's segments and the next finer ones. Their knots differ, so it is smoother than either. */
async function fitAllRows(job: SmoothJob, clock: Clock): Promise<{ fitted: MaxAffine; wasStopped: boolean }> {
  const attempt = async (segments: readonly number[]): Promise<MaxAffine | undefined> =>
    clock.expired ? undefined : (await clock.time("master", () => fitSmoothly({ ...job, segments }, clock)))?.fitted;
  const coarse = await attempt(job.segments);
  if (coarse) {
    const fine = await attempt(job.segments.map(finer));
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
