import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadBackend } from "../../../src/backends/registry.js";
import { Model, solve, sum } from "../../../src/index.js";
import { mixedIntegerPrograms, wrongVerdict } from "../../../src/testing/index.js";

const highs = await loadBackend("highs");
const methods = ({ attempts }) => attempts.map(({ method }) => method);

/** Takes the best item of each group, for 5 each. With 300 groups it is too large for the dense search. */
function picking(groups) {
  const model = new Model();
  const take = model.variables("take", [groups, 2], { type: "binary" });
  for (let k = 0; k < groups; k++) model.constrain(take.at(k, 0).plus(take.at(k, 1)).le(1));
  model.maximize(sum(take, (x) => x.times(x.index % 2 === 0 ? 5 : 3)));
  return model;
}

/** HiGHS with a presolve that wrongly fixes the first variable at this value, and a record of its searches. */
function faulty(value, { optionalPresolve = true, withoutPresolve = highs.solve } = {}) {
  const searches = [];
  const solve = async (problem, settings) => {
    if (!problem.integer) return highs.solve(problem, settings);
    searches.push(settings);
    if (settings.presolve === false) return withoutPresolve(problem, settings);
    if (Number.isNaN(value)) return { status: "infeasible" };
    return highs.solve(
      { ...problem, lower: problem.lower.with(0, value), upper: problem.upper.with(0, value) },
      settings,
    );
  };
  return { backend: { name: "faulty", capabilities: { ...highs.capabilities, optionalPresolve }, solve }, searches };
}

describe.each([
  ["the optimum", 0],
  ["every point", NaN],
])("a presolve that cuts off %s", (_, value) => {
  it("is caught on a small model by the dense search, on any backend", async () => {
    const result = await solve(picking(4), { backend: faulty(value, { optionalPresolve: false }).backend });
    expect(result).toMatchObject({ status: "optimal", objective: 20, bound: 20, proof: "verified" });
  });

  it("is caught on a larger one by a search without it", async () => {
    const result = await solve(picking(300), { backend: faulty(value).backend });
    expect(result).toMatchObject({ status: "optimal", objective: 1500, bound: 1500 });
    expect(result.proof).not.toBe("confirmed");
    expect(methods(result).at(-1)).toBe("search without presolve");
  });
});

it("confirms a right claim, and says so", async () => {
  expect(await solve(picking(300))).toMatchObject({ objective: 1500, proof: "confirmed" });
  expect(await solve(picking(4))).toMatchObject({ objective: 20, proof: "verified" });
});

it.each([false, 0])("takes the first search at its word with confirm: %s", async (confirm) => {
  const { backend, searches } = faulty(0);
  expect(await solve(picking(4), { backend, confirm })).toMatchObject({ objective: 18, proof: "trusted" });
  expect(searches).toHaveLength(1);
});

it("does not count a second search that is the same as the first", async () => {
  expect((await solve(picking(300), { native: { presolve: "off" } })).proof).toBe("trusted");
});

it.each([
  [undefined, (limit) => limit <= 5],
  [40, (limit) => limit > 30 && limit <= 40],
  [true, (limit) => limit === undefined],
])("keeps the claim when the second search runs out of a budget of %s", async (confirm, isBudget) => {
  const { backend, searches } = faulty(1, { withoutPresolve: async () => ({ status: "limit" }) });
  expect(await solve(picking(300), { backend, confirm })).toMatchObject({ objective: 1500, proof: "trusted" });
  expect(searches.map(({ presolve }) => presolve)).toEqual([undefined, false]);
  expect(searches[1].timeLimit).toSatisfy(isBudget);
});

it("goes on past its budget once it has refuted the claim", async () => {
  const withoutPresolve = async (problem, settings) => {
    const { values } = await highs.solve(problem, { ...settings, timeLimit: undefined });
    return { status: settings.timeLimit === undefined ? "optimal" : "limit", values };
  };
  const { backend, searches } = faulty(0, { withoutPresolve });
  expect(await solve(picking(300), { backend })).toMatchObject({ status: "optimal", objective: 1500 });
  expect(searches).toHaveLength(3);
});

it("refuses a budget that is none", async () => {
  await expect(solve(picking(1), { confirm: -1 })).rejects.toThrow(/confirm.*seconds/);
});

it("gives an LP no proof, since its duals are one", async () => {
  const model = picking(2);
  model.relax();
  expect(await solve(model)).not.toHaveProperty("proof");
});

it.each(["highs", "glpk", "yalps"])("verifies small mixed-integer programs with equations on %s", async (backend) => {
  const seen = new Set();
  const property = fc.asyncProperty(mixedIntegerPrograms(), async (program) => {
    const result = await solve(program.model, { backend });
    expect([result.status, result.proof, wrongVerdict(program, result)]).toEqual([
      program.status,
      "verified",
      undefined,
    ]);
    seen.add(result.status);
  });
  await fc.assert(property, { numRuns: 80, unbiased: true });
  expect(seen.size).toBe(2);
});

it("spares GLPK's integer presolver the bounds that double without end, on which it crashes", async () => {
  const model = new Model();
  const [x, y] = model.variables("x", [2], { lower: 1 });
  model.variable("n", { type: "integer" });
  model.constrain(x.eq(y));
  model.constrain(x.times(2).minus(y).le(-1));
  expect((await solve(model, { backend: "glpk" })).status).toBe("infeasible");
});
