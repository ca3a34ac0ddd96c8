// Takes raw data and a fit's dual point, and gives the lower bound that it proves, by weak duality. It shares no code
// with the estimators. See "Checking a certificate" in docs/internals/algorithm.md.
import type { Level } from "../../estimators/problem/levels.js";
import type { Data } from "../../estimators/problem/observations.js";
import type { Certificate, Flows } from "../../estimators/proof/certificate.js";
import type { Extended, FitOptions } from "../../estimators/published.js";
import type { FitSummary } from "../../estimators/result/summary.js";
import { requireAtMost, requireClose, VerificationError } from "../claims.js";
import { type ReferenceDeviance, shapedPart } from "./deviances.js";
import { flowsByLevel, functionOf, type LevelProblem, levelProblems } from "./levels.js";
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
  /** The log odds or the logarithm of the mean. It is needed only for the logistic and Poisson losses. */
  predictLink?(point: readonly number[], linear: readonly number[]): number;
  /** The function of one level, and any bounds that it chose for its slopes. It is needed only with the option `by`. */
  level?(level: Level): Pick<CertifiedFit, "predict" | "predictLink" | "maxSlope">;
}

type Predictor = Pick<CertifiedFit, "predict" | "predictLink" | "maxSlope">;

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
export function checkCertificate(
  data: Data<number | boolean>,
  options: FitOptions<Extended>,
  fit: CertifiedFit,
): number {
  if (fit.error === "multiplicative")
    throw new VerificationError("a fit with a multiplicative error has no certificate");
  const problemOf = ({ maxSlope: chosen }: Predictor): ReferenceProblem => {
    const maxSlope = options.maxSlope === "auto" ? chosen?.map((size) => size ?? Infinity) : options.maxSlope;
    return regressionOf(data, { ...options, maxSlope });
  };
  const problem = problemOf(fit);
  const levels = levelProblems(problem).map((level) => {
    const f = functionOf<Predictor>(fit, level);
    const { slopes } = options.maxSlope === "auto" ? problemOf(f) : problem;
    return { ...level, f, problem: { ...level.problem, slopes } };
  });
  const [fitted, heights] = [problem.y.map(() => NaN), problem.y.map(() => NaN)];
  for (const { rows, f } of levels) {
    const heightAt = shapedPart(f, problem.deviance);
    for (const i of rows) {
      fitted[i] = problem.exposure[i] * f.predict(problem.x[i], problem.linear[i]);
      if (problem.deviance) heights[i] = heightAt(problem.x[i], problem.linear[i]);
    }
  }
  const bound = provenBound(problem, levels, fit.certificate, heights);
  const loss = lossOfFitted(problem, fitted);

  const scales = scalesOf(problem);
  const largestTerm = Math.abs(scales.center) + Math.max(...levels.map((level) => largestRise(level.problem)));
  const allowance = scales.loss * (FEASIBILITY + (LAST_DIGITS * largestTerm) / scales.spread);
  if (problem.isHomogeneous) {
    const [origin, noTerms] = [problem.x[0], problem.linear[0]].map((row) => row.map(() => 0));
    for (const { f } of levels)
      requireClose("the value at the origin", f.predict(origin, noTerms), 0, FEASIBILITY * scales.spread);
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
function provenBound(
  problem: ReferenceProblem,
  levels: readonly LevelProblem[],
  { multipliers, flows }: Certificate,
  heights: readonly number[],
): number {
  const { y, weights, loss, deviance } = problem;
  const t = Array.from(multipliers);
  requireClose("the number of multipliers", t.length, y.length, 0);
  const { center, spread, loss: typicalLoss } = scalesOf(problem);
  const slack = (FEASIBILITY * addUp(weights) * typicalLoss) / spread;

  t.forEach((value, i) => {
    const { lower, upper } = deviance ? { lower: 2 * (y[i] - deviance.most), upper: 2 * y[i] } : loss.dualRange;
    const excess = weights[i] > 0 ? Math.max(value - weights[i] * upper, weights[i] * lower - value) : Math.abs(value);
    requireAtMost(`the distance of multiplier ${i} from its range`, excess, slack);
  });
  const ownMultipliers = levels.map(({ rows }) => rows.map((i) => t[i]));
  for (const own of problem.isHomogeneous ? [] : ownMultipliers) {
    requireClose("the sum of the multipliers", addUp(own), 0, slack);
  }
  independentSpans(spansOf(problem.linear, problem), problem).forEach(({ values, sizes, width }, k) => {
    const moment = addUp(t.map((value, i) => value * values[i]));
    const allowance = slack * width + LAST_DIGITS * addUp(t.map((value, i) => Math.abs(value) * sizes[i]));
    requireClose(`the product of the multipliers with linear term ${k}`, moment, 0, allowance);
  });

  const ownFlows = flows && problem.by ? flowsByLevel(levels, flows) : [flows];
  const cost = addUp(levels.map((level, k) => shapeCost(level, ownMultipliers[k], ownFlows.at(k), slack)));
  if (deviance) return Math.max(devianceBound(problem, deviance, t, heights) - cost / addUp(weights), 0);
  // Where Σ t = 0, centering y changes nothing but the round-off.
  const gain = addUp(t.map((value, i) => value * (y[i] - center)));
  const bound = (gain - cost) / addUp(weights) - weightedMean(problem, (i) => loss.conjugate(t[i] / weights[i]));
  return Math.max(bound, 0);
}

/**
 * The mean over the rows of the least that deviance + t·η / w can be. Where round-off has left t beyond its range, the
 * excess is charged at the fit's own η.
 */
function devianceBound(
  problem: ReferenceProblem,
  deviance: ReferenceDeviance,
  t: readonly number[],
  heights: readonly number[],
): number {
  const { y, weights, exposure } = problem;
  return weightedMean(problem, (i) => {
    const implied = y[i] - t[i] / (2 * weights[i]);
    const mean = Math.min(deviance.most, Math.max(0, implied));
    const offset = Math.log(exposure[i]);
    const charge = 2 * Math.abs((implied - mean) * (heights[i] + offset));
    return deviance.least(y[i], mean) - (t[i] / weights[i]) * offset - charge;
  });
}

/** The most that Σ t·g can be over one level's f and terms. */
function shapeCost(
  { level, problem }: LevelProblem,
  t: readonly number[],
  flows: Flows | undefined,
  slack: number,
): number {
  for (const term of problem.terms) requireNoTermGains(problem, term, t, slack);
  const ofF = { ...problem, x: problem.x.map((point) => point.map((value, k) => (isTerm(problem, k) ? 0 : value))) };
  // A level whose rows lie on a line needs no flows, even if others have them.
  const mayLackFlows = level !== undefined && flows?.amount.length === 0 && !problem.isHomogeneous;
  const isOnLine = (): boolean => independentSpans(spansOf(ofF.x, ofF), ofF).length <= 1;
  return !flows || (mayLackFlows && isOnLine()) ? hingeCost(ofF, t, slack) : flowCost(ofF, t, flows, slack);
}
