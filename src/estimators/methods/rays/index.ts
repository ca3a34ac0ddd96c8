import { generateColumns } from "../../../decomp/loop/generate-columns.js";
import { reducedCost } from "../../../decomp/loop/master.js";
import type { Column, MasterSolution } from "../../../decomp/loop/roles.js";
import { smoothing } from "../../../decomp/loop/smoothing.js";
import { UnsupportedError } from "../../../errors.js";
import { compile } from "../../../model/compile.js";
import { Model } from "../../../model/model.js";
import type { Problem } from "../../../model/problem.js";
import { concat, rescale, total } from "../../../numeric/vectors.js";
import { meanResponses, type Regression, residualsOf } from "../../problem/regression.js";
import { NO_FLOWS, trivialProof } from "../../proof/certificate.js";
import { type Attempt, proveByFlows } from "../../proof/dual-bound.js";
import { choosePlanes } from "../envelope/choose-planes.js";
import { Envelope } from "../envelope/envelope.js";
import { stateLinks } from "../full/formulations.js";
import { type Solution, type Task, trendOnly } from "../method.js";
import { EnvelopePricer } from "./pricer.js";

/** Time grows faster than n, and is minutes by this size. */
const MAX_SITES = 100_000;
/** So few sites gain nothing from rough masters, and are priced once even when no time is left. */
const FEW_SITES = 1000;
/** The weight of the best fit in the point that is priced. */
const SMOOTHING = 0.3;

/** Dantzig–Wolfe decomposition of the dual (4), whose blocks stay implicit. The loop minimizes minus its objective. */
export async function fitByDecomposition(task: Task): Promise<Solution> {
  const { regression, measure, backend, algorithm, clock } = task;
  if (regression.siteCount > MAX_SITES) {
    throw new UnsupportedError(
      `the data has ${regression.siteCount} distinct points, and decomposition takes at most ${MAX_SITES}; fit a sample, or round x`,
    );
  }
  const isSmall = regression.siteCount <= FEW_SITES;
  const isTooLate = async (): Promise<boolean> => !isSmall && (await clock.shouldStop());
  if (await isTooLate()) return trendOnly(regression);
  const master = stateMaster(regression);
  if (await isTooLate()) return trendOnly(regression);
  return Envelope.use(task, async (envelope) => {
    if (await isTooLate()) return trendOnly(regression);
    const pricer = new EnvelopePricer(task, envelope);
    let proof = trivialProof(regression.y.length, NO_FLOWS);
    const guess = concat(meanResponses(regression), new Float64Array(regression.linear.width));
    const { round: rounds } = await generateColumns<Column>(
      {
        master,
        columns: [],
        guess,
        upper: -proof.bound,
        price: (duals) => pricer.price(duals),
        evaluate(solution) {
          const candidate = proveByRays(regression, solution, envelope);
          // An estimate still tells the loop how accurate the master must be, but it may not close the gap.
          if (!candidate.isBalanced) return 2 * measure.tolerance * pricer.best.scale - candidate.bound;
          if (candidate.bound > proof.bound) proof = candidate;
          return -candidate.bound;
        },
        estimate: isSmall ? undefined : (solution) => -estimateBound(regression, solution),
        scale: () => pricer.best.scale,
      },
      {
        backend,
        settings: { algorithm },
        stabilization: smoothing(SMOOTHING),
        gap: measure.searchTolerance,
        clock,
        onRound: ({ round, lower, upper, gap }) => task.report(round, -lower, -upper, gap),
      },
    );
    const { coefficients, surface: priced } = pricer.best;
    // From its own bases, the envelope comes out with less round-off.
    const heights = priced?.heights.subarray(0, regression.siteCount) ?? new Float64Array(regression.siteCount);
    const isRefreshed = !clock.expired && (await envelope.withHelpers(() => envelope.evaluate(heights)));
    const surface = isRefreshed ? envelope.capture() : priced;
    if (!surface) return { ...trendOnly(regression), proof, rounds };
    const planes = await clock.time("planes", () => choosePlanes(task, envelope, surface, coefficients));
    return { planes, coefficients, proof, rounds };
  });
}

/** Minimizing minus the objective negates the duals. Writing each row as outflow − t = 0 turns them back into g. */
function stateMaster(regression: Regression): Problem {
  const model = new Model();
  model.minimize(stateLinks(model, regression, () => 0).objective.times(-1));
  const master = compile(model);
  rescale(master.matrix.values, -1);
  return master;
}

/** The Lagrangian at the master's solution. Rays that the duals violate are left out, so as to err on the low side. */
function estimateBound(regression: Regression, { values, columns, weights, duals }: MasterSolution<Column>): number {
  const { siteCount, loss, y } = regression;
  const residuals = residualsOf(regression, duals, duals.subarray(siteCount));
  let bound = 0;
  for (let j = 0; j < values.length; j++) {
    const [i, { curvature }] = [j % y.length, loss.pieces[Math.floor(j / y.length)]];
    bound += values[j] * (residuals[i] - (curvature * values[j]) / (2 * regression.weights[i]));
  }
  for (let c = 0; c < columns.length; c++) bound -= weights[c] * Math.max(0, reducedCost(columns[c], duals));
  return bound;
}

/** A ray of weight μ sends μ λ_j from its site to each support j. What is left over goes to the origin, if that is on the planes. */
function proveByRays(
  regression: Regression,
  { values, columns, weights, duals }: MasterSolution<Column>,
  envelope: Envelope,
): Attempt {
  const capacity = columns.length * (regression.sites.width + 2);
  const [from, to, amount] = [new Int32Array(capacity), new Int32Array(capacity), new Float64Array(capacity)];
  let count = 0;
  for (let c = 0; c < columns.length; c++) {
    if (!(weights[c] > 0)) continue;
    const { rows, values: entries } = columns[c];
    for (let k = 1; k < rows.length; k++, count++) {
      from[count] = rows[0];
      to[count] = rows[k];
      amount[count] = -weights[c] * entries[k];
    }
    if (!regression.shape.throughOrigin) continue;
    from[count] = to[count] = rows[0];
    amount[count++] = weights[c] * total(entries);
  }
  const multipliers = new Float64Array(regression.y.length);
  for (let j = 0; j < values.length; j++) multipliers[j % multipliers.length] += values[j];
  const flows = { from: from.subarray(0, count), to: to.subarray(0, count), amount: amount.subarray(0, count) };
  return proveByFlows(
    regression,
    flows,
    { multipliers, coefficients: duals.subarray(regression.siteCount) },
    envelope.steepness,
  );
}
