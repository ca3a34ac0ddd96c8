import fc from "fast-check";
import { fit } from "hullfit";
import { estimatorInvariants } from "hullfit/testing";
import { describe, test } from "vitest";

const RUNS = Number(process.env.RUNS ?? 60);

const direct = (method) => (data, options) => {
  const backend = options.loss === "lad" || options.loss === "quantile" ? "highs" : "interior";
  return fit(data, { ...options, method, backend });
};

describe("fit", () => {
  const references = {
    "the primal": direct("primal"),
    "the dual": direct("dual"),
    "the decomposition": (data, options) => fit(data, { ...options, method: "decomposition" }),
  };
  for (const { name, property } of estimatorInvariants(fit, { references, certified: true })) {
    test(name, () => fc.assert(property, { numRuns: RUNS }));
  }

  const certified = Object.entries(references).flatMap(([method, estimator]) =>
    estimatorInvariants(estimator, { certified: true })
      .filter(({ name }) => name.includes("certificate"))
      .map(({ property }) => ({ method, property })),
  );
  test.each(certified)("proves its optimum by $method too", ({ property }) => fc.assert(property, { numRuns: RUNS }));
});
