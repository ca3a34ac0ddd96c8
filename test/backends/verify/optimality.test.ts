import { describe, expect, it } from "vitest";
import { solveDirect as solve } from "../../../src/rows/solve-direct.js";
import { feasibilityFault } from "../../../src/backends/verify/feasibility.js";
import { checkOptimum } from "../../../src/backends/verify/noise.js";
import { optimalityFault } from "../../../src/backends/verify/optimality.js";
import { dualModel, primalModel } from "../../../src/estimators/paper-models.js";
import { compile, Model, sum } from "../../../src/model/index.js";

const of = (...values) => Float64Array.from(values);
const UNITS = [1e-12, 1, 1e12];

describe.each(UNITS.flatMap((value) => UNITS.map((cost) => [value, cost])))("values in %d, costs in %d", (v, c) => {
  const model = new Model();
  const [x, y] = model.variables("x", [2], { lower: 0 });
  model.constrain(x.plus(y).le(4 * v));
  model.maximize(x.times(2).plus(y).times(c).plus(1e6));
  const fault = (a, b, dual) => optimalityFault(compile(model), of(a * v, b * v), of(dual * c));

  it("accepts the optimum and nothing else", () => {
    expect(fault(4, 0, 2)).toBeUndefined();
    expect(fault(4.001, 0, 2)).toMatch(/constraint 0 is violated/);
    expect(fault(5, -1, 2)).toMatch(/variable 1 is outside/);
    expect(fault(3.999, 0.001, 2)).toMatch(/duality gap/);
    expect(fault(0, 4, 1)).toMatch(/variable 0 could still improve/);
    expect(fault(0, 0, 0)).toMatch(/could still improve/);
    expect(fault(4, 0, -2)).toMatch(/could still improve/);
    expect(fault(NaN, 0, 2)).toMatch(/not finite/);
  });
});

it("lets neither a big-M nor a runaway point excuse a violation", () => {
  const model = new Model();
  const [x, y, open] = model.variables("x", [3]);
  model.constrain(x.le(open.times(1e9)));
  model.constrain(x.minus(y).ge(1));
  expect(feasibilityFault(compile(model), of(0.01, -1, 0))).toMatch(/constraint 0/);
  expect(feasibilityFault(compile(model), of(-1e10, -1e10, 0))).toMatch(/constraint 1/);
});

it("solves a singular QP that HiGHS alone calls unbounded", async () => {
  const model = new Model();
  const [x, y, z] = [{ upper: -4 }, { lower: 0, upper: 0 }, {}].map((bounds) => model.variable("x", bounds));
  const gap = sum([x, y.times(-2), z.times(-1)]);
  model.minimize(gap.square().times(0.5).plus(x.minus(z).times(3)));
  expect((await solve(model)).objective).toBeCloseTo(-4.5, 7);
});

it("finds on GLPK that a range holds no whole number", async () => {
  const model = new Model();
  const n = model.variable("n", { type: "integer", lower: -1, upper: 2 });
  model.constrain(n.times(2).between(0, 2));
  model.constrain(n.times(-4).between(-2, -1));
  model.maximize(n);
  expect((await solve(model, { backend: "glpk" })).status).toBe("infeasible");
});

it.each([primalModel, dualModel])("solves the highly degenerate $name on YALPS", async (formulate) => {
  const x = Array.from({ length: 22 }, (_, i) => [Math.sin(3 * i + 1), Math.cos(7 * i)]);
  const { model } = formulate({ x, y: x.map(([a, b], i) => a * a + b * b + 0.3 * Math.sin(i * i)) });
  expect((await solve(model, { backend: "yalps" })).objective).toBeCloseTo((await solve(model)).objective, 6);
});

describe("along a chain that dies away", () => {
  const model = new Model();
  const x = model.variables("x", [400], { lower: 0 });
  for (let t = 0; t < 400; t++) model.constrain(x.at(t).eq(t === 0 ? 1 : x.at(t - 1).times(0.1)));
  const cutOff = (steps) => Float64Array.from({ length: 400 }, (_, t) => (t < steps ? 0.1 ** t : 0));

  it("round-off at the size of the point is accepted, and no more", () => {
    expect(feasibilityFault(compile(model), cutOff(16).fill(8e-16, 300, 301))).toBeUndefined();
    expect(feasibilityFault(compile(model), cutOff(10))).toMatch(/constraint 10 is violated by 1e-10/);
  });
});

it("sets a solver's noise to zero where a sum should have only zeros", () => {
  const model = new Model();
  const [x, y, z] = model.variables("x", [3], { lower: 0 });
  [x.ge(1), y.plus(z).le(0)].forEach((row) => model.constrain(row));
  model.minimize(x);
  expect(checkOptimum(compile(model), of(1, 1e-10, 3e-10), of(1, 0))).toEqual({ values: of(1, 0, 0), duals: of(1, 0) });
  expect(checkOptimum(compile(model), of(1, 1e-4, 0), of(1, 0)).fault).toMatch(/constraint 1/);
});
