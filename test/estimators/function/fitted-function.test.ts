import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ConvexHull } from "../../../src/estimators/function/convex-hull.js";
import { highestPlane } from "../../../src/estimators/function/highest-plane.js";
import { fit, InputError, solve } from "../../../src/index.js";
import { sum } from "../../../src/model/algebra/expression.js";
import { Model } from "../../../src/model/model.js";
import { bowl } from "../../../bench/data-sets.js";

const grid = Array.from({ length: 25 }, (_, k) => [(k % 5) - 2, Math.floor(k / 5) - 2]);
const pyramid = ([a, b]) => 3 + Math.abs(a - 1) + 2 * Math.abs(b);

describe("a fit of 3 + |a − 1| + 2|b| on a grid", async () => {
  const fitted = await fit({ x: grid, y: grid.map(pyramid) });

  test("has its values and slopes", () => {
    expect(fitted.predict([-0.5, 1.5])).toBeCloseTo(7.5, 9);
    expect(fitted.slopes([-0.5, 1.5]).map(Math.round)).toEqual([-1, 2]);
    expect(fitted.residuals.every((residual) => Math.abs(residual) < 1e-9)).toBe(true);
  });

  test("takes the subgradient of least norm at a kink, and merges equal planes", () => {
    expect(fitted.slopes([1, 0]).map((slope) => Math.round(slope) + 0)).toEqual([0, 0]);
    // Four faces, four ridges and the apex.
    expect(fitted.planes.length).toBeLessThanOrEqual(9);
  });

  test("knows the hull of its data", () => {
    expect(
      [
        [0, 0],
        [2, 2],
        [2, 0.3],
        [2.001, 0],
        [-5, 9],
      ].map((point) => fitted.isOutside(point)),
    ).toEqual([false, false, false, true, true]);
  });

  test("is minimized over a box", async () => {
    expect((await fitted.minimize()).value).toBeCloseTo(3, 9);
    const { point, value } = await fitted.minimize({ lower: [-2, 1], upper: [0, 2] });
    expect(point.map(Math.round).map(Math.abs)).toEqual([0, 1]);
    expect(value).toBeCloseTo(6, 9);
  });

  test("refuses bad points and boxes", async () => {
    expect(() => fitted.predict([1])).toThrow("a point must be an array of 2 (x1, x2), not 1");
    expect(() => fitted.predict([1, NaN])).toThrow(InputError);
    await expect(fitted.maximize()).rejects.toThrow("a convex fit can only be minimized");
    await expect(fitted.minimize({ lower: [3, 0] })).rejects.toThrow("the box is empty: x1 runs from 3 to 2");
  });
});

test("a concave fit is maximized", async () => {
  const fitted = await fit({ x: grid, y: grid.map((point) => -pyramid(point)) }, { shape: "concave" });
  expect((await fitted.maximize()).value).toBeCloseTo(-3, 9);
});

test("predictions on new points are sane by default, and good with a cross-validated slope bound", async () => {
  const { x } = bowl(1000, 2, 99);
  const medianError = async (maxSlope) => {
    const errors = [];
    for (let seed = 0; seed < 5; seed++) {
      const fitted = await fit(bowl(300, 2, seed), { maxSlope });
      errors.push(
        x.reduce((total, point) => total + (fitted.predict(point) - Math.hypot(...point) ** 2) ** 2, 0) / x.length,
      );
    }
    return errors.sort((a, b) => a - b)[2];
  };
  expect(await medianError(undefined)).toBeLessThan(0.4);
  expect(await medianError("auto")).toBeLessThan(0.025);
});

test("cross-validation is seeded, and its bounds follow the columns' units", async () => {
  const { x, y } = bowl(80, 2);
  const { maxSlope } = await fit({ x, y }, { maxSlope: "auto" });
  const stretched = await fit({ x: x.map(([a, b]) => [a, 8 * b]), y }, { maxSlope: "auto" });
  expect(stretched.maxSlope).toEqual([maxSlope[0], maxSlope[1] / 8]);
});

const points = (d, minLength) =>
  fc.array(fc.array(fc.integer({ min: -4, max: 4 }), { minLength: d, maxLength: d }), { minLength, maxLength: 12 });

test("hull membership agrees with an LP", async () => {
  const sets = fc.integer({ min: 1, max: 4 }).chain((d) => points(d, 2));
  await fc.assert(
    fc.asyncProperty(sets, async ([far, ...members]) => {
      const query = far.map((value, k) => (value + members[0][k] + members.at(-1)[k]) / 3);
      const model = new Model();
      const weights = model.variables("weight", [members.length], { lower: 0 });
      model.constrain(sum(weights).eq(1));
      query.forEach((value, k) =>
        model.constrain(sum(members, (member, j) => weights.at(j).times(member[k])).eq(value)),
      );
      expect(new ConvexHull(ConvexHull.support(members)).contains(query)).toBe(
        (await solve(model)).status === "optimal",
      );
    }),
    { numRuns: 300 },
  );
});

test("bisection finds the highest line", () => {
  fc.assert(
    fc.property(points(2, 1), fc.integer({ min: -40, max: 40 }), (lines, tenths) => {
      const heights = lines.map(([intercept, slope]) => intercept + (slope * tenths) / 10);
      const planes = lines.map(([value, slope]) => ({ value, slopes: [slope] }));
      expect(heights[highestPlane({ planes, shape: "convex" })(Float64Array.of(tenths / 10))]).toBeCloseTo(
        Math.max(...heights),
        12,
      );
    }),
  );
});
