// Takes data with levels and linear terms, and gives the coefficients of the joint optimum, with the proof of its loss.
import { loadBackend } from "../../../backends/registry.js";
import { meanAbsolute } from "../../../numeric/sizes.js";
import { gather, rescale } from "../../../numeric/vectors.js";
import type { RowGroups } from "../../problem/levels.js";
import { totalLoss } from "../../problem/regression.js";
import { jointColumns, termColumns } from "../../problem/term-shape.js";
import { NO_FLOWS, trivialProof } from "../../proof/certificate.js";
import { GapMeasure } from "../../proof/gap.js";
import type { ApproximateRequest } from "../../result/assemble.js";
import type { Fit } from "../../result/summarized-fit.js";
import { searchJointly } from "./search.js";
import { asAdditive, stackLevels } from "./stack.js";

/** The shares of the gap for the joint search, and for the fits of the levels at its coefficients. */
const GAP_SHARE = { joint: 1 / 2, levels: 1 / 2 };

/** What the joint proof says of a fit of all levels. */
export type JointVerdict = Pick<Fit, "bound" | "gap" | "certificate"> &
  Partial<Pick<Fit, "method" | "backend" | "rounds">> & { readonly isOptimal: boolean };

export interface JointFit {
  readonly coefficients: readonly number[];
  /** The gap to which each level must then be fitted. */
  readonly levelGap?: number;
  /** Takes the loss and the fitted values that the levels then reach. */
  judge(objective: number, fitted: readonly number[]): JointVerdict;
}

export async function fitJointly(request: ApproximateRequest, by: RowGroups, tolerance: number): Promise<JointFit> {
  const { data, options, clock } = request;
  const { algorithm, backend: name = algorithm === "simplex" ? "highs" : "interior" } = options;
  const byKnots = hasOnlyCurves(request);
  const stated = byKnots ? asAdditive(options, data.names.x) : options;
  const stack = await clock.time("set-up", () => stackLevels(data, by, stated));
  const { standardized, regression } = stack;
  const { lossUnit, yUnit, sizes } = standardized;
  const { rows } = standardized.grouped;
  const backend = await loadBackend(name);
  const { best, proof, rounds } = await searchJointly(stack, {
    measure: new GapMeasure(regression, GAP_SHARE.joint * tolerance, sizes),
    backend,
    algorithm,
    clock,
    report: (round, loss, bound, gap) =>
      options.onProgress?.({ round, objective: loss * lossUnit, bound: bound * lossUnit, gap, seconds: clock.seconds }),
  });

  // The levels are evaluated on y as given, whose round-off the centred y does not show.
  const magnitude = meanAbsolute(gather(data.y, rows), regression.weights) / Math.abs(yUnit);
  const measure = new GapMeasure(regression, tolerance, { ...sizes, magnitude });
  function judge(objective: number, fitted: readonly number[]): JointVerdict {
    const residuals = rescale(
      Float64Array.from(rows, (row) => data.y[row] - fitted[row]),
      1 / yUnit,
    );
    const [loss, gapOf] = [totalLoss(regression, residuals), measure.finalGap(residuals)];
    // A bound above the loss of a feasible fit has been spoiled by round-off, and proves nothing.
    const sound = gapOf(proof.bound - loss) <= tolerance ? proof : trivialProof(rows.length, NO_FLOWS);
    const gap = gapOf(loss - sound.bound);
    return {
      isOptimal: gap <= tolerance,
      bound: Math.min(objective, sound.bound * lossUnit),
      gap,
      certificate: standardized.restoreCertificate(byKnots ? { multipliers: sound.multipliers } : sound),
      method: byKnots ? "knots" : "decomposition",
      backend: backend.name,
      rounds,
    };
  }
  return {
    coefficients: standardized.restoreCoefficients(best.coefficients),
    // A level with gross outliers or far more noise than the others has a larger scale than the joint gap gives it.
    levelGap: GAP_SHARE.levels * tolerance * Math.min(1, best.scale / best.loss),
    judge,
  };
}

/** Whether f has at most one column, and is then the same as a term. Generating its knots is quicker than rays. */
function hasOnlyCurves({ data: { names }, options }: ApproximateRequest): boolean {
  const { maxSlope, returns, method } = options;
  if (maxSlope !== undefined || returns === "constant" || method === "decomposition") return false;
  return jointColumns(names.x, termColumns(options, names.x)).length <= 1;
}
