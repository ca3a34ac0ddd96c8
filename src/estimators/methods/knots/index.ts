// Takes a regression whose functions each have one argument, and gives the exact fit with its proof. It is column
// generation over hinges, started from fits to samples of the data. See "One dimension" in docs/internals/algorithm.md.
import { coefficientCount, meanResponses } from "../../problem/regression.js";
import { levelHeights, setCurve, sumByLevel } from "../../problem/term.js";
import { GapMeasure } from "../../proof/gap.js";
import type { MethodResult, MethodTask } from "../method.js";
import { chooseCurves, curveThrough } from "../terms/choose-curves.js";
import { makeConvex, planesOf, residualsFrom } from "./polyline.js";
import { KnotSearch, type Start } from "./search.js";
import { type Series, thin, toSeries } from "./series.js";

/** The first fit uses at most this many observations, and each later one this many times as many. */
const COARSEST = 800;
const SAMPLE_GROWTH = 10;
/** A sample only has to place the knots roughly. */
const ROUNDS_PER_SAMPLE = 4;

/** Fits functions of one argument each, f and any terms, by generating their knots on ever larger samples of the data. */
export async function fitByKnots(task: MethodTask): Promise<MethodResult> {
  const { regression, measure, clock } = task;
  const series = toSeries(regression);
  const { x } = series;
  const level = { knots: [x[0], x[x.length - 1]], heights: [0, 0] };
  let last: KnotSearch | undefined;
  const startOn = (next: Series): Start =>
    last && rounds > 0
      ? carryOver(last, next)
      : { line: { ...level, coefficients: new Float64Array(coefficientCount(next)) } };
  let rounds = 0;

  let stride = 1;
  while (x.length / stride > COARSEST) stride *= SAMPLE_GROWTH;
  for (; stride > 1; stride /= SAMPLE_GROWTH) {
    const sample = thin(series, stride);
    // A sample's fit is off by about 1 / n in relative loss anyway.
    const rough = new GapMeasure(sample, Math.max(measure.tolerance, 1 / sample.x.length), measure.sizes);
    const search = new KnotSearch(task, sample, rough, startOn(sample));
    for (const end = rounds + ROUNDS_PER_SAMPLE; rounds < end; rounds++) {
      if (search.isFinished || (await clock.shouldStop())) break;
      await search.round();
    }
    last = search;
  }

  const search = new KnotSearch(task, series, measure, startOn(series));
  // Data that has the shape already needs no round at all.
  const coefficients = new Float64Array(coefficientCount(series));
  if (series.isLevel) search.offer({ ...level, coefficients: firstTermAtMeans(series, coefficients) });
  else search.offer({ knots: regression.sites.values, heights: meanResponses(regression), coefficients });
  while (!search.isFinished && !(await clock.shouldStop())) {
    await search.round();
    task.report(++rounds, search.best.loss, search.proof.bound, search.gap);
  }
  const { merged, residuals } = await measure.simplifyWithinGap(search.best.residuals, (distance) => {
    const merged = makeConvex(series, search.best.line, distance);
    return { merged, residuals: residualsFrom(series, merged) };
  });
  const curves = await chooseCurves(series.terms, measure, merged.coefficients, residuals);
  const linear = merged.coefficients.slice(0, series.linear.width);
  return { planes: planesOf(merged), coefficients: linear, curves, proof: search.proof, rounds };
}

/** The best fit of a sample, as a start on more of the data, where the terms have more levels. */
function carryOver({ best: { line }, terms }: KnotSearch, next: Series): Start {
  const coefficients = new Float64Array(coefficientCount(next));
  coefficients.set(line.coefficients.subarray(0, next.linear.width));
  terms.forEach(({ term }, k) => setCurve(next.terms[k], curveThrough(term, line.coefficients), coefficients));
  return { line: { ...line, coefficients }, termKnots: terms.map(({ basis }) => basis.knots) };
}

/** Sets the first term to the mean response at each level, as far as its shape allows. */
function firstTermAtMeans({ y, weights, terms: [term] }: Series, coefficients: Float64Array): Float64Array {
  const totals = sumByLevel(term, weights);
  const sums = sumByLevel(
    term,
    y.map((response, i) => weights[i] * response),
  );
  levelHeights(term, coefficients).set(sums.map((sum, j) => sum / totals[j]));
  setCurve(term, curveThrough(term, coefficients), coefficients);
  return coefficients;
}
