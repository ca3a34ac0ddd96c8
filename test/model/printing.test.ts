import { inspect } from "node:util";
import { expect, it } from "vitest";
import { abs, dualize, fit, Model, sensitivity, solve, sum } from "../../src/index.js";

function build(count) {
  const model = new Model();
  const x = model.variables("x", [count], { lower: 0, upper: 2 });
  const caps = model.constraints("cap", [count], (k) => x.at(k).le(1));
  const total = model.constrain(sum(x).le(2 * count));
  model.maximize(sum(x));
  return { model, x, caps, total };
}

it("shows anything in a few short lines, however large the model", async () => {
  const { model, x, caps, total } = build(500);
  const result = await solve(model);
  const f = await fit({ x: [1, 2, 3, 4, 5], y: [6, 2, 3, 1, 5] }, { loss: "ls" });
  const results = [result, await sensitivity(model), await solve(model, { decompose: true })];
  for (const thing of [model, x, caps, total, sum(x), sum(x).le(1), x.map(result.value), f, ...results]) {
    const lines = inspect(thing).split("\n");
    expect(lines.length).toBeLessThanOrEqual(20);
    expect(lines.filter((line) => line.length > 100 || /store|Function|Symbol|\[object/.test(line))).toEqual([]);
  }
  expect(inspect(dualize(model))).not.toContain("store");
  expect([x.at(1), x.at(1).times(2).plus(1), caps.at(0)].map((thing) => inspect(thing))).toEqual([
    "0 ≤ x[1] ≤ 2",
    "2 x[1] + 1",
    "cap[0]: x[0] ≤ 1",
  ]);
  expect(inspect(result)).toMatch(/optimal[^]*objective: 500[^]*'x\[0\]': 1[^]*494 more/);
  expect(inspect(f)).toMatch(/^convex fit of y on x.*5 rows\n {2}optimal: ls loss 0\.3/);
});

it("writes a result as JSON with its values and duals by name", async () => {
  expect(JSON.parse(JSON.stringify(await solve(build(1).model)))).toEqual({
    status: "optimal",
    objective: 1,
    backend: "highs",
    attempts: [expect.objectContaining({ method: "as given", accepted: true })],
    values: { "x[0]": 1 },
    duals: { "cap[0]": 1, c1: 0 },
  });
  const decomposed = JSON.parse(JSON.stringify(await solve(build(1).model, { decompose: true })));
  expect(decomposed).toMatchObject({ rounds: expect.any(Number), values: { "x[0]": 1 } });
});

it("loses no value to a repeated or awkward name, and shows no helper", async () => {
  const model = new Model();
  const variables = ["x", "x", "x~2", "__proto__"].map((name) => model.variable(name, { type: "integer" }));
  model.minimize(sum(variables, (variable, k) => abs(variable.minus(k))));
  const result = await solve(model);
  model.variable("later");
  expect(JSON.stringify(result)).toContain('"values":{"x":0,"x~2":1,"x~2~2":2,"__proto__":3}}');
});
