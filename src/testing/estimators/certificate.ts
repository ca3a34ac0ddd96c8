// Takes raw data and a fit's dual point, and gives the lower bound that it proves, by weak duality. It shares no code
// with the estimators. See "Checking a certificate" in docs/internals/algorithm.md.
import type { FitOptions } from "../../estimators/options.js";
import type { Data } from "../../estimators/problem/observations.js";
import type { Certificate } from "../../estimators/proof/certificate.js";
import type { FitSummary } from "../../estimators/result/summary.js";
import { requireAtMost, requireClose, VerificationError } from "../claims.js";
import {
  addUp,
  isTerm,
  LAST_DIGITS,
  lossOfFitted,
  type ReferenceProblem,
  regressionOf,
  scalesOf,
  weightedMean,
} from "./regression.js";
import { flowCost, hingeCost, largestRise } from "./shape-cost.js";
import { independentSpans, spansOf } from "./spans.js";
import { requireNoTermGains } from "./term-rays.js";

/** How far a dual constraint may be missed, relative to the size of its terms. */
const FEASIBILITY = 1e-8;
/** What "optimal" promises where the options name no gap. */
const DEFAULT_GAP = 1e-6;

/** The parts of a fit that `checkCertificate` reads. */
export interface CertifiedFit extends Pick<FitSummary, "status" | "objective" | "bound" | "maxSlope"> {
  /** The dual point that is to prove `bound`. */
  readonly certificate: Certificate;
  /** The kind of error. A multiplicative one has no certificate, and is refused. */
  readonly error?: string;
  /** The fitted function. */
  predict(point: readonly number[], linear: readonly number[]): number;
}

/**
 * Recomputes a fit's lower bound from the raw data and its certificate, and returns it. Throws a
 * {@link VerificationError} if the certificate is infeasible by more than 1e-8 of the problem's scale, if it proves
 * less than `fit.bound`, if `fit.objective` is not the loss of `fit.predict`, or if the fit is called optimal with a
 * wider gap than `options.gap`.
 *
 * @example
 * ```ts
 * import { fit } from "hullfit";
 * import { checkCertificate } from "hullfit/testing";
 *
 * const data = { x: [0.2, 0.4, 0.6, 0.8], y: [0, 1, 1, 0] };
 * console.log(checkCertificate(data, {}, await fit(data)).toFixed(3)); // 0.500
 * ```
 */
export function checkCertificate(data: Data, options: FitOptions, fit: CertifiedFit): number {
  if (fit.error === "multiplicative")
    throw new VerificationError("a fit with a multiplicative error has no certificate");
  const maxSlope = options.maxSlope === "auto" ? fit.maxSlope?.map((size) => size ?? Infinity) : options.maxSlope;
  const problem = regressionOf(data, { ...options, maxSlope });
  const bound = provenBound(problem, fit.certificate);
  const fitted = problem.x.map((point, i) => fit.predict(point, problem.linear[i]));
  const loss = lossOfFitted(problem, fitted);

  const scales = scalesOf(problem);
  const largestTerm = Math.abs(scales.center) + largestRise(problem);
  const allowance = scales.loss * (FEASIBILITY + (LAST_DIGITS * largestTerm) / scales.spread);
  if (problem.isHomogeneous) {
    const [origin, noTerms] = [problem.x[0], problem.linear[0]].map((row) => row.map(() => 0));
    requireClose("the value at the origin", fit.predict(origin, noTerms), 0, FEASIBILITY * scales.spread);
  }
  requireClose("the reported objective", fit.objective, loss, allowance + FEASIBILITY * loss);
  requireAtMost("the reported bound", fit.bound, bound * (1 + FEASIBILITY) + allowance);
  requireAtMost(
    "the proven bound, which no function of this shape can beat,",
    bound,
    loss * (1 + FEASIBILITY) + allowance,
  );
  if (fit.status === "optimal") {
    requireAtMost("the proven gap of an optimal fit", loss - bound, (options.gap ?? DEFAULT_GAP) * loss + allowance);
  }
  return bound;
}

/**
 * Fenchel's inequality gives w·loss(y − g) ≥ t·(y − g) − w·loss*(t / w) for each row. Summed, it bounds the loss of
 * every g of the shape, once Σ t·g ≤ cost is known for all of them.
 */
function provenBound(problem: ReferenceProblem, { multipliers, flows }: Certificate): number {
  const { y, weights, loss } = problem;
  const t = Array.from(multipliers);
  requireClose("the number of multipliers", t.length, y.length, 0);
  const { center, spread, loss: typicalLoss } = scalesOf(problem);
  const slack = (FEASIBILITY * addUp(weights) * typicalLoss) / spread;

  t.forEach((value, i) => {
    const { lower, upper } = loss.dualRange;
    const excess = weights[i] > 0 ? Math.max(value - weights[i] * upper, weights[i] * lower - value) : Math.abs(value);
    requireAtMost(`the distance of multiplier ${i} from its range`, excess, slack);
  });
  if (!problem.isHomogeneous) requireClose("the sum of the multipliers", addUp(t), 0, slack);
  independentSpans(spansOf(problem.linear, problem), problem).forEach(({ values, sizes, width }, k) => {
    const moment = addUp(t.map((value, i) => value * values[i]));
    const allowance = slack * width + LAST_DIGITS * addUp(t.map((value, i) => Math.abs(value) * sizes[i]));
    requireClose(`the product of the multipliers with linear term ${k}`, moment, 0, allowance);
  });

  for (const term of problem.terms) requireNoTermGains(problem, term, t, slack);

  const ofF = { ...problem, x: problem.x.map((point) => point.map((value, k) => (isTerm(problem, k) ? 0 : value))) };
  const cost = flows ? flowCost(ofF, t, flows, slack) : hingeCost(ofF, t, slack);
  // Where Σ t = 0, centering y changes nothing but the round-off.
  const gain = addUp(t.map((value, i) => value * (y[i] - center)));
  const bound = (gain - cost) / addUp(weights) - weightedMean(problem, (i) => loss.conjugate(t[i] / weights[i]));
  return Math.max(bound, 0);
}
