import type { Clock } from "../numeric/clock.js";
import { gather, rescale } from "../numeric/vectors.js";
import type { FunctionData } from "./function/function-data.js";
import { withSupport } from "./function/with-support.js";
import { trendOnly } from "./methods/method.js";
import { runMethod } from "./methods/run-method.js";
import type { FitOptions } from "./options.js";
import { describeLoss } from "./problem/loss.js";
import type { Observations } from "./problem/observations.js";
import { type StandardFunction, totalLoss } from "./problem/regression.js";
import { describeShape } from "./problem/shape.js";
import { type Scaling, Standardized } from "./problem/standard/standardize.js";
import { NO_FLOWS, trivialProof } from "./proof/certificate.js";
import { describeEstimator, describeFunction, findWarnings, outerRows } from "./result/describe.js";
import { evaluateInTime } from "./result/evaluate.js";
import { type Fit, SummarizedFit } from "./result/summarized-fit.js";
import type { FitSummary } from "./result/summary.js";

/** On many rows, choosing the planes and checking the fit take at least this many times as long as the set-up. */
const MANY_ROWS = 10_000;
const FINISH_PER_SET_UP = 2;

/**
 * Under a quadratic loss, gross outliers usually leave large residuals, which then set the scale. But one at a
 * corner of the data is fitted exactly and leaves only ordinary ones. Which it is shows only afterwards. Far rows
 * of x likewise have no units that suit all data. So a fit that fails is tried again in other units.
 */
export async function fitExactly(data: Observations, options: FitOptions, clock: Clock): Promise<Fit> {
  const standardize = (scaling: Scaling): Promise<Standardized> =>
    clock.time(
      "set-up",
      () => new Standardized(data, describeLoss(options), describeShape(options, data.names.x), scaling),
    );
  const before = clock.seconds;
  const standardized = await standardize({});
  if (data.y.length > MANY_ROWS) clock.reserve(FINISH_PER_SET_UP * (clock.seconds - before));
  await clock.pause();
  let best = await solveAndJudge(data, options, standardized, clock);
  const retries = [
    standardized.hasOutliers && { followOutliers: false },
    standardized.axes.hasFarRows && { followFarRows: true },
  ];
  for (const scaling of retries) {
    if (!scaling || best.status !== "failure") continue;
    const other = await solveAndJudge(data, options, await standardize(scaling), clock);
    if (other.gap < best.gap) best = other;
  }
  return best;
}

interface Assessment {
  readonly described: Omit<FunctionData, "support">;
  readonly fitted: number[];
  readonly residuals: number[];
  /** The residuals of the observations in standardized units, and their total loss. */
  readonly scaled: Float64Array;
  readonly loss: number;
}

/** Runs a method, and judges the function that it found on the data as given. */
async function solveAndJudge(
  data: Observations,
  options: FitOptions,
  standardized: Standardized,
  clock: Clock,
): Promise<Fit> {
  const { regression, lossUnit } = standardized;
  const { method, backend, solution, measure } = await runMethod(standardized, options, clock);
  const assess = (found: StandardFunction): Promise<Assessment> =>
    clock.time("check", async () => {
      const described = describeFunction(data, options, standardized, found);
      const { planes, fitted } = await evaluateInTime(described, data, clock);
      const residuals = fitted.map((value, row) => data.y[row] - value);
      const scaled = rescale(gather(residuals, standardized.rows), 1 / standardized.yUnit);
      return { described: { ...described, planes }, fitted, residuals, scaled, loss: totalLoss(regression, scaled) };
    });
  const own = await assess(solution);
  // The planes that there was time for can fit worse than none.
  const isSpoiled = clock.expired && own.loss > totalLoss(regression, regression.y);
  const { described, fitted, residuals, scaled, loss } = isSpoiled ? await assess(trendOnly(regression)) : own;

  const gapOf = measure.verdict(scaled);
  // A bound above the loss of a feasible fit has been spoiled by round-off, and proves nothing.
  const isSound = gapOf(solution.proof.bound - loss) <= measure.tolerance;
  const proof = isSound ? solution.proof : trivialProof(scaled.length, solution.proof.flows && NO_FLOWS);
  const gap = gapOf(loss - proof.bound);
  const status = gap <= measure.tolerance ? "optimal" : clock.expired ? "limit" : "failure";
  const summary: FitSummary = {
    status,
    objective: loss * lossUnit,
    bound: Math.min(loss, proof.bound) * lossUnit,
    gap,
    rows: data.y.length,
    ...describeEstimator(data, options),
    method,
    backend: backend.name,
    rounds: solution.rounds,
    seconds: clock.seconds,
    warnings: findWarnings(status, scaled, standardized),
  };
  const functionData = withSupport(described, data.x, outerRows(standardized), clock);
  const certificate = standardized.restoreCertificate(proof);
  return Object.assign(new SummarizedFit(functionData, summary), {
    fitted,
    residuals,
    certificate,
    phases: clock.phases,
  });
}

export { DEFAULT_GAP } from "./methods/run-method.js";
export { predictRows } from "./result/evaluate.js";
