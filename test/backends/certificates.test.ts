import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import * as hullfit from "../../src/index.js";

const { abs, assertOptimal, dot, Model, ModelError, openSolver, relation, sensitivity, solve, sos1, sum } = hullfit;
const { SolverError, UnsupportedError } = hullfit;

/** By how much the weighted sum of the constraints is out of reach within the bounds. It is positive for a proof. */
function shortfall(model, farkas) {
  const sign = model.getObjective().sense === "minimize" ? 1 : -1;
  const rows = model.listConstraints().filter((row) => farkas(row) !== 0);
  const weight = (row) => sign * farkas(row);
  const needed = rows.reduce((total, row) => total + weight(row) * (weight(row) > 0 ? row.lower : row.upper), 0);
  return model.listVariables().reduce((rest, variable) => {
    const slope = rows.reduce((total, row) => total + weight(row) * row.coefficient(variable), 0);
    return Math.abs(slope) < 1e-12 ? rest : rest - slope * (slope > 0 ? variable.upper : variable.lower);
  }, needed);
}

function expectRay(model, ray) {
  const variables = model.listVariables();
  const along = (coefficient) =>
    variables.reduce((total, variable) => total + coefficient(variable) * ray(variable), 0);
  const steps = [
    ...variables.map((variable) => [variable, ray(variable)]),
    ...model.listConstraints().map((row) => [row, along((variable) => row.coefficient(variable))]),
  ];
  for (const [{ lower, upper }, step] of steps) {
    if (lower > -Infinity) expect(step).toBeGreaterThan(-1e-12);
    if (upper < Infinity) expect(step).toBeLessThan(1e-12);
  }
  expect(along(({ cost }) => cost) * (model.getObjective().sense === "minimize" ? -1 : 1)).toBeGreaterThan(1e-9);
}

const small = fc.integer({ min: -3, max: 3 });
const three = (item) => fc.array(item, { minLength: 3, maxLength: 3 });
const programs = fc.record({
  sense: fc.constantFrom("minimize", "maximize"),
  costs: three(small),
  bounds: three(fc.constantFrom({}, { lower: 0 }, { upper: 2 }, { lower: -1, upper: 1 })),
  rows: fc.array(fc.tuple(three(small), fc.constantFrom("le", "ge", "eq"), small), { minLength: 1, maxLength: 5 }),
});

it.each([
  { backend: "highs" },
  { backend: "glpk" },
  { backend: "yalps" },
  { backend: "interior" },
  { decompose: true },
])("every LP without an optimum has a certificate that holds, with %j", async (options) => {
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(programs, async ({ sense, costs, bounds, rows }) => {
      const model = new Model();
      const x = bounds.map((own, j) => model.variable(`x${j}`, own));
      rows.forEach(([entries, kind, side], i) =>
        model.constrain(dot(entries, x)[kind](side), i % 2 ? { block: 0 } : {}),
      );
      model[sense](dot(costs, x));
      const result = await solve(model, options);
      seen.add(result.status);
      if (result.status === "infeasible") expect(shortfall(model, result.farkas)).toBeGreaterThan(1e-9);
      if (result.status === "unbounded") expectRay(model, result.ray);
    }),
    { numRuns: 60 },
  );
  expect(seen).toEqual(new Set(["optimal", "infeasible", "unbounded"]));
});

function overbooked(type = "continuous") {
  const model = new Model();
  const [x, y] = model.variables("x", [2], { lower: 0, type });
  const rows = [
    model.constrain(relation`${x} + ${y} <= 1`, { name: "most" }),
    model.constrain(relation`2 ${x} + 2 ${y} >= 6`, { name: "least" }),
  ];
  return { model, x, y, rows };
}

