import fc from "fast-check";
import { expect, it } from "vitest";
import { DenseSession } from "../../../src/backends/simplex/session.js";
import { lagrangian } from "../../../src/decomp/blocks/reduced-costs.js";
import { compile } from "../../../src/model/compile.js";
import { dot } from "../../../src/numeric/vectors.js";
import { linearPrograms } from "../../../src/testing/index.js";

it("finds the optimum of an LP with duals that prove it, and claims none where there is none", async () => {
  const property = fc.asyncProperty(linearPrograms(), async ({ model, status, objective }) => {
    const given = compile(model);
    const sign = given.sense === "minimize" ? 1 : -1;
    const problem = { ...given, sense: "minimize", cost: given.cost.map((cost) => sign * cost) };
    const outcome = await new DenseSession(problem).solve();
    expect(outcome.status).toBe(status === "optimal" ? status : "undecided");
    if (status !== "optimal") return;
    const least = sign * (objective - given.offset);
    const duals = outcome.duals.map((dual) => (Math.abs(dual) < 1e-9 ? 0 : dual));
    expect([dot(problem.cost, outcome.values), lagrangian(problem, duals, 1)]).toEqual(
      Array(2).fill(expect.closeTo(least, 6)),
    );
  });
  await fc.assert(property, { numRuns: 300 });
});
