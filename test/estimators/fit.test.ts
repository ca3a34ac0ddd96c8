import { describe, expect, test } from "vitest";
import { UnsupportedError } from "../../src/errors.js";
import { fit, InputError } from "../../src/index.js";
import { checkCertificate } from "../../src/testing/index.js";
import { bowl } from "../../bench/data-sets.js";
import { relativeError } from "../relative-error.js";

async function optimal(data, options = {}) {
  const fitted = await fit(data, options);
  expect(fitted.status).toBe("optimal");
  return fitted;
}

const ESTIMATORS = [
  {},
  { loss: "ls" },
  { loss: "quantile", tau: 0.9, shape: "concave" },
  { loss: "expectile", tau: 0.2, monotone: "decreasing" },
  { loss: "huber", delta: 0.2, maxSlope: 1 },
  { monotone: { x1: "increasing" }, maxSlope: 1.5 },
];

describe("known optima", () => {
  test("the paper's Remark 1", async () => {
    expect((await optimal({ x: [[0.2], [0.4], [0.6], [0.8]], y: [0, 1, 1, 0] })).objective).toBeCloseTo(0.5, 6);
  });

  // At one point, every estimator is a location estimate of y = 0, 1, 2, 9.
  test.each([
    [{}, 10 / 4],
    [{ loss: "ls" }, 50 / 4],
    [{ loss: "quantile", tau: 0.9 }, 2.4 / 4],
    [{ loss: "expectile", tau: 0.75 }, (0.25 * 50 + 0.75 * 16) / 4],
    [{ loss: "huber", delta: 1 }, (1 + 0.125 + 0.125 + 7) / 4],
    [{ weights: [0, 1, 1, 6] }, 15 / 8],
  ])("%j at a single point", async (options, loss) => {
    expect((await optimal({ x: [3, 3, 3, 3], y: [0, 1, 2, 9] }, options)).objective).toBeCloseTo(loss, 5);
  });

  test("linear terms get their coefficients", async () => {
    const { x, y } = bowl(60, 2, 1, 0);
    const linear = x.map((_, i) => [(i % 2) + 100, i % 3]);
    const twice = {
      x: [...x, ...x],
      y: [...y, ...y].map((value, i) => value + (i < 60 ? 2 * linear[i][0] - linear[i][1] : 0)),
    };
    const fitted = await optimal(twice, { linear: [...linear, ...x.map(() => [0, 0])] });
    expect(fitted.coefficients[0]).toBeCloseTo(2, 6);
    expect(fitted.coefficients[1]).toBeCloseTo(-1, 6);
  });

  test.each([
    [
      { x: [3, 3, 3], y: [-1.125, -2.625, -3.375] },
      { loss: "ls", linear: [0, -0.875, 1] },
    ],
    [
      { x: [0, 1, 2, 3], y: [4, 4, -1.5, 0.5] },
      { loss: "expectile", tau: 0.9, linear: [-1.5, 0.625, 1.625, -0.625] },
    ],
    [
      {
        x: [
          [1.75, -3.625],
          [-3.25, -1.5],
          [0, -2.625],
        ],
        y: [-8.1, -6.4, -3.4],
      },
      { maxSlope: 0, linear: [1, 0, 0.5] },
    ],
  ])("a linear term on very few rows is certified: %#", async (data, options) => {
    const fitted = await optimal(data, options);
    checkCertificate(data, options, fitted);
    const direct = await optimal(data, { ...options, method: "dual" });
    expect(Math.abs(fitted.objective - direct.objective)).toBeLessThan(2e-6 * direct.objective + 1e-12);
  });
});

describe("sizes past the reach of the full formulations", () => {
  test.each(ESTIMATORS)("%j is certified on 700 points in the plane", async (options) => {
    const data = bowl(700, 2);
    checkCertificate(data, options, await optimal(data, options));
  });

  test.each(ESTIMATORS)("%j is certified on 20,000 points on a line", async (options) => {
    const data = bowl(20_000, 1);
    const fitted = await optimal(data, options);
    expect(fitted.method).toBe("knots");
    checkCertificate(data, options, fitted);
  });

  test.each(ESTIMATORS)("%j has one optimum by knots and by decomposition", async (options) => {
    const data = bowl(900, 1);
    const [knots, rays] = [await optimal(data, options), await optimal(data, { ...options, method: "decomposition" })];
    expect(relativeError(knots.objective, rays.objective)).toBeLessThan(2e-6);
  });

  test("fits may run at the same time", async () => {
    const sets = [bowl(150, 2, 1), bowl(200, 3, 2)];
    const together = await Promise.all(sets.map((data) => optimal(data)));
    for (const [k, data] of sets.entries()) expect(together[k].objective).toBe((await fit(data)).objective);
  });
});

