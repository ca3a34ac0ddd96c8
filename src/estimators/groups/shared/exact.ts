// Takes data with levels and linear terms, and gives the coefficients of the joint optimum, with the proof of its loss.
import type { Backend } from "../../../backends/backend.js";
import { UnsupportedError } from "../../../errors.js";
import { meanAbsolute } from "../../../numeric/sizes.js";
import { gather, total } from "../../../numeric/vectors.js";
import { option } from "../../../schema/mentions.js";
import { RaySearch } from "../../methods/rays/search.js";
import { stateMaster } from "../../methods/rays/state-master.js";
import { chooseSolver, DEFAULT_GAP, taskOf } from "../../methods/run-method.js";
import { Deviance } from "../../problem/deviance.js";
import type { RowGroups } from "../../problem/levels.js";
import { linkOf } from "../../problem/loss.js";
import type { Regression } from "../../problem/regression.js";
import { withStandIns } from "../../problem/stand-ins.js";
import type { ScalingChoices } from "../../problem/standard/standardize.js";
import { jointColumns, termColumns } from "../../problem/term-shape.js";
import { type BoundProof, NO_FLOWS, trivialProof } from "../../proof/certificate.js";
import { GapMeasure } from "../../proof/gap.js";
import type { ApproximateRequest } from "../../result/assemble.js";
import type { Fit } from "../../result/summarized-fit.js";
import { LevelEnvelopes } from "./envelopes.js";
import { type Stack, stackLevels } from "./stack.js";

/**
 * The shares of the gap for the joint search, and for the fits of the levels at its coefficients. Under a deviance the
 * search goes further, since its round-off is charged again at the levels' η, which may be far larger than its own.
 */
const GAP_SHARE = { joint: 1 / 2, jointDeviance: 1 / 30, levels: 1 / 2 };

/** The joint master is factored, as it is for a fit with terms, and has the same limit on distinct points. */
const MOST_SITES = 100_000;

/** What the joint proof says of a fit of all levels. */
interface JointVerdict extends Pick<Fit, "bound" | "gap" | "certificate" | "method" | "backend" | "rounds"> {
  readonly isOptimal: boolean;
}

/** What the levels reach with the coefficients held: their mean loss and bound, and the widest of their gaps. */
interface LevelsReached extends Pick<Fit, "objective" | "bound" | "gap"> {
  /** The value at each row, before any link and offset. */
  readonly heights: readonly number[];
}

export interface JointFit {
  readonly coefficients: readonly number[];
  /** The gap to which each level must then be fitted. */
  readonly levelGap: number;
  judge(reached: LevelsReached): JointVerdict;
}

export async function fitJointly(request: ApproximateRequest, by: RowGroups): Promise<JointFit> {
  const { data, options, clock } = request;
  const { gap: tolerance = DEFAULT_GAP } = options;
  const byKnots = hasOnlyCurves(request);
  const stated = byKnots ? withStandIns(options, data.names.x) : options;
  const joint = {
    ...request,
    options: { ...stated, gap: GAP_SHARE[linkOf(options) ? "jointDeviance" : "joint"] * tolerance },
  };
  let found = await searchJointly(joint, by);
  // As for any exact fit, the right units for data with outliers are known only afterwards.
  for (const scaling of found.standardized.otherScalings) {
    if (found.gap <= joint.options.gap || clock.expired) break;
    const other = await searchJointly(joint, by, scaling);
    if (other.gap < found.gap) found = other;
  }
  const { standardized, regression, backend, search } = found;
  const { lossUnit, yUnit, sizes } = standardized;
  const { rows } = standardized.grouped;

  // The levels are evaluated on y as given, whose round-off the centred y does not show.
  const magnitude = linkOf(options)
    ? sizes.magnitude
    : meanAbsolute(gather(data.y, rows), regression.weights) / Math.abs(yUnit);
  const measure = new GapMeasure(regression, tolerance, { ...sizes, magnitude });
  function judge({ objective, heights, ...apart }: LevelsReached): JointVerdict {
    const residuals = linkOf(options)
      ? standardized.residualsAt(heights, rows)
      : Float64Array.from(rows, (row) => (data.y[row] - heights[row]) / yUnit);
    const [loss, gapOf] = [objective / lossUnit, measure.finalGap(residuals)];
    const proof = chargedAt(search.proof, regression, residuals);
    // A bound above the loss of a feasible fit has been spoiled by round-off, and proves nothing.
    const sound = gapOf(proof.bound - loss) <= tolerance ? proof : trivialProof(rows.length, NO_FLOWS);
    // A level may measure its gap on a larger scale than the joint one, as when it is far noisier than the others or
    // is fitted exactly. Its own gap then counts, plus the distance from the levels' bounds to the joint one.
    const gap = Math.min(gapOf(loss - sound.bound), apart.gap + gapOf(apart.bound / lossUnit - sound.bound));
    return {
      isOptimal: gap <= tolerance,
      bound: Math.min(objective, sound.bound * lossUnit),
      gap,
      certificate: standardized.restoreCertificate(byKnots ? { multipliers: sound.multipliers } : sound),
      method: byKnots ? "knots" : "decomposition",
      backend: backend.name,
      rounds: search.rounds,
    };
  }
  return {
    coefficients: standardized.restoreCoefficients(
      search.pricer.best.coefficients.subarray(0, regression.linear.width),
    ),
    levelGap: GAP_SHARE.levels * tolerance,
    judge,
  };
}

/** The decomposition of the dual (4) on all levels at once, and the gap that it ends with. */
async function searchJointly(
  { data, options, clock }: ApproximateRequest,
  by: RowGroups,
  scaling?: ScalingChoices,
): Promise<Stack & { search: RaySearch; backend: Backend; gap: number }> {
  const stack = await clock.time("set-up", () => stackLevels(data, by, options, scaling));
  const { standardized, regression } = stack;
  if (regression.siteCount > MOST_SITES) {
    throw new UnsupportedError(
      `the levels have ${regression.siteCount} distinct points, and ${option("by")} with linear terms takes at most ` +
        `${MOST_SITES}; fit a sample, or round x`,
    );
  }
  const { backend } = await chooseSolver(options, regression.sites.width, regression);
  const task = { ...taskOf(standardized, options, backend, clock), regression };
  const search = new RaySearch(task, stateMaster(regression), new LevelEnvelopes(stack, clock));
  await search.run({ startsFirstOrder: false, patience: 0 });
  const { loss, scale } = search.pricer.best;
  return { ...stack, search, backend, gap: (loss - search.proof.bound) / scale };
}

/**
 * Under a deviance, a multiplier that round-off left beyond its range is charged at the fit's η. A level may take the
 * rows that it separates further out than the joint search did, so they are charged again there.
 */
function chargedAt(proof: BoundProof, { loss, weights }: Regression, residuals: Float64Array): BoundProof {
  if (!(loss instanceof Deviance)) return proof;
  const charges = proof.multipliers.map(
    (t, i) => weights[i] * loss.overshoot(t / weights[i], i) * Math.abs(loss.eta(residuals[i], i)),
  );
  return { ...proof, bound: Math.max(0, proof.bound - total(charges)) };
}

/** Whether f has at most one column, and is then the same as a term. Generating its knots is quicker than rays. */
function hasOnlyCurves({ data: { names }, options }: ApproximateRequest): boolean {
  const { maxSlope, returns, method } = options;
  if (maxSlope !== undefined || returns === "constant" || method === "decomposition") return false;
  return jointColumns(names.x, termColumns(options, names.x)).length <= 1;
}
