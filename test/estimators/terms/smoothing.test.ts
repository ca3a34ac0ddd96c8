import fs from "node:fs";
import { fit, Model, solve } from "hullfit";
import { interior } from "hullfit/interior";
import { loadFit, plotFit, saveFit } from "hullfit/io";
import { describe, expect, test } from "vitest";
import { placeKnots } from "../../../src/estimators/methods/terms/place-knots.js";
import { errorOn, simulate } from "../tuning/data.js";

const TUNED = { loss: "ls", tune: true, threads: 1 };
const draw = (count, column, truth, noise, seed = 1) =>
  simulate(
    count,
    seed,
    (random) => [column(random)],
    ([z]) => truth(z),
    () => noise,
  );
const uniform = (random) => random.uniform();
const mostly = (tie, share, other) => (random) => (random.uniform() < share ? tie : other(random.uniform()));

describe("a column with ties or a long tail", () => {
  test.each([
    ["mostly zeros", mostly(0, 0.8, (u) => 100 * u), (z) => 3 * Math.log1p(z / 5), "concave-increasing"],
    ["a jump after zero", mostly(0, 0.7, (u) => 1 + 9 * u), (z) => z && 3 + z / 10, "increasing"],
    ["mostly capped", mostly(1, 0.8, (u) => u), (z) => 8 * z ** 4, "increasing"],
    ["a tie in the middle", mostly(0, 0.8, (u) => 2 * u - 1), (z) => 5 * Math.tanh(4 * z), "increasing"],
    ["four values", mostly(0, 0.7, (u) => Math.ceil(3 * u)), (z) => [0, 3, 3.2, 7][z], "increasing"],
    ["a bend in the tail", (random) => Math.exp(random.normal()), (z) => 8 / (1 + Math.exp(8 - z)), "increasing"],
  ])("is followed to a third of the noise: %s", async (_, column, truth, terms) => {
    const data = draw(400, column, truth, 0.4);
    const tuned = await fit(data, { ...TUNED, terms });
    expect(errorOn(tuned, { x: data.x, y: data.x.map(([z]) => truth(z)) })).toBeLessThan(0.4 / 3);
    expect(tuned.warnings).toEqual([]);
  });

  test.each([2, 3, 5, 8, 13])("still has %i segments", (segments) => {
    const spread = Array.from({ length: 20 }, (_, k) => k + 1);
    for (const extra of [Array(200).fill(0), Array(200).fill(10), Array(200).fill(20), [1e9]]) {
      const z = Float64Array.from([...spread, ...extra]);
      const knots = placeKnots(z, segments);
      expect(new Set(knots).size).toBe(segments + 1);
      expect([knots[0], knots.at(-1)]).toEqual([Math.min(...z), Math.max(...z)]);
    }
  });
});

describe("a term of the wrong shape", () => {
  const rising = draw(80, uniform, (z) => 5 * z, 0.5);

  test.each(["ls", "lad"])("is named, and is exactly level under %s", async (loss) => {
    const tuned = await fit(rising, { ...TUNED, loss, terms: "decreasing" });
    expect(tuned.warnings).toEqual([expect.stringContaining('follow "x1", so the data is not decreasing')]);
    expect(tuned.terms[0].heights).toEqual([0, 0]);
  });

  test("is named beside an f, and alone among other terms", async () => {
    const point = (random) => [random.uniform(), random.uniform()];
    const data = simulate(
      150,
      1,
      point,
      ([a, b]) => 4 * a * a - 9 * (b - 0.5) ** 2,
      () => 0.2,
    );
    for (const terms of [{ x2: "convex" }, "convex"]) {
      expect((await fit(data, { ...TUNED, terms })).warnings).toEqual([expect.stringContaining('follow "x2"')]);
    }
  });

  test.each([0, 0.01])("is not claimed of a step that the segments only blur, with noise %d", async (noise) => {
    const data = draw(3000, uniform, (z) => 2 * Number(z > 0.37), noise);
    expect((await fit(data, { ...TUNED, terms: "increasing" })).warnings).toEqual([]);
  });
});

