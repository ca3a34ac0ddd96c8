import fc from "fast-check";
import { fit } from "hullfit";
import { estimatorInvariants } from "hullfit/testing";
import { test } from "vitest";

const invariants = estimatorInvariants(fit, {
  losses: ["logistic", "poisson"],
  features: ["shape", "monotone", "maxSlope", "weights", "linear", "terms", "exposure", "by"],
  certified: true,
  references: { decomposition: (data, options) => fit(data, { ...options, method: "decomposition" }) },
});

test.each(invariants)("under a deviance, fit $name", async ({ property }) => {
  await fc.assert(property, { numRuns: 40, seed: 39 });
});
