import { gather } from "../../numeric/vectors.js";
import { chooseSolver } from "../methods/run-method.js";
import { describeLoss } from "../problem/loss.js";
import { type MaxAffine, planeCount } from "../problem/max-affine.js";
import { meanLoss } from "../problem/regression.js";
import type { Standardized } from "../problem/standard/standardize.js";
import { NO_FLOWS } from "../proof/certificate.js";
import { assembleFit, type FitRequest, restoreAndEvaluate } from "../result/assemble.js";
import type { Fit } from "../result/summarized-fit.js";
import type { FitStatus, SearchChoice } from "../result/summary.js";

/** The function that a search found, as a fit. Its lower bound is that of the exact fit, if there is one, or else 0. */
export async function approximateFit(
  request: FitRequest,
  standardized: Standardized,
  found: MaxAffine,
  { wasStopped, exact, ...choice }: SearchChoice & { wasStopped: boolean; warnings: string[]; exact?: Fit },
): Promise<Fit<FitStatus>> {
  const { data, options } = request;
  const { rows, sample } = standardized;
  const evaluated = await restoreAndEvaluate(request, standardized, found);
  const loss = describeLoss(options);
  const { functionData, heights, fitted, residuals } = evaluated;
  const errors =
    functionData.error === "multiplicative" ? fitted.map((value, row) => Math.log(data.y[row] / value)) : residuals;
  const objective = functionData.link
    ? standardized.meanLoss(standardized.residualsAt(heights, rows))
    : meanLoss({ weights: gather(data.weights, rows), loss }, gather(errors, rows));
  const bound = Math.min(objective, exact?.bound ?? 0);
  const solver = await chooseSolver(options, sample.x.width, { loss, shape: sample.shape });
  return assembleFit(request, evaluated, {
    status: wasStopped || functionData.planes.length < planeCount(found) ? "limit" : "approximate",
    objective,
    bound,
    gap: objective > 0 ? (objective - bound) / objective : 0,
    ...choice,
    method: exact?.method ?? solver.method,
    backend: solver.backend.name,
    rounds: exact?.rounds ?? 0,
    certificate: exact?.certificate ?? { multipliers: new Float64Array(data.y.length), flows: NO_FLOWS },
  });
}
