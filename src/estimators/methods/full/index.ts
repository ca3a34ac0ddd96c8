import { NO_FLOWS, trivialProof } from "../../proof/certificate.js";
import { proveByFlows } from "../../proof/dual-bound.js";
import { choosePlanes } from "../envelope/choose-planes.js";
import { Envelope } from "../envelope/envelope.js";
import { type MethodResult, type MethodTask, trendOnly } from "../method.js";
import { type FullMethod, solveFull } from "./solve-full.js";
import { requireRoomForPairs } from "./pair-limit.js";

/** Solves a full formulation in one piece. Its answer is certified like any other, by an envelope and by flows. */
export async function fitDirectly(task: MethodTask, method: FullMethod): Promise<MethodResult> {
  const { regression, backend, clock } = task;
  const { siteCount, sites, y } = regression;
  requireRoomForPairs(siteCount, sites.width, backend.capabilities.maxCells);
  const optimum = await clock.time("solver", () => solveFull(task, method));
  if (!optimum) return trendOnly(regression);
  const { heights, coefficients } = optimum;
  return Envelope.use(task, async (envelope) => {
    if (!(await envelope.evaluate(heights))) return trendOnly(regression);
    const planes = await choosePlanes(task, envelope, envelope.capture(), coefficients);
    const proof = proveByFlows(regression, optimum.flows, optimum, envelope.steepness);
    return {
      planes,
      coefficients,
      proof: proof.bound > 0 ? proof : trivialProof(y.length, NO_FLOWS),
      rounds: 1,
    };
  });
}
