// Each driver against enumeration, on small random models and every backend that takes integers.
import fc from "fast-check";
import { expect, test } from "vitest";
import { dot, findRepair, paretoFront, solutions, solve, solveInOrder, sum, violations } from "../../src/index.js";
import { at, build, collect, pointOf, programs, RUNS, sorted } from "./small-models.js";

const forAll = (extra, check) => fc.assert(fc.asyncProperty(programs, extra, check), RUNS);
const round = (pairs) => pairs.map((pair) => pair.map((value) => Number(value.toFixed(6)) + 0));

/** The non-dominated pairs, where both are minimized, in order of the first. */
function nonDominated(pairs) {
  const front = [];
  for (const pair of round(pairs).sort((p, q) => p[0] - q[0] || p[1] - q[1])) {
    if (front.length === 0 || pair[1] < front.at(-1)[1]) front.push(pair);
  }
  return front;
}

test("solveInOrder finds the best second goal within the tolerance of the first", () =>
  forAll(fc.constantFrom(0, 0.3), async (program, tolerance) => {
    const { model, x, feasible } = build(program);
    const [a, b] = program.costs;
    const before = String(model);
    const goals = [{ maximize: dot(a, x), tolerance }, { minimize: dot(b, x) }];
    const result = await solveInOrder(model, goals, { backend: program.backend });
    expect(String(model)).toBe(before);
    if (feasible.length === 0) return void expect(result.status).toBe("infeasible");
    const most = Math.max(...feasible.map((point) => at(a, point)));
    const kept = feasible.filter((point) => at(a, point) >= most - tolerance * Math.abs(most));
    expect(round([result.optima])).toEqual([[most, Math.min(...kept.map((point) => at(b, point)))]]);
    expect(sorted(kept)).toContain(String(pointOf(result, x)));
  }));

test("paretoFront finds every non-dominated pair of an integer program, and a sample only such pairs", () =>
  forAll(fc.constantFrom([1, 1], [Math.PI, 0.25], [3, Math.E]), async (program, scales) => {
    const { model, x, feasible } = build(program);
    const [a, b] = program.costs.map((cost, k) => cost.map((entry) => entry * scales[k]));
    const goals = [{ minimize: dot(a, x) }, { maximize: dot(b, x).negated() }];
    const expected = nonDominated(feasible.map((point) => [at(a, point), at(b, point)]));
    const pairsOf = ({ points }) => round(points.map(({ objectives: [first, second] }) => [first, -second]));
    const front = await paretoFront(model, goals, { backend: program.backend });
    expect([front.kind, front.complete, pairsOf(front)]).toEqual(["all", true, expected]);
    for (const point of front.points) expect(violations(model, point)).toEqual([]);
    const sample = pairsOf(await paretoFront(model, goals, { backend: program.backend, points: 4 }));
    expect(sample).toEqual(expected.filter((pair) => sample.map(String).includes(String(pair))));
    expect([sample[0], sample.at(-1)]).toEqual([expected[0], expected.at(-1)]);
  }));

/** Every point in which three of the planes meet, and which meets them all. */
function vertices({ ranges, rows }) {
  const unit = (j, sign) => [0, 1, 2].map((k) => (k === j ? sign : 0));
  const planes = [
    ...rows,
    ...ranges.flatMap(([lower, width], j) => [
      [unit(j, -1), -lower],
      [unit(j, 1), lower + width],
    ]),
  ];
  const cross = (u, v) => [0, 1, 2].map((k) => u[(k + 1) % 3] * v[(k + 2) % 3] - u[(k + 2) % 3] * v[(k + 1) % 3]);
  const meet = ([u, p], [v, q], [w, r]) =>
    [0, 1, 2].map((k) => (p * cross(v, w)[k] + q * cross(w, u)[k] + r * cross(u, v)[k]) / at(u, cross(v, w)));
  return planes
    .flatMap((u) => planes.flatMap((v) => planes.map((w) => meet(u, v, w))))
    .filter((point) => point.every(Number.isFinite) && planes.every(([a, b]) => at(a, point) <= b + 1e-9));
}

test("paretoFront finds just the corners of an LP", () =>
  fc.assert(
    fc.asyncProperty(programs, fc.boolean(), async (program, isInterior) => {
      const { model, x } = build(program, "continuous");
      const [a, b] = program.costs;
      const hull = [];
      for (const r of nonDominated(vertices(program).map((point) => [at(a, point), at(b, point)]))) {
        const bends = ([p, q]) => (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]) > 1e-4;
        while (hull.length >= 2 && !bends(hull.slice(-2))) hull.pop();
        hull.push(r);
      }
      const backend = isInterior ? "interior" : program.backend;
      const front = await paretoFront(model, [{ minimize: dot(a, x) }, { minimize: dot(b, x) }], { backend });
      expect([front.kind, front.complete]).toEqual(["corners", true]);
      expect(front.points.map(({ objectives }) => objectives)).toEqual(
        hull.map((pair) => pair.map((value) => expect.closeTo(value, 4))),
      );
    }),
    { ...RUNS, numRuns: 80 },
  ));

test(
  "solutions lists each choice of the named variables once, at its best, and in order",
  () =>
    forAll(fc.integer({ min: 1, max: 3 }), async (program, count) => {
      const { model, x, feasible } = build(program);
      const [cost] = program.costs;
      model.maximize(dot(cost, x));
      const best = new Map();
      for (const point of feasible.sort((p, q) => at(cost, p) - at(cost, q)))
        best.set(String(point.slice(0, count)), at(cost, point));
      const list = solutions(model, { backend: program.backend, ...(count < 3 && { differIn: x.slice(0, count) }) });
      const plans = await collect(list);
      expect(list.status).toBe("complete");
      expect(plans.map(({ objective }) => objective + 0)).toEqual([...best.values()].sort((p, q) => q - p));
      expect(sorted(plans.map((plan) => pointOf(plan, x).slice(0, count)))).toEqual([...best.keys()].sort());
    }),
  60_000,
);

test("findRepair and soften both reach the least weighted violation", () =>
  forAll(fc.integer({ min: -9, max: 9 }), async (program, target) => {
    const { model, x, constraints, box } = build(program);
    const { backend, costs, rows } = program;
    constraints.push(model.constrain(dot(costs[0], x).eq(target)));
    const misses = (point) => [
      ...rows.map(([a, b]) => Math.max(0, at(a, point) - b)),
      Math.abs(at(costs[0], point) - target),
    ];
    const weights = constraints.map((_, k) => k + 1);
    const least = Math.min(...box.map((point) => at(weights, misses(point))));
    const repair = await findRepair(model, { backend, weight: ({ index }) => weights[index] });
    expect(repair.total).toBeCloseTo(least, 6);
    expect(repair.violations.map(({ constraint, amount }) => [constraint, amount])).toEqual(
      violations(model, repair.plan).map(({ constraint, amount }) => [constraint, expect.closeTo(amount, 6)]),
    );
    model.minimize(sum(model.soften(constraints), (violation, k) => violation.times(weights[k])));
    expect((await solve(model, { backend })).objective).toBeCloseTo(least, 6);
  }));