describe("awkward data", () => {
  const base = bowl(120, 2);

  test.each([
    ["far scales", (p) => [1.7e9 + 1e5 * p[0], 1e-7 * p[1]], (y) => 5e8 + 1e6 * y, 1e6],
    ["a tiny response", (p) => p, (y) => 1e-9 * y, 1e-9],
    ["a steep trend", (p) => p, (y, p) => y + 1e6 * p[0], 1],
    ["collinear and constant columns", (p) => [p[0], 7, p[1], 2 * p[0] - p[1]], (y) => y, 1],
    ["nearly collinear columns", (p) => [p[0], p[0] + 1e-5 * p[1]], (y) => y, 1],
  ])("%s leave the optimum as it is", async (_, mapX, mapY, factor) => {
    const changed = await optimal({ x: base.x.map(mapX), y: base.y.map((y, i) => mapY(y, base.x[i])) });
    expect(relativeError(changed.objective, factor * (await optimal(base)).objective)).toBeLessThan(3e-6);
  });

  test.each([1, 2])("a gross outlier does not hide a bad fit of the other points, d = %i", async (d) => {
    const { x, y } = bowl(120, d);
    const withOutlier = (size) => ({ x: [...x, x[0].map(() => 0)], y: [...y, size] });
    const [near, far] = [await optimal(withOutlier(10)), await optimal(withOutlier(1e8))];
    expect(Math.abs(far.objective - near.objective - (1e8 - 10) / 121)).toBeLessThan(2e-6);
  });

  test.each([
    [0, 0],
    [1.5, 1.5],
  ])("least squares copes with a gross outlier at (%d, %d)", async (...point) => {
    const fitted = await optimal({ x: [...base.x, point], y: [...base.y, 1e7] }, { loss: "ls" });
    // Outside the hull it is fitted exactly, and leaves the loss of the others.
    if (point[0] > 1)
      expect(relativeError(fitted.objective * 121, (await fit(base, { loss: "ls" })).objective * 120)).toBeLessThan(
        1e-5,
      );
    else expect(fitted.objective).toBeGreaterThan(1e11);
  });

  test("a lattice rounded to 12 digits fits like the exact one", async () => {
    const cells = Array.from({ length: 169 }, (_, k) => [k % 13, Math.floor(k / 13)]).filter(([a, b]) => a + b <= 12);
    const y = bowl(cells.length, 1).y;
    const rounded = await optimal({ x: cells.map((cell) => cell.map((value) => +(value / 7).toPrecision(12))), y });
    expect(relativeError(rounded.objective, (await optimal({ x: cells, y })).objective)).toBeLessThan(2e-6);
  });

  test("it warns when it interpolates, and only then", async () => {
    expect((await optimal(bowl(30, 12))).warnings[0]).toMatch(/passes through 30 of 30 rows/);
    expect((await optimal(base)).warnings).toEqual([]);
  });
});

describe("stopping early", () => {
  test.each([1, 2])("an abort leaves a fit and a true bound, d = %i", async (d) => {
    const data = bowl(600, d);
    const controller = new AbortController();
    const seen = [];
    const onProgress = (progress) => seen.push(progress) === 2 && controller.abort();
    const stopped = await fit(data, { signal: controller.signal, onProgress });
    const least = (await optimal(data)).objective;
    expect(stopped.status).toBe("limit");
    expect(seen.map(({ round }) => round)).toEqual([1, 2]);
    for (const { bound, objective } of [...seen, stopped]) {
      expect(bound).toBeLessThanOrEqual(least);
      expect(objective).toBeGreaterThan(least);
    }
    expect(stopped.gap).toBeCloseTo(1 - stopped.bound / stopped.objective, 9);
    checkCertificate(data, {}, stopped);
  });

  test.each(["auto", "primal", "dual"])("no time at all still gives a function: %s", async (method) => {
    const stopped = await fit(bowl(40, 2), { timeLimit: 0, method });
    expect(stopped).toMatchObject({ status: "limit", bound: 0, gap: 1 });
    expect(stopped.fitted.every(Number.isFinite)).toBe(true);
  });
});

describe("refusals", () => {
  const data = {
    x: [
      [1, 2],
      [3, 4],
    ],
    y: [1, 2],
  };

  test.each([
    [{ x: [], y: [] }, {}, "the data has no rows"],
    [{ x: [[1, 2], [3]], y: [1, 2] }, {}, "row 2 of x has 1 values, not 2"],
    [
      {
        x: [
          [1, 2],
          [3, NaN],
        ],
        y: [1, 2],
      },
      {},
      'row 2, column "x2": NaN is not a finite number',
    ],
    [{ ...data, y: [1, "2"], names: { y: "cost" } }, {}, 'row 2, column "cost": "2" is not a finite number'],
    [{ ...data, y: [1] }, {}, "x has 2 rows, but y has 1"],
    [{ ...data, weights: [1, 1] }, {}, "weights belongs in the options"],
    [data, { weights: [1, -1] }, "row 2: the weight -1 is negative"],
    [data, { weights: [0, 0] }, "all weights are zero"],
    [data, { los: "ls" }, 'unknown option "los"'],
    [data, { loss: "l2" }, 'loss must be one of lad, ls, quantile, expectile, huber, logistic, poisson, not "l2"'],
    [data, { loss: "quantile" }, "the quantile loss needs the option tau"],
    [data, { loss: "quantile", tau: 1 }, "tau must be a number strictly between 0 and 1, not 1"],
    [data, { delta: 1 }, "delta applies only to the huber loss"],
    [data, { monotone: { x3: "increasing" } }, 'monotone names "x3"'],
    [data, { maxSlope: [1] }, "maxSlope has 1 bounds, but x has 2 columns"],
  ])("%#: an InputError names the cause", async (bad, options, message) => {
    const failure = fit(bad, options);
    await expect(failure).rejects.toThrow(InputError);
    await expect(failure).rejects.toThrow(message);
  });

  test.each([
    [bowl(3000, 2), { method: "primal" }, /default method/],
    [bowl(30, 2), { loss: "ls", backend: "glpk" }, /highs|interior/],
    [bowl(200, 70), {}, /70 dimensions/],
    [bowl(300_001, 4), {}, /300001 distinct points/],
  ])("%#: what cannot fit is refused", async (large, options, message) => {
    const failure = fit(large, options);
    await expect(failure).rejects.toThrow(UnsupportedError);
    await expect(failure).rejects.toThrow(message);
  });
});
