import { meanResponses } from "../../problem/regression.js";
import { GapMeasure } from "../../proof/gap.js";
import type { Solution, Task } from "../method.js";
import { makeConvex, type Polyline, residualsFrom, segmentsOf } from "./polyline.js";
import { KnotSearch } from "./search.js";
import { thin, toSeries } from "./series.js";

/** The first fit uses at most this many observations, and each later one this many times as many. */
const COARSEST = 800;
const SAMPLE_GROWTH = 10;
/** A sample only has to place the knots roughly. */
const ROUNDS_PER_SAMPLE = 4;

/** Convex regression in one dimension by generating knots, on ever larger samples of the data. */
export async function fitByKnots(task: Task): Promise<Solution> {
  const { regression, measure, clock } = task;
  const series = toSeries(regression);
  const { x } = series;
  const coefficients = new Float64Array(regression.linear.width);
  let line: Polyline = { knots: [x[0], x[x.length - 1]], heights: [0, 0], coefficients };
  let rounds = 0;

  let stride = 1;
  while (x.length / stride > COARSEST) stride *= SAMPLE_GROWTH;
  for (; stride > 1; stride /= SAMPLE_GROWTH) {
    const sample = thin(series, stride);
    // A sample's fit is off by about 1 / n in relative loss anyway.
    const rough = new GapMeasure(sample, Math.max(measure.tolerance, 1 / sample.x.length), measure.sizes);
    const search = new KnotSearch(task, sample, rough, line, rounds > 0);
    for (const last = rounds + ROUNDS_PER_SAMPLE; rounds < last; rounds++) {
      if (search.isFinished || (await clock.shouldStop())) break;
      await search.round();
    }
    line = search.best.line;
  }

  const search = new KnotSearch(task, series, measure, line, rounds > 0);
  // Data that is convex already needs no round at all.
  search.offer({ knots: regression.sites.values, heights: meanResponses(regression), coefficients });
  while (!search.isFinished && !(await clock.shouldStop())) {
    await search.round();
    task.report(++rounds, search.best.loss, search.proof.bound, search.gap);
  }
  const { merged } = await measure.coarsest(search.best.residuals, (distance) => {
    const merged = makeConvex(series, search.best.line, distance);
    return { merged, residuals: residualsFrom(series, merged) };
  });
  return { planes: segmentsOf(merged), coefficients: merged.coefficients, proof: search.proof, rounds };
}
