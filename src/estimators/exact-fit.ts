// Takes checked data and options, and gives the exact fit. It standardizes the problem, runs a method, restores the
// units, and sets the status from the loss on the data as given and the proved bound.
import { indicesWhere } from "../numeric/vectors.js";
import { option } from "../schema/mentions.js";
import { trendOnly } from "./methods/method.js";
import { runMethod } from "./methods/run-method.js";
import { Deviance } from "./problem/deviance.js";
import type { MaxAffine } from "./problem/max-affine.js";
import type { Observations } from "./problem/observations.js";
import { INTERPOLATION, totalLoss } from "./problem/regression.js";
import { isYesOrNo } from "./problem/response.js";
import { type ScalingChoices, standardize, type Standardized } from "./problem/standard/standardize.js";
import { NO_FLOWS, trivialProof } from "./proof/certificate.js";
import { assembleFit, type Evaluated, type FitRequest, restoreAndEvaluate } from "./result/assemble.js";
import { separationWarnings } from "./result/separation.js";
import type { Fit } from "./result/summarized-fit.js";
import type { FitSummary } from "./result/summary.js";

/** A fit that interpolates this share of the rows has fitted the noise. */
const OVERFITTED = 0.9;

const FAILURE_ADVICE =
  "round-off kept the gap open. The usual cause is points that almost coincide or almost line up at the edge of the " +
  `data, where the exact fit is nearly vertical: round x, or bound the slopes with ${option("maxSlope")}`;
const FAILURE_WITH_TERMS =
  "round-off kept the gap open. The usual cause is values that almost coincide, or columns that almost repeat each " +
  "other, so that the exact terms are huge: round the columns, or leave one out";
const FAILURE_ON_BACKEND =
  "round-off kept the gap open. Rows that are fitted as almost certain need a very accurate solver: " +
  `try ${option("backend", "interior")}`;

/** With fewer rows, the grace period alone is enough to finish a stopped fit. */
const MANY_ROWS = 10_000;
/** Time is reserved for choosing the planes and checking the fit, which take at least this multiple of the set-up. */
const FINISH_PER_SET_UP = 2;

/**
 * A fit that fails is tried again in other units, because the right scale for data with outliers is known only after
 * fitting. Under a quadratic loss, an outlier in y usually leaves a large residual, which should set the scale, but one
 * at a corner of the data is fitted exactly and should not. Far rows of x raise the same question.
 */
export async function fitExactly(request: FitRequest): Promise<{ fit: Fit; standardized: Standardized }> {
  const { data, options, clock } = request;
  async function setUp(scaling: ScalingChoices): Promise<Standardized> {
    const standardized = await clock.time("set-up", () => standardize(data, options, scaling));
    await clock.time("set-up", () => standardized.grouped);
    return standardized;
  }
  const before = clock.seconds;
  const standardized = await setUp({});
  if (data.y.length > MANY_ROWS) clock.reserve(FINISH_PER_SET_UP * (clock.seconds - before));
  await clock.pause();
  let best = await solveAndJudge(request, standardized);
  for (const scaling of standardized.otherScalings) {
    if (best.status !== "failure") break;
    const other = await solveAndJudge(request, await setUp(scaling));
    if (other.gap < best.gap) best = other;
  }
  return { fit: best, standardized };
}

interface Assessment extends Evaluated {
  /** The residuals of the observations in standardized units, and their total loss. */
  readonly scaled: Float64Array;
  readonly loss: number;
}

/** Runs a method, and sets the status from the loss of its function on the data as given. */
async function solveAndJudge(request: FitRequest, standardized: Standardized): Promise<Fit> {
  const { options, clock } = request;
  const { regression, lossUnit } = standardized;
  // A fit with `planes` needs only the bound from here, so no fallback is prepared for it.
  const keepsStoppedFit = !("planes" in options && options.planes);
  const { method, backend, solution, measure } = await runMethod(standardized, options, clock, { keepsStoppedFit });
  // Rows of weight zero have no site.
  const { rows } = standardized.grouped;
  const order = rows.length === request.data.y.length ? rows : undefined;
  async function assess(found: MaxAffine): Promise<Assessment> {
    const evaluated = await restoreAndEvaluate(request, standardized, found, outerRows(standardized), order);
    const scaled = standardized.residualsAt(evaluated.heights, rows);
    return { ...evaluated, scaled, loss: totalLoss(regression, scaled) };
  }
  const own = await assess(solution);
  // A stopped method may have chosen too few planes. The fallback is used if it fits better.
  const { fallback = { fitted: trendOnly(regression), loss: totalLoss(regression, regression.y) } } = solution;
  const isSpoiled = clock.expired && own.loss > fallback.loss;
  const { scaled, loss, ...evaluated } = isSpoiled ? await assess(fallback.fitted) : own;

  const gapOf = measure.finalGap(scaled);
  // A bound above the loss of a feasible fit has been spoiled by round-off, and proves nothing.
  const isSound = gapOf(solution.proof.bound - loss) <= measure.tolerance;
  const proof = isSound ? solution.proof : trivialProof(scaled.length, solution.proof.flows && NO_FLOWS);
  const gap = gapOf(loss - proof.bound);
  const status = gap <= measure.tolerance ? "optimal" : clock.expired ? "limit" : "failure";
  const isOutmatched = status === "failure" && regression.loss instanceof Deviance && backend.name !== "interior";
  return assembleFit(request, evaluated, {
    status,
    objective: loss * lossUnit,
    bound: Math.min(loss, proof.bound) * lossUnit,
    gap,
    method,
    backend: backend.name,
    rounds: solution.rounds,
    warnings: isOutmatched ? [FAILURE_ON_BACKEND] : findWarnings(status, scaled, standardized, request.data),
    certificate: standardized.restoreCertificate(proof),
  });
}

/** Rows of the data with the same convex hull as all that were fitted. */
function outerRows({ grouped: { regression, rows, siteRows }, axes }: Standardized): Int32Array {
  if (regression.multiples) return rows;
  // Sites are sorted, so on a line the first and last span the rest.
  return axes.spreads.length > 1 ? siteRows : Int32Array.of(siteRows[0], siteRows[siteRows.length - 1]);
}

/** `residuals` are in standardized units. */
function findWarnings(
  status: FitSummary["status"],
  residuals: Float64Array,
  { axes, sizes, terms, regression }: Standardized,
  data: Observations,
): string[] {
  if (status === "failure") return [terms.length > 0 ? FAILURE_WITH_TERMS : FAILURE_ADVICE];
  if (regression.loss instanceof Deviance) return separationWarnings(regression.loss, residuals);
  // A fit passes through most rows of a rare yes or no, however many they are.
  if (isYesOrNo(data)) return [];
  const dimension = axes.spreads.length + terms.length;
  const count = indicesWhere(residuals.length, (i) => Math.abs(residuals[i]) <= INTERPOLATION * sizes.typical).length;
  if (dimension === 0 || count < OVERFITTED * residuals.length) return [];
  const remedy = terms.length > 0 ? `fit with ${option("tune", true)}` : `bound the slopes with ${option("maxSlope")}`;
  return [
    `the fit passes through ${count} of ${residuals.length} rows. Unless the data is free of noise, there are too few ` +
      `rows for ${dimension} dimension${dimension === 1 ? "" : "s"}: use fewer columns, or ${remedy}`,
  ];
}