test("a term is not taken for level because another dwarfs it", async () => {
  const point = (random) => [random.uniform(), random.uniform()];
  const data = simulate(
    100,
    1,
    point,
    ([a, b]) => 1e5 * a + b,
    () => 0.01,
  );
  const { heights } = (await fit(data, { ...TUNED, terms: "increasing" })).terms[1];
  expect(heights.at(-1) - heights[0]).toBeCloseTo(1, 1);
});

test("a search whose solver fails on the bent curves says so", async () => {
  const solve = async (problem, settings) =>
    problem.matrix.rowCount > 2 ? { status: "undecided" } : interior.solve(problem, settings);
  const backend = { name: "weak", capabilities: interior.capabilities, solve };
  const data = draw(300, uniform, (z) => z * z, 0.1);
  const { warnings } = await fit(data, { ...TUNED, terms: "smooth", backend });
  expect(warnings).toEqual([expect.stringContaining("the terms may be too straight")]);
});

describe("a small table", () => {
  const x = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
  const cases = ["ls", "lad"].flatMap((loss) =>
    ["decreasing", "convex-decreasing", "smooth", undefined].map((terms) => [loss, terms]),
  );

  test.each(cases)("that falls steeply from 100 to 1 is followed, under %s with terms %s", async (loss, terms) => {
    for (const y of [x.map((z) => 100 / z ** 2), [100, 45, 22, 13, 7.5, 5.2, 3, 2.4, 1.3, 1]]) {
      const tuned = await fit({ x, y }, { ...TUNED, loss, terms });
      expect(Math.max(...tuned.residuals.map(Math.abs))).toBeLessThan(1);
      expect(tuned).toMatchObject({ status: "approximate", bound: 0, warnings: [] });
      expect(tuned.terms?.[0].shape).toBe(terms);
      expect(tuned.heldOut.loss).toBeGreaterThan(tuned.objective);
    }
  });

  test.each(["increasing", "smooth"])("with noise about a line stays straight as %s", async (terms) => {
    const y = x.map((z) => z + 1.5 * (-1) ** z);
    expect((await fit({ x, y }, { ...TUNED, terms })).terms[0].knots).toEqual([1, 10]);
  });
});

describe("a smooth term", () => {
  const wave = (z) => Math.sin(25 * z);
  const data = draw(300, uniform, wave, 0.2);

  test("needs tuning", async () => {
    await expect(fit(data, { terms: "smooth" })).rejects.toThrow(/smooth term "x1" needs the option tune/);
  });

  test("follows a wave, stays level beyond it, and is saved, drawn and optimized", async () => {
    const tuned = await fit(data, { ...TUNED, terms: "smooth" });
    expect(errorOn(tuned, draw(500, uniform, wave, 0, 2))).toBeLessThan(0.1);
    expect(tuned.predict([5])).toBe(tuned.predict([50]));
    const text = saveFit(tuned);
    expect(JSON.parse(text).version).toBe(4);
    expect(loadFit(text).predict([0.3])).toBe(tuned.predict([0.3]));
    expect(await plotFit(tuned, data)).toContain("<svg");

    const best = await tuned.maximize({ lower: [0.2], upper: [0.45] });
    expect(best.point[0]).toBeCloseTo((2.5 * Math.PI) / 25, 1);
    const model = new Model();
    model.maximize(tuned.at([model.variable("z", { lower: 0.2, upper: 0.45 })]));
    expect((await solve(model)).objective).toBeCloseTo(best.value, 6);
  });

  test("opens from a saved file, unless that is damaged", () => {
    const text = fs.readFileSync("test/fixtures/fit-format-4-smooth.json", "utf8");
    expect([0.5, 2, 9].map((z) => loadFit(text).predict([z]))).toEqual([1.5, 1, 4].map((y) => expect.closeTo(y, 4)));
    expect(() => loadFit(text.replace('"smooth"', '"smoth"'))).toThrow(/damaged.*shape/);
  });

  test("gives the log odds of a logistic fit", async () => {
    const chance = (z) => 1 / (1 + Math.exp(-2 * Math.sin(9 * z)));
    const { x } = draw(800, uniform, () => 0, 0);
    const y = x.map(([z], row) => Number((row * 0.618034) % 1 < chance(z)));
    const tuned = await fit({ x, y }, { ...TUNED, loss: "logistic", terms: "smooth" });
    expect(errorOn(tuned, { x, y: x.map(([z]) => chance(z)) })).toBeLessThan(0.07);
  });
});
