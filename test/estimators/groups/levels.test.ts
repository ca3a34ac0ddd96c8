import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { assertOptimal, fit, InputError, Model, primalModel, solve, UnsupportedError } from "../../../src/index.js";
import { Random } from "../../../src/numeric/random.js";
import { checkCertificate } from "../../../src/testing/index.js";
import { groupedData } from "./data.js";

const V = { x: [0, 1, 2, 0, 2, 4], y: [1, 0, 1, 9, 5, 7], names: { by: "site" } };
const SITES = ["east", "east", "east", "west", "west", "west"];
const range = (count: number) => [...Array(count).keys()];

describe("the result", () => {
  test("lists its levels, and each is a whole function", async () => {
    const f = await fit(V, { by: SITES });
    expect(f.levels).toEqual(["east", "west"]);
    const [east, west] = [f.level("east"), f.level("west")];
    expect(west.predict([1])).toBeCloseTo(7, 6);
    expect(west.slopes([3])[0]).toBeCloseTo(1, 6);
    expect([east.isOutside([3]), west.isOutside([3]), west.rows]).toEqual([true, false, 3]);
    expect((await west.minimize()).point[0]).toBeCloseTo(2, 6);
    const model = new Model();
    const dose = model.variable("dose", { lower: 0, upper: 2 });
    model.minimize(east.at([dose]).plus(west.at([dose])));
    const result = await solve(model);
    assertOptimal(result);
    expect(result.objective).toBeCloseTo(6, 6);
    expect(inspect(f)).toContain('fit of y on x1 for each site ("east", "west"): from 6 rows');
  });

  test("names its levels when one is unknown or left out", async () => {
    const f = await fit(V, { by: SITES });
    expect(() => f.level("north")).toThrow(
      'no function for the level "north" of "site"; its levels are "east", "west"',
    );
    const advice = 'each level of "site" ("east", "west"); choose one, as in level("east")';
    for (const method of ["predict", "slopes", "isOutside", "termValues", "at", "band"]) {
      expect(() => f[method]([1])).toThrow(advice);
    }
    await expect(f.minimize()).rejects.toThrow(advice);
    await expect(fit(V).then((one) => one.level("east"))).rejects.toThrow("made without the option by");
  });

  test("sorts numeric levels by value, and takes them as numbers or as text", async () => {
    const f = await fit(V, { by: Int32Array.of(10, 10, 10, 9, 9, 9) });
    expect(f.levels).toEqual(["9", "10"]);
    expect(f.level(9)).toBe(f.level("9"));
  });
});

describe("awkward levels", () => {
  test.each([undefined, [3, 1, 4, 1, 5, 9, 2]])("one without weight is left out, with the terms %j", async (linear) => {
    const data = { x: [...V.x, 1], y: [...V.y, 100] };
    const f = await fit(data, { by: [...SITES, "idle"], weights: [1, 1, 1, 1, 1, 1, 0], linear });
    expect(f).toMatchObject({ status: "optimal", levels: ["east", "west"] });
    expect(f.fitted[6]).toBeNaN();
    expect(f.warnings).toContain('where group is "idle": all weights are zero, so there is no fit');
  });

  test("hundreds of small ones reach a proved optimum, with one warning of each kind", async () => {
    const { data, by, linear } = groupedData(
      range(300).map((k) => 1 + (k % 12)),
      1,
    );
    const f = await fit(data, { by, linear, loss: "ls" });
    expect(f.levels).toHaveLength(300);
    expect(checkCertificate(data, { by, linear, loss: "ls" }, f)).toBeCloseTo(f.objective, 5);
    expect(f.warnings.length).toBeLessThan(6);
  });

  test("one whose noise is 10,000 times the others' does not keep the gap open", async () => {
    const { data, by, linear } = groupedData([60, 60, 20], 2);
    const y = data.y.map((value, row) => (by[row] === "level 2" ? 1e4 * value + 1e9 : value));
    const f = await fit({ x: data.x, y }, { by, linear });
    expect(f.status).toBe("optimal");
  });

  test("a gross outlier that its level fits exactly does not keep the gap open", async () => {
    for (const seed of range(12)) {
      const { data, by, linear } = groupedData([20, 14, 6], 3, seed);
      const corner = data.x.reduce((best, point, row) => (point[0] > data.x[best][0] ? row : best), 0);
      const f = await fit({ x: data.x, y: data.y.with(corner, 1e6) }, { by, linear, loss: "ls" });
      expect(f.status).toBe("optimal");
    }
  });

  test.each([
    [{ by: SITES.slice(1) }, "by has 5 rows, but y has 6"],
    [{ by: SITES.with(2, "") }, 'row 3, column "site": an empty string is not a level'],
    [{ by: [1, 1, NaN, 2, 2, 2] }, 'row 3, column "site": NaN is not a level'],
    [{ by: [1, 1, null, 2, 2, 2] }, "null is not a level"],
    [{ by: "site" }, "must be an array with one level a row"],
  ])("%j is refused", async (options, message) => {
    await expect(fit(V, options as never)).rejects.toThrow(message);
  });

  test("an identifier is refused", async () => {
    const refusal = fit({ x: range(50), y: range(50) }, { by: range(50) });
    await expect(refusal).rejects.toThrow("50 levels in 50 rows, so it identifies rows");
  });

  test("a fault in a level is reported by its row among all", async () => {
    const refusal = fit({ ...V, y: [1, 2, 1, 9, -5, 7] }, { by: SITES, error: "multiplicative" });
    await expect(refusal).rejects.toThrow(InputError);
    await expect(refusal).rejects.toThrow("row 5,");
  });
});

