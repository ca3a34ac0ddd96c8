// Takes a request with terms, and gives the fit of `tune`. Beside an f, it is one pass of backfitting.
import { fromColumns, rowOf } from "../../../numeric/dense.js";
import { indicesWhere, total } from "../../../numeric/vectors.js";
import { withSupport } from "../../function/with-support.js";
import { withPredictors } from "../../problem/observations.js";
import { withKnownPart } from "../../problem/response.js";
import { withStandIns } from "../../problem/stand-ins.js";
import { jointColumns, termColumns } from "../../problem/term-shape.js";
import { type ApproximateRequest, assembleFit, withResiduals } from "../../result/assemble.js";
import { predictRows } from "../../result/evaluate.js";
import type { Fit } from "../../result/summarized-fit.js";
import { type FitStatus, summaryOf } from "../../result/summary.js";
import { TuningSearch } from "../search/search.js";
import { refitTerms, STOPPED, tuneAdditive } from "./additive.js";

/** The share of the remaining time that each search may use. The rest is for the fits that follow. */
const TIME_SHARE = { alone: 3 / 4, besideF: 1 / 3, ofF: 3 / 4 };

/**
 * Terms that are as smooth as held-out loss calls for. Beside an f they are first fitted with a term in the place of each
 * of its columns. Then `tune` fits f to what they leave, and they are fitted again to what f leaves.
 */
export async function tuneTerms(
  request: ApproximateRequest,
  tune: (request: ApproximateRequest) => Promise<Fit<FitStatus>>,
): Promise<Fit<FitStatus>> {
  const { data, options, clock } = request;
  const { names } = data;
  const own = termColumns(options, names.x).map(({ index }) => index);
  if (own.length === names.x.length) return (await tuneAdditive(request, TIME_SHARE.alone)).fit;

  const joint = jointColumns(names.x, termColumns(options, names.x));
  const standIns = withStandIns(options, names.x);
  const { fit: first, segments } = await tuneAdditive(
    { ...request, options: standIns, onlyPredicts: true },
    TIME_SHARE.besideF,
  );
  const lessTerms = withKnownPart(withPredictors(data, joint), options, (row) => {
    const values = first.termValues(rowOf(data.x, row));
    return total(own.map((index) => values[index]));
  });
  const f = await tune({
    ...request,
    data: lessTerms,
    options: { ...options, terms: undefined, error: "additive" },
    clock: new TuningSearch(clock, undefined, TIME_SHARE.ofF).clock,
  });
  const columns = withPredictors({ ...data, names: { ...names, linear: [] }, linear: fromColumns([]) }, own);
  const ofF = predictRows(f, lessTerms);
  const lessF = withKnownPart(columns, options, (row) => ofF[row]);
  const chosen = own.map((index) => segments[index]);
  const last = await refitTerms({ ...request, data: lessF, options: { ...standIns, terms: options.terms } }, chosen);

  const widen = (values: readonly number[]): number[] => names.x.map((_, k) => values[joint.indexOf(k)] ?? 0);
  const planes = f.planes.map(({ value, slopes }) => ({ value: value + last.planes[0].value, slopes: widen(slopes) }));
  const { shape, link, center, coefficients } = f;
  const whole = { names, shape, link, center: widen(center), planes, coefficients, terms: last.terms };
  const used = indicesWhere(data.y.length, (row) => data.weights[row] > 0);
  const fitted = predictRows(last, lessF).map((value, row) => value + ofF[row]);
  const wasStopped = [first, f, last].some(({ status }) => status === "limit");
  return assembleFit(request, withResiduals(data, withSupport(whole, data.x, used, clock), fitted), {
    ...summaryOf(last),
    status: wasStopped ? "limit" : "approximate",
    blend: f.blend,
    warnings: wasStopped ? [STOPPED] : [...first.warnings, ...last.warnings],
    certificate: last.certificate,
  });
}