describe("a Farkas vector", () => {
  it("is signed as duals are, for either sense", async () => {
    const { model, x, rows } = overbooked();
    expect(rows.map((await solve(model)).farkas).map(Math.sign)).toEqual([-1, 1]);
    model.maximize(x);
    expect(rows.map((await solve(model)).farkas).map(Math.sign)).toEqual([1, -1]);
  });

  it("comes from every way to solve, and from a relaxation", async () => {
    const { model } = overbooked();
    const solver = openSolver(model);
    for (const result of [await solver.solve(), await sensitivity(model)]) {
      expect(shortfall(model, result.farkas)).toBeGreaterThan(0);
    }
    solver.dispose();
    const whole = overbooked("integer").model;
    expect(shortfall(whole, (await solve(whole)).farkas)).toBeGreaterThan(0);
  });

  it("follows its constraints past a removal and a piece", async () => {
    const model = new Model();
    const x = model.variable("x");
    const [gone, near, far] = [x.le(9), abs(x).le(1), x.ge(3)].map((comparison) => model.constrain(comparison));
    model.remove(gone);
    const result = await solve(model);
    expect([near, far].map(result.farkas)).toEqual([-1, 1]);
    expect(JSON.parse(JSON.stringify(result))).toMatchObject({ status: "infeasible", farkas: { c1: -1, c2: 1 } });
    expect(() => result.farkas(gone)).toThrow("c0 was not in the model at this solve");
    expect(() => result.ray(x)).toThrow('no ray, as its status is "infeasible"');
    expect(structuredClone(result).status).toBe("infeasible");
  });

  it.each(["minimize", "maximize"])("needs no second LP where implied bounds cross, to %s", async (sense) => {
    const model = new Model();
    const x = model.variables("x", [5], { lower: 0 });
    model.constrain(x.at(0).le(8));
    for (let t = 1; t < 5; t++) model.constrain(relation`${x.at(t - 1)} - 2 ${x.at(t)} >= 0`);
    model.constrain(sum(x).le(100));
    model.constrain(x.at(4).eq(1));
    model[sense](sum(x));
    const solver = vi.fn(async () => ({ status: "infeasible" }));
    const capabilities = { integers: false, quadratic: false, bounds: true, duals: true, algorithms: ["simplex"] };
    const result = await solve(model, { backend: { name: "blunt", capabilities, solve: solver } });
    expect(solver).toHaveBeenCalledOnce();
    expect(shortfall(model, result.farkas)).toBeGreaterThan(0);
    expect(result.farkas(model.constraintNamed("c5"))).toBe(0);
  });

  it("is refused where only integrality is to blame", async () => {
    const model = new Model();
    const x = model.variable("x", { type: "integer", lower: 0.5, upper: 3 });
    const row = model.constrain(x.le(0.75));
    const result = await solve(model);
    expect(() => result.farkas(row)).toThrow(UnsupportedError);
    expect(() => result.farkas(row)).toThrow(/no Farkas vector.*findConflict/);
    expect(JSON.parse(JSON.stringify(result))).not.toHaveProperty("farkas");
  });
});

describe("a ray", () => {
  it.each(["continuous", "integer"])("leads through %s points", async (type) => {
    const model = new Model();
    const x = model.variables("x", [2], { lower: 0, type });
    model.constrain(relation`${x.at(0)} = 2 ${x.at(1)}`);
    model.maximize(sum(x));
    const result = await solve(model);
    expect(x.map(result.ray).values()).toEqual([1, 0.5]);
    expect(JSON.parse(JSON.stringify(result)).ray).toEqual({ "x[0]": 1, "x[1]": 0.5 });
    expect(() => result.ray(x)).toThrow(".map(result.ray)");
  });

  it("keeps out of the directions in which the objective curves", async () => {
    const model = new Model();
    const [x, y] = model.variables("x", [2]);
    model.minimize(x.square().plus(x).plus(y));
    expect([x, y].map((await solve(model)).ray)).toEqual([0, -1]);
  });

  it("is refused where logic may forbid it", async () => {
    const model = new Model();
    const free = model.variable("free");
    model.constrain(sos1(model.variables("x", [2], { lower: 0, upper: 1 })));
    model.maximize(free);
    const result = await solve(model);
    expect(() => result.ray(free)).toThrow(UnsupportedError);
  });
});

it("assertOptimal passes an optimum, and says what else it was given", async () => {
  const { model, x, rows } = overbooked();
  const failing = async (options) => assertOptimal(await solve(model, options));
  await expect(failing()).rejects.toThrow(/"infeasible"; findConflict/);
  await expect(failing()).rejects.toThrow(ModelError);
  await expect(failing({ timeLimit: 0 })).rejects.toThrow(SolverError);
  model.remove(rows[0]);
  const pending = solve(model);
  expect(() => assertOptimal(pending)).toThrow("write await before solve");
  expect(assertOptimal(await pending)).toBeUndefined();
  model.maximize(x);
  await expect(failing()).rejects.toThrow(/"unbounded".*Variables are free/);
  expect(() => assertOptimal({ status: "failure", message: "It broke." })).toThrow("It broke.");
});
