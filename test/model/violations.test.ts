import fc from "fast-check";
import { expect, it } from "vitest";
import * as hullfit from "../../src/index.js";

const { abs, Model, ModelError, piecewise, relation, solve, sos2, violations } = hullfit;

const listed = (...given) => violations(...given).map(({ kind, name, amount }) => `${kind} ${name} ${amount}`);

function setUp() {
  const model = new Model();
  const x = model.variable("x", { lower: 0, upper: 4 });
  const n = model.variable("n", { type: "integer", lower: 0 });
  const row = model.constrain(relation`1 <= ${x} + 2 ${n} <= 6`, { name: "range" });
  model.maximize(x.plus(n));
  return { model, x, n, row };
}

it("lists bounds, integrality and constraints, with their handles", () => {
  const { model, x, n, row } = setUp();
  expect(listed(model, { x: 4, n: 1 })).toEqual([]);
  expect(listed(model, { x: -1, n: 0 })).toEqual(["lower x 1", "constraint range 2"]);
  expect(listed(model, { x: 5, n: 1.25 })).toEqual(["upper x 1", "integer n 0.25", "constraint range 1.5"]);
  const [first, second, third] = violations(model, { x: 5, n: 1.25 });
  expect([first.variable === x, second.variable === n, third.constraint === row]).toEqual([true, true, true]);
  expect(listed(model, { x: 4 + 1e-7, n: 1 })).toEqual([]);
  expect(listed(model, { x: 4 + 1e-7, n: 1 }, { tolerance: 0 })).toHaveLength(2);
  model.remove(row);
  expect(listed(model, { x: 0, n: 0 })).toEqual([]);
});

it("takes a point in any form, and sees edits", async () => {
  const { model, x, n, row } = setUp();
  const result = await solve(model);
  row.upper = 5;
  const values = new Map([
    [x, 4],
    [n, 1],
  ]);
  const saved = JSON.parse(JSON.stringify(result)).values;
  for (const point of [result, result.value, values, values.entries(), [...values], saved]) {
    expect(listed(model, point)).toEqual(["constraint range 1"]);
  }
});

it("refuses a point that is incomplete or of another model", () => {
  const { model, x, n } = setUp();
  for (const [point, message] of [
    [{ x: 1 }, "no value for n"],
    [{ x: 1, n: NaN }, "NaN for n"],
    [{ x: 1, N: 1 }, 'did you mean "n"'],
    [[1, 2], "pairs of a variable"],
    [
      [
        [x, 1],
        [n, 1],
        [x, 2],
      ],
      "two values for x",
    ],
    [[[setUp().x, 1]], "another model"],
    [undefined, "this is undefined"],
  ]) {
    expect(() => violations(model, point)).toThrow(ModelError);
    expect(() => violations(model, point)).toThrow(message);
  }
  expect(() => violations(model, { x: 1, n: 1 }, { tolerance: NaN })).toThrow("tolerance");
});

it("agrees with the solver on whether a point meets logic and pieces", async () => {
  const model = new Model();
  const on = model.variable("on", { type: "binary" });
  const lot = model.variable("lot", { lower: 2, upper: 3, semicontinuous: true });
  const x = model.variables("x", [3], { lower: -1, upper: 3 }).values();
  model.constrain(x[0].ge(1).when(on), { name: "if" });
  model.constrain(sos2(x), { name: "set" });
  model.constrain(abs(x[1].minus(lot)).le(2), { name: "near" });
  model.constrain(
    piecewise(
      x[2],
      [
        [0, 0],
        [1, 1],
        [1, 5],
        [2, 6],
      ],
      { name: "fee" },
    ).le(4),
    { name: "budget" },
  );
  const pointOf = (numbers) => model.listVariables().map((variable, j) => [variable, numbers[j]]);
  expect(listed(model, pointOf([1, 0.5, -1, 3, 2]))).toEqual([
    "lower lot 0.5",
    "constraint if 2",
    "constraint set 1",
    "constraint near 0.5",
    "constraint budget 2",
  ]);
  expect(listed(model, pointOf([0, 0, 0, 0, -1]))).toEqual(["domain fee(x[2]) 1"]);

  const seen = new Set();
  const entry = fc.constantFrom(0, 0, 1, 2, -1);
  await fc.assert(
    fc.asyncProperty(fc.tuple(fc.nat(1), fc.nat(3), entry, entry, entry), async (numbers) => {
      const held = model.copy();
      held.listVariables().forEach((variable, j) => held.constrain(variable.eq(numbers[j])));
      const result = await solve(held);
      seen.add(result.status);
      expect(violations(model, pointOf(numbers)).length === 0).toBe(result.status === "optimal");
      if (result.status === "optimal") expect(violations(held, result)).toEqual([]);
    }),
    { numRuns: 60 },
  );
  expect(seen).toEqual(new Set(["optimal", "infeasible"]));
});
