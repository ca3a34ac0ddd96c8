import { expect, test } from "vitest";
import { intervalOf, predictHeldOut } from "../../../src/estimators/interval/calibrate.js";
import { noiseAt } from "../../../src/estimators/result/band.js";
import { fit, primalModel } from "../../../src/index.js";
import { simulate } from "../tuning/data.js";

const truth = ([x]) => 1 + x * x;
const draw = (count, seed, noise) => simulate(count, seed, (random) => [3 * random.uniform()], truth, noise);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const EVEN = () => 0.3;
const PROPORTIONAL = (y) => 0.1 * y;

test.each([
  ["even", EVEN, { loss: "ls" }],
  ["proportional", PROPORTIONAL, {}],
  ["proportional", PROPORTIONAL, { loss: "quantile", tau: 0.8 }],
  ["proportional", PROPORTIONAL, { loss: "ls", error: "multiplicative" }],
])("with %s noise (%#), both halves of new rows are covered, and not by too wide a band", async (_, noise, options) => {
  const fitted = await fit(draw(800, 1, noise), { ...options, interval: 0.9 });
  const { x, y } = draw(3000, 2, noise);
  const rows = x.map((point, row) => ({ point, y: y[row], ...fitted.band(point) }));
  for (const half of [rows.filter(({ point }) => point[0] < 1.5), rows.filter(({ point }) => point[0] >= 1.5)]) {
    const coverage = mean(half.map(({ y, lower, upper }) => Number(lower <= y && y <= upper)));
    expect(Math.abs(coverage - 0.9)).toBeLessThan(0.04);
    expect(mean(half.map(({ point, lower, upper }) => (upper - lower) / (3.29 * noise(truth(point)))))).toBeLessThan(
      1.2,
    );
  }
});

test("each row is predicted once, by a fit that has not seen it, and the ends are its conformal ranks", async () => {
  const y = Float64Array.from({ length: 40 }, (_, row) => row - 19);
  const weights = y.map((_, row) => Number(row < 39));
  const heldOut = [];
  const predictions = await predictHeldOut({ weights }, 0.9, async (training) => {
    heldOut.push(...[...y.keys()].filter((row) => weights[row] > training[row]));
    // Like an exact fit in many dimensions, it has no error on its own rows.
    return [...y].map((value, row) => (training[row] > 0 ? value : 0));
  });
  const interval = intervalOf({ y, weights }, { fitted: [...y].fill(0) }, 0.9, predictions);
  expect(heldOut.sort((a, b) => a - b)).toEqual([...Array(39).keys()]);
  // Of 39 errors and a new one, two may lie on each side.
  expect([interval.lower, interval.upper].map((end) => end * noiseAt(interval.noise, 0))).toEqual([
    expect.closeTo(-18, 9),
    expect.closeTo(18, 9),
  ]);
});

test("noise that grows goes on growing beyond the data, and never falls below its last size", () => {
  const noiseAlong = (sizes) => [-5, 0.5, 3].map((value) => noiseAt({ knots: [0, 1], sizes }, value));
  expect(noiseAlong([1, 2])).toEqual([1, 1.5, 4]);
  expect(noiseAlong([2, 1])).toEqual([2, 1.5, 1]);
});

test("the interval changes nothing else, and data without noise has one of no width", async () => {
  const data = draw(40, 1, EVEN);
  const [plain, banded] = [await fit(data), await fit(data, { interval: 0.5 })];
  expect(banded.planes).toEqual(plain.planes);
  const level = await fit({ x: data.x, y: data.y.map(() => 7) }, { interval: 0.9 });
  expect(level.band([1])).toEqual({ lower: 7, upper: 7 });
  expect(() => plain.band([1])).toThrow("the option interval");
});

test("a few planes have an interval too", async () => {
  const { lower, upper } = (await fit(draw(60, 1, EVEN), { planes: 2, loss: "ls", interval: 0.8 })).band([1.5]);
  expect(Math.abs((upper - lower) / (2.56 * 0.3) - 1.2)).toBeLessThan(0.4);
});

test("a stop during the calibration keeps the fit, and says that there is no interval", async () => {
  const stop = new AbortController();
  const onProgress = ({ search }) => search?.stage === "interval" && stop.abort();
  const fitted = await fit(draw(40, 1, EVEN), { interval: 0.9, signal: stop.signal, onProgress });
  expect(fitted).toMatchObject({ status: "optimal", warnings: [expect.stringContaining("there is no interval")] });
  expect(fitted.interval).toBeUndefined();
});

test("too few rows for the level, a percentage and a model are refused", async () => {
  await expect(fit(draw(18, 1, EVEN), { interval: 0.9 })).rejects.toThrow("needs at least 19 rows, not 18");
  expect((await fit(draw(19, 1, EVEN), { interval: 0.9 })).interval.rows).toBe(19);
  await expect(fit(draw(19, 1, EVEN), { interval: 90 })).rejects.toThrow("strictly between 0 and 1");
  expect(() => primalModel(draw(3, 1, EVEN), { interval: 0.9 })).toThrow("interval");
});
