// Takes a tuned curve, and gives the exact fit in its place if a small table has the shape already. Cross-validation
// cannot see that: a held-out row of a steep curve is far from its neighbours, and its error passes for noise.
import { gather, indicesWhere, maxNorm, rangeOf } from "../../numeric/vectors.js";
import { fitExactly } from "../exact-fit.js";
import { predictHeldOut } from "../interval/calibrate.js";
import { describeLoss } from "../problem/loss.js";
import { meanLoss } from "../problem/regression.js";
import { NO_FLOWS } from "../proof/certificate.js";
import type { FitRequest } from "../result/assemble.js";
import type { Fit } from "../result/summarized-fit.js";
import type { FitStatus } from "../result/summary.js";

/** Fewer rows have a shape by chance, and among more the neighbours of a held-out row are close. */
const ROWS = { least: 4, most: 200 };
/** A tuned curve that is within this share of y's range at every row is close enough. */
const CLOSE = 0.01;
/** The rows have the shape if the exact fit has at most this share of the tuned curve's loss. */
const NOISE_FREE = 0.05;
/** For an interval of any level, all rows of so small a table are predicted. */
const ANY_LEVEL = 0.9;

export async function unlessNoiseFree(request: FitRequest, tuned: Fit<FitStatus>): Promise<Fit<FitStatus>> {
  const { data, options } = request;
  const used = indicesWhere(data.y.length, (row) => data.weights[row] > 0);
  const isCurve = data.x.width === 1 && data.linear.width === 0 && !tuned.link;
  if (!isCurve || tuned.status !== "approximate" || used.length < ROWS.least || used.length > ROWS.most) return tuned;
  if (maxNorm(gather(tuned.residuals, used)) <= CLOSE * rangeOf(gather(data.y, used))) return tuned;

  // Any rows have a smooth curve through them, so for such a term the evidence is that they are monotone.
  const [term] = tuned.terms ?? [];
  const direction = term && term.heights[0] > term.heights[term.heights.length - 1] ? "decreasing" : "increasing";
  const terms = term?.shape === "smooth" ? direction : options.terms;
  const ofExact = { ...request, options: { ...options, terms, onProgress: undefined } };
  const fitRows = async (weights: Float64Array): Promise<Fit<FitStatus>> =>
    (await fitExactly({ ...ofExact, data: { ...data, weights } })).fit;
  const exact = await fitRows(data.weights);
  if (exact.status !== "optimal" || exact.objective > NOISE_FREE * tuned.objective) return tuned;

  const predicted = await predictHeldOut(data, ANY_LEVEL, async (weights) => (await fitRows(weights)).fitted);
  const errors = Float64Array.from(used, (row) => data.y[row] - predicted[row]);
  const loss = meanLoss({ weights: gather(data.weights, used), loss: describeLoss(options) }, errors);
  return Object.assign(exact, {
    status: "approximate",
    bound: 0,
    gap: exact.objective > 0 ? 1 : 0,
    certificate: { multipliers: new Float64Array(data.y.length), flows: NO_FLOWS },
    heldOut: tuned.heldOut && { ...tuned.heldOut, loss },
    warnings: [],
    ...(term
      ? { terms: exact.terms?.map((own) => ({ ...own, shape: term.shape })) }
      : { blend: [{ kind: "unbounded", share: 1 }] }),
  } as const);
}
