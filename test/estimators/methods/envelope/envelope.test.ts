import { expect, test } from "vitest";
import { Envelope } from "../../../../src/estimators/methods/envelope/envelope.js";
import { solve } from "../../../../src/index.js";
import { sum } from "../../../../src/model/algebra/expression.js";
import { Model } from "../../../../src/model/model.js";
import { Clock } from "../../../../src/numeric/clock.js";
import { bowl } from "../../../../bench/data-sets.js";

/** The envelope at one site by its definition: the highest plane there that stays under all heights. */
async function reference(x, heights, site, [lower, upper]) {
  const model = new Model();
  const height = model.variable("height");
  const slopes = model.variables("slope", [x[0].length], { lower, upper });
  x.forEach((point, j) =>
    model.constrain(height.plus(sum(point, (value, k) => slopes.at(k).times(value - x[site][k]))).le(heights[j])),
  );
  model.maximize(height);
  return (await solve(model)).objective;
}

const lattice = (side, d) =>
  Array.from({ length: side ** d }, (_, i) => Array.from({ length: d }, (_, k) => Math.floor(i / side ** k) % side));

test.each([
  ["scattered points", bowl(150, 2).x, [-Infinity, Infinity]],
  ["a line", bowl(70, 1).x, [-Infinity, Infinity]],
  ["a degenerate grid", lattice(5, 3), [-Infinity, Infinity]],
  ["five dimensions", bowl(90, 5).x, [-Infinity, Infinity]],
  ["points in a plane of space", lattice(9, 2).map(([a, b]) => [a, b, a - b]), [0, Infinity]],
  ["bounded slopes", bowl(100, 2).x, [-0.5, 1]],
])("the kernel's envelope equals the dense LP's on %s, cold and warm", async (_, x, bounds) => {
  const d = x[0].length;
  const [lower, upper] = bounds.map((bound) => new Float64Array(d).fill(bound));
  const sites = { width: d, values: new Float64Array(x.flat()) };
  const noisy = new Float64Array(bowl(x.length, 1, 5).y);
  const tied = noisy.map((value) => Math.round(2 * value));
  const regression = { sites, siteCount: x.length, shape: { sign: 1, lower, upper } };
  await Envelope.use({ regression, clock: new Clock({}) }, async (envelope) => {
    for (const heights of [noisy, tied]) {
      const lowered = await envelope.evaluate(heights);
      for (let site = 0; site < x.length; site += 3)
        expect(lowered[site]).toBeCloseTo(await reference(x, heights, site, bounds), 8);
      // Fewer sites can only raise an envelope, and never above the site's own height.
      for (const facets of envelope.local) {
        await envelope.update(facets);
        const local = facets.lowered;
        expect(local.every((value, site) => value > lowered[site] - 1e-9 && value < heights[site] + 1e-9)).toBe(true);
      }
    }
  });
});

test.each([
  [2, [-Infinity, Infinity]],
  [3, [0, 2]],
])("in %i dimensions, a site's first envelope is that of its nearest sites", async (d, bounds) => {
  const { x, y } = bowl(300, d);
  const [lower, upper] = bounds.map((bound) => new Float64Array(d).fill(bound));
  const sites = { width: d, values: new Float64Array(x.flat()) };
  const regression = { sites, siteCount: x.length, shape: { sign: 1, lower, upper } };
  await Envelope.use({ regression, clock: new Clock({}) }, async (envelope) => {
    const [nearest] = envelope.local;
    await envelope.evaluate(new Float64Array(y));
    await envelope.update(nearest);
    for (let site = 0; site < x.length; site += 7) {
      const distance = (other) => Math.hypot(...x[other].map((value, k) => value - x[site][k]));
      const cell = [...x.keys()].sort((a, b) => distance(a) - distance(b)).slice(0, 13);
      const [points, heights] = [x, y].map((values) => cell.map((other) => values[other]));
      expect(nearest.lowered[site]).toBeCloseTo(await reference(points, heights, 0, bounds), 8);
    }
  });
});

test.each([
  ["ordinary heights", 1, 0],
  ["heights that differ by less than single precision", 1e-9, 5],
  ["heights beyond the range of single precision", 1e60, 0],
])("a search finds the point that a scan finds, among %s", async (_, size, offset) => {
  const { x, y } = bowl(1500, 3);
  const heights = Float64Array.from(y, (value, i) => size * value + offset * (1 + x[i][0]));
  const [lower, upper] = [-Infinity, Infinity].map((bound) => new Float64Array(3).fill(bound));
  const regression = {
    sites: { width: 3, values: new Float64Array(x.flat()) },
    siteCount: 1500,
    shape: { lower, upper },
  };
  const planes = bowl(60, 4, 1).x.map((plane) =>
    Float64Array.from(plane, (value, k) => size * value + (k < 2) * offset),
  );
  const scanned = planes.map(([intercept, ...slopes]) => {
    const depths = x.map((point, i) =>
      point.reduce((sum, value, k) => sum + slopes[k] * value, intercept - heights[i]),
    );
    return Math.max(...depths) > 0 ? depths.indexOf(Math.max(...depths)) : -1;
  });
  expect(new Set(scanned).size).toBeGreaterThan(5);
  await Envelope.use({ regression, clock: new Clock({}) }, async (envelope) => {
    const search = () =>
      [...envelope.deepest(planes.map((plane) => ({ plane, tolerance: 0 })))].slice(0, planes.length);
    envelope.load(heights, "all");
    expect(search()).toEqual(scanned);
    await envelope.evaluate(heights);
    envelope.load(heights, "vertices");
    expect(search()).toEqual(scanned);
  });
});
