// Takes a regression in any dimension, and gives the exact fit with its proof, by Lim and Luo's Dantzig–Wolfe
// decomposition of their dual (4). The columns are the extreme rays of its blocks. See "Decomposition" in
// docs/internals/algorithm.md.
import { builtInName } from "../../../backends/registry.js";
import { residualsOf } from "../../problem/regression.js";
import { choosePlanes } from "../envelope/choose-planes.js";
import { Envelope, heightsOf } from "../envelope/envelope.js";
import { type MethodResult, type MethodTask, trendOnly } from "../method.js";
import { chooseCurves } from "../terms/choose-curves.js";
import { FEW_SITES, planMasters } from "./plan.js";
import { stateMaster } from "./state-master.js";
import { RaySearch } from "./search.js";

/** Dantzig–Wolfe decomposition of the dual (4), whose blocks stay implicit. */
export async function fitByDecomposition(task: MethodTask): Promise<MethodResult> {
  const { regression, backend, clock } = task;
  const plan = planMasters(regression, (await builtInName(backend)) === "interior");
  const isTooLate = async (): Promise<boolean> => regression.siteCount > FEW_SITES && (await clock.shouldStop());
  if (await isTooLate()) return trendOnly(regression);
  const problem = stateMaster(regression);
  if (await isTooLate()) return trendOnly(regression);
  return Envelope.use(task, async (envelope) => {
    if (await isTooLate()) return trendOnly(regression);
    const search = new RaySearch(task, problem, envelope);
    await search.run(plan);
    const { proof, rounds, pricer } = search;
    const { coefficients, loss, surface: priced } = pricer.best;
    const fallback = clock.expired ? search.fallback.found : undefined;
    if (fallback && fallback.loss < loss) return { ...fallback.fitted, proof, rounds };

    // From its own bases, the envelope comes out with less round-off.
    const heights = priced?.heights.subarray(0, regression.siteCount) ?? new Float64Array(regression.siteCount);
    const isRefreshed = !clock.expired && (await envelope.withHelpers(() => envelope.evaluate(heights)));
    const surface = isRefreshed ? envelope.capture() : priced;
    if (!surface) return { ...trendOnly(regression), proof, rounds };
    const planes = await clock.time("planes", () => choosePlanes(task, envelope, surface, coefficients));
    const residuals = residualsOf(regression, heightsOf(surface, regression.siteCount, envelope.size), coefficients);
    const curves = await chooseCurves(regression.terms, task.measure, coefficients, residuals);
    return {
      planes,
      coefficients: coefficients.slice(0, regression.linear.width),
      curves,
      proof,
      rounds,
      fallback: search.fallback.found,
    };
  });
}