describe("a linear term that the levels absorb", () => {
  const { data, by, linear } = groupedData([40, 40, 40], 1);
  const code = (row: number) => Number(by[row].at(-1));
  const withTerm = (term) => fit(data, { by, loss: "ls", linear: linear.map(([z], row) => [z, term(row, z)]) });

  test("is undetermined if it is constant within each, and changes nothing else", async () => {
    const [f, without] = [
      await withTerm((row) => 0.1 * code(row)),
      await fit(data, { by, loss: "ls", linear: linear.map(([z]) => z) }),
    ];
    expect(f.undetermined).toEqual({ terms: ["z2"], slopes: false });
    expect(f.warnings[0]).toContain('"z2" is constant within each level of "group"');
    expect(f.coefficients).toEqual([expect.closeTo(without.coefficients[0], 3), 0]);
    expect(f.objective).toBeCloseTo(without.objective, 5);
  });

  test.each([
    ["another term, shifted by level", (row, z) => z + code(row), { terms: ["z1", "z2"], slopes: false }],
    ["x with a slope for each level", (row) => code(row) * data.x[row][0], { terms: ["z2"], slopes: true }],
    ["the square of x", (row) => data.x[row][0] ** 2, { terms: ["z2"], slopes: true }],
    ["a switch in one level only", (row) => (code(row) === 1 ? row % 2 : 0), undefined],
  ])("is judged rightly if it is %s", async (_, term, undetermined) => {
    expect((await withTerm(term)).undetermined).toEqual(undetermined);
  });
});

