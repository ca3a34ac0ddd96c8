import { describe, expect, test } from "vitest";
import { tourModel } from "../../examples/tour.js";
import { loadBackend } from "../../src/backends/registry.js";
import { abs, compile, dot, Model, norm, openSolver, solve, solveFixed, sum } from "../../src/index.js";

const CITIES = [
  [0, 0],
  [1, 9],
  [8, 2],
  [50, 50],
  [58, 53],
  [51, 60],
  [99, 3],
  [91, 1],
  [95, 12],
];

function shortestTour(path = [0]) {
  const road = (a, b) => Math.round(Math.hypot(CITIES[a][0] - CITIES[b][0], CITIES[a][1] - CITIES[b][1]));
  const left = [...CITIES.keys()].filter((city) => !path.includes(city));
  if (left.length === 0) return road(path.at(-1), 0);
  return Math.min(...left.map((city) => road(path.at(-1), city) + shortestTour([...path, city])));
}

function square(type = "continuous") {
  const model = new Model();
  const [x, y] = model.variables("x", [2], { type, lower: 0, upper: 10 });
  model.maximize(x.times(2).plus(y));
  const lazy = (value) => (value(x.plus(y)) > 12.5 + 1e-6 ? [x.plus(y).le(12.5)] : []);
  return { model, x, y, lazy };
}

