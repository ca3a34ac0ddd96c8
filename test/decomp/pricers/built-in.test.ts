import fc from "fast-check";
import { expect, it } from "vitest";
import { loadBackend } from "../../../src/backends/registry.js";
import { Solver } from "../../../src/backends/solver.js";
import { backendPricer, densePricer } from "../../../src/decomp/pricers/search-pricers.js";
import { solveKnapsack } from "../../../src/decomp/pricers/knapsack.js";
import { recognize } from "../../../src/decomp/pricers/recognize.js";
import { Race } from "../../../src/decomp/race.js";
import { Model, sum } from "../../../src/index.js";
import { compile } from "../../../src/model/compile.js";
import { multiply } from "../../../src/numeric/sparse.js";

const plain = new Solver(await loadBackend("glpk"), {});
const SIZE = 6;
const each = (value) => fc.array(value, { minLength: SIZE, maxLength: SIZE });
const between = (min, max) => fc.integer({ min, max });

/** Rows of `entries · x ≤ limit` over whole x from 0 to `upper`. */
function regionOf(rows, upper) {
  const model = new Model();
  const x = upper.map((bound, j) => model.variable(`x${j}`, { type: "integer", lower: 0, upper: bound }));
  for (const { entries, limit } of rows) model.constrain(sum(x.map((it, j) => it.times(entries[j]))).le(limit));
  return compile(model);
}

const knapsacks = fc
  .tuple(each(between(-20, 60)), between(-10, 150), each(between(1, 3)), fc.constantFrom(1, 0.125, 1e6))
  .map(([weights, limit, upper, unit]) =>
    regionOf([{ entries: weights.map((it) => it * unit), limit: limit * unit }], upper),
  );
const graphs = fc
  .tuple(
    fc.array(fc.subarray([1, 2, 3, 4, 5], { minLength: 2, maxLength: 3 }), { minLength: 2, maxLength: 8 }),
    between(0, 1),
  )
  .map(([cliques, setup]) => {
    const entriesOf = (clique) => [-setup, ...[1, 2, 3, 4, 5].map((j) => Number(clique.includes(j)))];
    return regionOf(
      cliques.map((clique) => ({ entries: entriesOf(clique), limit: 1 - setup })),
      Array(SIZE).fill(1),
    );
  });
const anyRegions = fc
  .tuple(
    fc.array(fc.record({ entries: each(between(-5, 9)), limit: between(-4, 20) }), { minLength: 2, maxLength: 4 }),
    each(between(1, 3)),
  )
  .map(([rows, upper]) => regionOf(rows, upper));

it.each([
  ["knapsacks", knapsacks, (region) => recognize(region).pricer],
  ["stable sets", graphs, (region) => recognize(region).pricer],
  ["any small block", anyRegions, densePricer],
  [
    "any block",
    anyRegions,
    (region) => backendPricer({ plain, solver: plain, race: new Race(plain) }, region, () => {}),
  ],
])("the pricer of %s finds the best point in a box", async (_, regions, pricerOf) => {
  const fixings = each(fc.constantFrom(0, 1, NaN, NaN, NaN, NaN));
  const property = fc.asyncProperty(regions, each(between(-50, 20)), fixings, async (region, costs, fixed) => {
    const [lower, upper] = [region.lower, region.upper].map((bounds) =>
      bounds.map((bound, j) => (fixed[j] >= 0 ? fixed[j] : bound)),
    );
    const reducedCosts = Float64Array.from(costs, (cost) => cost / 7);
    const valueOf = (point) => reducedCosts.reduce((total, reduced, j) => total + reduced * point[j], 0);
    const holds = (point) => multiply(region.matrix, point).every((level, row) => level <= region.rowUpper[row]);
    const extend = (points, from, j) =>
      points.flatMap((point) => Array.from({ length: upper[j] - from + 1 }, (_, k) => [...point, from + k]));
    const points = lower.reduce(extend, [[]]).filter(holds);

    const subtask = {
      objective: { reducedCosts, sizes: reducedCosts.map(Math.abs) },
      box: { lower, upper },
      target: -Infinity,
    };
    const minimum = await pricerOf(region)({ ...subtask, clock: plain.clock });
    expect(minimum.kind).toBe(points.length > 0 ? "point" : "infeasible");
    if (points.length === 0) return;
    const least = Math.min(...points.map(valueOf));
    expect(points.map(String)).toContain(String([...minimum.values]));
    expect([valueOf(minimum.values), minimum.least]).toEqual([expect.closeTo(least, 8), expect.closeTo(least, 8)]);
  });
  await fc.assert(property, { numRuns: 150 });
});

it("recognizes neither in two knapsack rows", () => {
  const rows = [
    [3, 4, 5],
    [5, 4, 3],
  ].map((entries) => ({ entries, limit: 8 }));
  expect(recognize(regionOf(rows, [1, 1, 1]))).toBeUndefined();
});

it.each([
  ["its work is used up", false],
  ["its time is up", true],
])("gives a knapsack of measured weights a packing and a true bound when %s", (_, expired) => {
  // Profits equal to the weights leave nothing to prune, so an exact search would hold 2³⁰ packings.
  const items = Array.from({ length: 60 }, (_, k) => 3 + 20 * ((k * k * Math.SQRT2) % 1)).map((weight) => ({
    weight,
    profit: weight,
  }));
  const { chosen, bound } = solveKnapsack(items, 300.123456789, Infinity, { expired });
  const weight = chosen.reduce((total, item) => total + item.weight, 0);
  expect(bound).toBeCloseTo(300.123456789, 9);
  expect(300.123456789 - weight).toSatisfy((room) => room >= 0 && room < 0.01);
});
