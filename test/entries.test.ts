import { expect, it } from "vitest";
import * as core from "../src/entries/core.js";
import * as decomposition from "../src/entries/decomposition.js";
import { highs } from "../src/entries/highs.js";
import { yalps } from "../src/entries/yalps.js";

function twoBlocks(type = "continuous") {
  const model = new core.Model();
  const x = model.variables("x", [2], { lower: 0, type });
  model.constraints("own", [2], (k) => x.at(k).le(3), { block: (k) => k });
  const shared = model.constrain(core.sum(x).le(4));
  model.maximize(x.sum((amount, k) => amount.times(k + 1)));
  return { model, shared };
}

it.each([highs, yalps])("solves, prices, reopens and decomposes on $name", async (backend) => {
  const { model, shared } = twoBlocks("integer");
  const result = await core.solve(model, { backend });
  expect(result).toMatchObject({ objective: 7, backend: backend.name });
  expect((await core.solveFixed(model, result, { backend })).objective).toBe(7);
  expect(await decomposition.solve(model, { backend, decompose: true })).toMatchObject({ objective: 7, rootBound: 7 });
  model.relax();
  using solver = core.openSolver(model, { backend });
  expect((await solver.solve()).dual(shared)).toBe(1);
  expect((await decomposition.solve(model, { backend, decompose: true })).rounds).toBeGreaterThan(0);
});

it.each([
  [(model) => core.solve(model), /import { highs } from "hullfit\/highs"/],
  [(model) => core.solve(model, { backend: "yalps" }), /import { yalps } from "hullfit\/yalps"/],
  [(model) => core.solve(model, { backend: { solve() {} } }), /name, capabilities and solve/],
  [(model) => core.solve(model, { backend: yalps, decompose: true }), /"hullfit\/decomposition"/],
  [(model) => core.openSolver(model).solve(), /no solver of its own/],
  [(model) => decomposition.solve(model, { decompose: true }), /no solver of its own/],
])("says what to import: %#", async (call, message) => {
  const pending = call(twoBlocks().model);
  await expect(pending).rejects.toThrow(message);
  await expect(pending).rejects.toThrow(core.InputError);
});