describe("lazy constraints", () => {
  const shortest = shortestTour();
  test.each(["highs", "glpk", "yalps"])("find the shortest tour on %s, and leave the model alone", async (backend) => {
    const { model, lazy, cuts } = tourModel(CITIES);
    const [text, variables] = [model.toJSON(), model.listVariables()];
    const slow = async (value) => {
      expect(variables.every((variable) => Number.isInteger(value(variable)))).toBe(true);
      return lazy(value);
    };
    for (const options of [{ lazy: slow }, { lazy, cuts }]) {
      expect(await solve(model, { backend, ...options })).toMatchObject({
        status: "optimal",
        objective: shortest,
        gap: 0,
      });
    }
    expect(model.toJSON()).toBe(text);
  });

  test("look beyond the columns of least reduced cost when they must", async () => {
    const model = new Model();
    const take = [...model.variables("take", [600], { type: "binary" })];
    model.constrain(sum(take).eq(1));
    model.minimize(sum(take, (item, k) => item.times(k)));
    const lazy = (value) => (value(sum(take.slice(0, 450))) > 0 ? [sum(take.slice(0, 450)).le(0.5)] : []);
    expect(await solve(model, { lazy })).toMatchObject({ status: "optimal", objective: 450 });
  });

  test("stop at a gap in the solver's own terms", async () => {
    const model = new Model();
    const weights = Array.from({ length: 60 }, (_, k) => 1000 + ((k * k * 7919) % 997));
    const take = model.variables("take", [60], { type: "binary" });
    const load = dot(weights, take);
    model.maximize(load.plus(sum(take).times(100.5)));
    const lazy = (value) => (value(load) > 30011 ? [load.le(30011)] : []);
    const result = await solve(model, { lazy, native: { mip_rel_gap: 0.05 } });
    expect([result.status, result.gap <= 0.05, result.value(load) <= 30011]).toEqual(["optimal", true, true]);
  });

  test("give an LP its duals and reduced costs", async () => {
    const { model, x, y, lazy } = square();
    const cap = model.constrain(x.le(9));
    const result = await solve(model, { lazy });
    expect([result.objective, result.dual(cap), result.reducedCost(y)]).toEqual([21.5, 1, 0]);
  });

  test.each(["highs", "yalps", "interior"])("go with a quadratic objective on %s", async (backend) => {
    const { model, x, y, lazy } = square();
    model.minimize(x.minus(10).square().plus(y.minus(10).square()));
    expect((await solve(model, { backend, lazy })).objective).toBeCloseTo(2 * 3.75 ** 2, 5);
  });

  test("may be all that bounds the model", async () => {
    for (const type of ["continuous", "integer"]) {
      const model = new Model();
      const x = model.variable("x", { type });
      model.maximize(x);
      const lazy = (value) => (value(x) > 5000 ? [x.le(5000)] : []);
      expect(await solve(model, { lazy })).toMatchObject({ status: "optimal", objective: 5000 });
      expect((await solve(model, { lazy: () => [] })).message).toMatch(/unbounded, and lazy accepts/);
    }
  });

  test("are seen by the big-M of logic", async () => {
    const model = new Model();
    const [x, on] = [model.variable("x", { lower: 0 }), model.variable("on", { type: "binary" })];
    model.constrain(x.le(0).unless(on));
    model.constrain(x.ge(1));
    model.minimize(x.plus(on));
    const result = await solve(model, { lazy: (value) => (value(x) < 70 - 1e-6 ? [x.ge(70)] : []) });
    expect(result).toMatchObject({ status: "optimal", objective: 71 });
  });

  test("judge a start, and are the only source of a point at a limit", async () => {
    const { model, x, y, lazy } = square("integer");
    for (const [start, objective] of [
      [10, undefined],
      [1, 3],
    ]) {
      const stop = new AbortController();
      const stopping = (value) => (stop.abort(), lazy(value));
      const result = await solve(model, {
        lazy: stopping,
        signal: stop.signal,
        start: [
          [x, start],
          [y, start],
        ],
      });
      expect([result.status, result.best?.objective]).toEqual(["limit", objective]);
    }
  });

  test("may accept a point that a stopped search had passed on its way", async () => {
    const highs = await loadBackend("highs");
    const { model, x, y } = square("integer");
    model.constrain(x.plus(y).times(2).le(39));
    const stopped = async (problem, settings) => {
      if (!problem.integer) return highs.solve(problem, settings);
      for (const point of [1, 6, 8]) settings.onPoint(Float64Array.of(point, point));
      return { status: "limit", values: Float64Array.of(10, 9) };
    };
    const lazy = (value) => (value(x.plus(y)) > 12 ? [x.plus(y).le(12)] : []);
    const result = await solve(model, { backend: { ...highs, solve: stopped }, lazy });
    expect([result.status, result.best.objective]).toEqual(["limit", 18]);
  });

  test("hear of each better point of a search by HiGHS", async () => {
    const { model, x, y } = square("integer");
    model.constrain(x.times(3).plus(y.times(2)).le(37));
    const points = [];
    const highs = await loadBackend("highs");
    await highs.solve(compile(model), {
      presolve: false,
      onPoint: (values) => points.push(Array.from(values, Math.round)),
    });
    expect(points.at(-1)).toEqual([10, 3]);
  });

  test("report no objective that they have not accepted", async () => {
    const { model, lazy } = tourModel(CITIES);
    const seen = [];
    await solve(model, { lazy, onProgress: (progress) => seen.push(progress) });
    expect(seen.every(({ objective, bound }) => objective >= shortest && bound <= shortest)).toBe(true);
    expect(seen.at(-1).gap).toBe(0);
  });

  test("work in an open solver and in solveFixed, which does not forget them", async () => {
    const { model, y, lazy } = square();
    y.type = "integer";
    const solver = openSolver(model);
    const result = await solver.solve({ lazy });
    expect([result.objective, (await solver.solve()).objective]).toEqual([22, 30]);
    solver.dispose();
    expect((await solveFixed(model, result, { lazy })).objective).toBe(22);
    await expect(solveFixed(model, result)).rejects.toThrow(/needs the option lazy/);
  });

  test.each([
    [/x\[0\] ≤ 10, which the point does not violate/, ({ x }) => [x.le(10)]],
    [/meets within the tolerance/, ({ x }) => [x.le(10 - 1e-14)]],
    [/must return a list/, () => undefined],
    [/its list has true/, () => [true]],
    [/only linear comparisons, not x\[0\]² ≤ 1/, ({ x }) => [x.square().le(1)]],
    [/only linear comparisons, not abs/, ({ x }) => [abs(x).le(1)]],
    [/only linear comparisons, not norm/, ({ x, y }) => [norm([x, y]).le(1)]],
    [/another model/, () => [new Model().variable("z").le(-1)]],
    [/added after/, ({ model }) => [model.variable("z").le(-1)]],
    [/^mine$/, () => Promise.reject(new Error("mine"))],
  ])("throw %s", async (message, lazy) => {
    const made = square();
    await expect(solve(made.model, { lazy: () => lazy(made) })).rejects.toThrow(message);
  });

  test("are refused by decomposition", async () => {
    const { model, x, y, lazy } = square();
    model.constrain(dot([1, 2], [x, y]).le(30), { block: 1 });
    await expect(solve(model, { lazy, decompose: true })).rejects.toThrow(
      /Decomposition cannot be combined with.*lazy/,
    );
  });
});
