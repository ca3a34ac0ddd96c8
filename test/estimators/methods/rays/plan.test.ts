import { expect, test } from "vitest";
import { planMasters } from "../../../../src/estimators/methods/rays/plan.js";

function planFor(siteCount, width, { terms = [], isInterior = true } = {}) {
  return planMasters({ siteCount, sites: { width }, shape: {}, terms }, isInterior);
}

test.each([
  [300, 2, {}, false],
  [625, 2, {}, true],
  [50_000, 1, {}, false],
  [6400, 2, { isInterior: false }, false],
  [6400, 2, { terms: [{}] }, false],
  [1_000_000, 3, {}, true],
])("%i points in %i dimensions with %o start on the first-order master: %s", (count, width, options, expected) => {
  expect(planFor(count, width, options).startsFirstOrder).toBe(expected);
});

test("annealing is given longer where a factor would cost more", () => {
  const [small, large, deep] = [planFor(625, 2), planFor(10_000, 2), planFor(10_000, 3)].map((plan) => plan.patience);
  expect(small).toBeLessThan(large);
  expect(large).toBeLessThan(deep);
});

test("too many points are refused with the limit that applies", () => {
  expect(() => planFor(1_000_001, 3)).toThrow(
    "1000001 distinct points, and decomposition in 3 dimensions takes at most 1000000",
  );
  expect(() => planFor(300_001, 4)).toThrow("in 4 dimensions takes at most 300000");
  expect(() => planFor(100_001, 3, { isInterior: false })).toThrow("on this backend takes at most 100000");
});
