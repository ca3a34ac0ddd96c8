import fc from "fast-check";
import { expect, it } from "vitest";
import { solveDirect as solve } from "../../../src/rows/solve-direct.js";
import { dualModel, primalModel } from "../../../src/estimators/paper-models.js";
import { dualize, Model, UnsupportedError } from "../../../src/model/index.js";
import { linearPrograms } from "../../../src/testing/backends/programs.js";

it("keeps the optimum, once and twice", async () => {
  await fc.assert(
    fc.asyncProperty(linearPrograms("optimal"), async ({ model, objective }) => {
      const dual = dualize(model).model;
      expect((await solve(dual)).objective).toBeCloseTo(objective, 7);
      expect((await solve(dualize(dual).model)).objective).toBeCloseTo(objective, 7);
    }),
  );
});

it("makes an unbounded LP infeasible", async () => {
  await fc.assert(
    fc.asyncProperty(linearPrograms("unbounded"), async ({ model }) => {
      expect((await solve(dualize(model).model)).status).toBe("infeasible");
    }),
  );
});

it("gives the textbook form, and maps constraints to variables and back", async () => {
  const model = new Model();
  const [x, y] = model.variables("x", [2], { lower: 0 });
  const wood = model.constrain(x.plus(y.times(2)).le(14), { name: "wood" });
  const labour = model.constrain(x.times(3).plus(y).between(1, 12), { name: "labour" });
  model.maximize(x.plus(y).times(5));
  const dual = dualize(model);
  expect(`${dual.constraintOf(y)}`).toBe("x[1]: 2 wood + labour.lower + labour.upper ≥ 5");
  const result = await solve(dual.model);
  expect(result.value(dual.variableOf(wood))).toBeCloseTo(2, 9);
  expect(result.value(dual.variableOf(labour))).toBeCloseTo(1, 9);
  expect(result.dual(dual.constraintOf(y))).toBeCloseTo(6, 9);
  expect(() => dual.constraintOf(model.variable("late"))).toThrow(/late was not part/);
});

it("refuses integers and quadratics", () => {
  const model = new Model();
  const n = model.variable("n", { type: "integer" });
  expect(() => dualize(model)).toThrow(UnsupportedError);
  model.relax();
  model.minimize(n.square());
  expect(() => dualize(model)).toThrow(/linear objective/);
});

it("turns the paper's primal (3) into a model with the optimum of its dual (4)", async () => {
  const value = fc.integer({ min: -5, max: 5 });
  const rows = fc.array(fc.tuple(value, value, value), { minLength: 2, maxLength: 9 });
  const property = fc.asyncProperty(rows, async (table) => {
    const data = { x: table.map((row) => row.slice(1)), y: table.map(([y]) => y) };
    const derived = await solve(dualize(primalModel(data).model).model);
    const printed = await solve(dualModel(data).model);
    expect(table.length * derived.objective).toBeCloseTo(printed.objective, 7);
  });
  await fc.assert(property, { numRuns: 40 });
});
