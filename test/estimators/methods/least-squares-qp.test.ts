import { expect, test } from "vitest";
import { DEFAULT_SEED, simulate } from "../../../examples/paper/systems.js";
import { fit } from "../../../src/index.js";

// Near the optimum of these, a Newton step is sound only after the regularization has grown several times.
test.each([
  ["inventory", 9],
  ["inventory", 46],
  ["tandem", 73],
])("interior solves the QP (5) of %s data, replication %i", async (system, replication) => {
  const data = simulate({ system, n: 64, replication, seed: DEFAULT_SEED });
  const direct = await fit(data, { loss: "ls", method: "primal", backend: "interior" });
  const decomposed = await fit(data, { loss: "ls" });
  expect(direct.status).toBe("optimal");
  expect(direct.objective / decomposed.objective).toBeCloseTo(1, 5);
});