describe("other options", () => {
  /** Two waves that differ by level, with a linear term of coefficient 1.5 that moves with x. */
  function waves(count: number, seed: number, noise = [0.3, 0.3]) {
    const random = new Random(seed);
    const by = range(count).map((row) => row % 2);
    const x = by.map(() => 6 * random.uniform());
    const linear = x.map((value) => Math.sin(value) + random.normal());
    const truth = x.map((value, row) => (by[row] ? Math.sin(value) : Math.cos(value)) + 1.5 * linear[row]);
    return { by, x, linear, truth, y: truth.map((value, row) => value + noise[by[row]] * random.normal()) };
  }

  test("smooth terms follow each level's own wave", async () => {
    const { by, x, y, linear, truth } = waves(600, 1);
    const f = await fit({ x, y }, { by, linear, terms: "smooth", tune: true, loss: "ls" });
    expect(f).toMatchObject({ status: "approximate", bound: 0, coefficients: [expect.closeTo(1.5, 1)] });
    expect(Math.hypot(...truth.map((value, row) => value - f.fitted[row])) / Math.sqrt(600)).toBeLessThan(0.08);
  });

  test("tuning finds a coefficient whose term moves with an interaction in f", async () => {
    const random = new Random(2);
    const by = range(400).map((row) => row % 2);
    const x = by.map(() => [random.normal(), random.normal()]);
    const linear = x.map(([a, b]) => a * b + random.normal());
    const y = x.map(([a, b], row) => (1 + by[row]) * (a + b) ** 2 - linear[row] + 0.3 * random.normal());
    const f = await fit({ x, y }, { by, linear, tune: true, loss: "ls" });
    expect(Math.abs(f.coefficients[0] + 1)).toBeLessThan(0.1);
  });

  test("each level's interval covers that level, however its noise differs", async () => {
    const [seen, fresh] = [1, 2].map((seed) => waves(1600, seed, [0.2, 2]));
    const options = {
      by: seen.by,
      linear: seen.linear,
      terms: "smooth",
      tune: true,
      loss: "ls",
      interval: 0.9,
    } as const;
    const f = await fit({ x: seen.x, y: seen.y }, options);
    for (const level of [0, 1]) {
      const covered = range(1600).filter((row) => {
        const { lower, upper } = f.level(level).band([fresh.x[row]], [fresh.linear[row]]);
        return fresh.by[row] === level && lower <= fresh.y[row] && fresh.y[row] <= upper;
      });
      expect(Math.abs(covered.length / 800 - 0.9)).toBeLessThan(0.04);
    }
  });

  test("a level too small for an interval borrows that of all rows, and says so", async () => {
    const { data, by } = groupedData([60, 5], 1);
    const f = await fit(data, { by, interval: 0.9 });
    expect(f.levels.map((level) => f.level(level).interval.rows)).toEqual([60, 65]);
    expect(f.warnings.at(-1)).toContain('"level 1": there are too few rows for an interval');
  });

  // Each level has one x, and so one constant. The table is then a stratified 2 × 2, whose estimates are known.
  const STRATA = { x: [0, 0, 0, 0], by: ["a", "a", "b", "b"], linear: [0, 1, 0, 1] };

  test("a Poisson fit of two strata gives the ratio of the column totals", async () => {
    const { x, by, linear } = STRATA;
    const f = await fit({ x, y: [10, 35, 30, 45] }, { by, linear, loss: "poisson", exposure: [1, 2, 3, 6], gap: 1e-9 });
    expect(f.status).toBe("optimal");
    expect(f.coefficients[0]).toBeCloseTo(Math.log(80 / 2 / 40), 3);
    expect(f.fitted).toEqual([15, 30, 25, 50].map((mean) => expect.closeTo(mean, 2)));
  });

  test("a logistic fit of two strata with one odds ratio reproduces it", async () => {
    const { x, by, linear } = STRATA;
    const f = await fit({ x, y: [1 / 2, 3 / 4, 1 / 4, 1 / 2] }, { by, linear, loss: "logistic" });
    expect(f.coefficients[0]).toBeCloseTo(Math.log(3), 3);
    expect(f.level("b").predict([0], [0])).toBeCloseTo(1 / 4, 4);
  });

  test.each(["logistic", "poisson"] as const)("a %s fit equals that of a term for each level", async (loss) => {
    const { data, by, linear } = groupedData([80, 60], 1);
    const y = data.y.map((value, row) => Math.floor(Math.abs(7 * value + row)) % (loss === "logistic" ? 2 : 5));
    const f = await fit({ x: data.x, y }, { by, linear, loss });
    // A term that is held at its level's first x in the other rows, beside an indicator, states the same model.
    const x = data.x.map(([value], row) =>
      f.levels.map((level) => (by[row] === level ? value : data.x[by.indexOf(level)][0])),
    );
    const stated = {
      linear: linear.map((z, row) => [...z, Number(by[row] === "level 1")]),
      terms: "convex",
      loss,
    } as const;
    const whole = await fit({ x, y }, stated);
    expect([f.status, whole.status]).toEqual(["optimal", "optimal"]);
    expect(Math.abs(f.objective / whole.objective - 1)).toBeLessThan(2e-6);
  });

  test("a logistic surface that separates rows has a certificate that holds at its own log odds", async () => {
    const { data, by, linear } = groupedData([220, 120, 60], 3);
    const random = new Random(3);
    const outcomes = { x: data.x, y: data.y.map((value) => random.uniform() < 1 / (1 + Math.exp(8 - value))) };
    const options = { by, linear, loss: "logistic" } as const;
    const f = await fit(outcomes, options);
    expect(f.status).toBe("optimal");
    expect(checkCertificate(outcomes, options, f)).toBeCloseTo(f.objective, 5);
  });

  test("the paper's models refuse levels rather than ignore them", () => {
    expect(() => primalModel(V, { by: SITES })).toThrow("by is an option of fit alone");
  });

  test("a stopped fit has a function for each level, and a true bound", async () => {
    const { data, by, linear } = groupedData([200, 200], 2);
    const [stopped, exact] = [
      await fit(data, { by, linear, signal: AbortSignal.abort() }),
      await fit(data, { by, linear }),
    ];
    expect([stopped.status, stopped.level("level 1").status]).toEqual(["limit", "limit"]);
    expect(stopped.bound).toBeLessThanOrEqual(exact.objective);
    expect(stopped.level(by[0]).predict(data.x[0], linear[0])).toBeCloseTo(stopped.fitted[0], 9);
  });

  test.each([
    [{ loss: "ls", efficiency: "moments" }, "the option efficiency"],
    [{ linear: [0, 1, 0, 1, 0, 1], error: "multiplicative" }, 'the option error: "multiplicative"'],
    [{ linear: [0, 1, 0, 1, 0, 1], maxSlope: "auto" }, 'the option maxSlope: "auto"'],
    [{ linear: [0, 1, 0, 1, 0, 1], method: "primal" }, 'the option method: "primal"'],
  ] as const)("%j is refused by name", async (options, name) => {
    const refusal = fit(V, { ...options, by: SITES });
    await expect(refusal).rejects.toThrow(UnsupportedError);
    await expect(refusal).rejects.toThrow(`cannot be combined with ${name}`);
  });
});
