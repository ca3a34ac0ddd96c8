import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError, Model, ModelError, solve, sum } from "../../../src/index.js";
import { marketSplit } from "./market-split.js";

const BACKENDS = ["highs", "glpk", "yalps"];
/** YALPS goes best first, and would reach no point of a large split. */
const sizeFor = (backend) => (backend === "yalps" ? 10 : 50);

const knapsacks = fc.record({
  items: fc.array(fc.tuple(fc.integer({ min: 5, max: 60 }), fc.integer({ min: 0, max: 9 })), {
    minLength: 6,
    maxLength: 10,
  }),
  unit: fc.constantFrom(1, 1e-6, 1e7),
  offset: fc.constantFrom(0, -150, 1000),
  sign: fc.constantFrom(1, -1),
  penalty: fc.constantFrom(0, 1e8),
  gap: fc.constantFrom(0, 0.01, 0.05, 0.5),
});

describe.each(BACKENDS)("on %s", (backend) => {
  it("encloses the true optimum within the gap asked for", async () => {
    const property = fc.asyncProperty(knapsacks, async ({ items, unit, offset, sign, penalty, gap }) => {
      const room = Math.floor(items.reduce((total, [weight]) => total + weight, 0) / 2);
      const most = Array(room + 1).fill(0);
      for (const [weight, extra] of items) {
        for (let left = room; left >= weight; left--)
          most[left] = Math.max(most[left], most[left - weight] + weight + extra);
      }
      const model = new Model();
      const take = model.variables("take", [items.length], { type: "binary" });
      const over = model.variable("over", { lower: 0, upper: penalty });
      model.constrain(sum(items, ([weight], j) => take.at(j).times(weight)).le(over.plus(room)));
      const gain = sum(items, ([weight, extra], j) => take.at(j).times(weight + extra)).minus(over.times(penalty));
      model[sign > 0 ? "maximize" : "minimize"](gain.plus(offset).times(sign * unit));
      const result = await solve(model, { backend, gap });
      const [found, bound] = [result.objective, result.bound].map((value) => value / (sign * unit) - offset);
      expect(result.status).toBe("optimal");
      expect(found).toBeLessThanOrEqual(most[room] + 1e-6);
      expect(bound).toBeGreaterThanOrEqual(most[room] - 1e-6);
      expect(bound - found).toBeLessThanOrEqual(gap * Math.abs(found + offset) + 1e-6);
      if (found + offset > 1) expect(result.gap).toBeCloseTo((bound - found) / (found + offset), 9);
    });
    await fc.assert(property, { numRuns: 16 });
  });

  it.each([1, -1])("stops at a wide gap, short of a proof, with the sign %d", async (sign) => {
    const result = await solve(marketSplit(20_000, sign, sizeFor(backend)).model, { backend, gap: 0.05 });
    expect([result.status, result.bound]).toEqual(["optimal", expect.closeTo(sign * 20_000, 4)]);
    expect(result.gap).toBeGreaterThan(0);
    expect(result.gap).toBeLessThanOrEqual(0.05);
  });

  it("reports a bound after a limit, and does no worse than its start", async () => {
    const { model, take, objective } = marketSplit(7);
    const start = take.values().map((x, j) => [x, j % 2]);
    const { best: first } = await solve(model, { backend, start, timeLimit: 0 });
    expect(take.map(first.value).values()).toEqual(start.map(([, value]) => value));

    const reports = [];
    const result = await solve(model, {
      backend,
      start: first,
      timeLimit: 1,
      onProgress: (state) => reports.push(state),
    });
    expect([result.status, result.bound]).toEqual(["limit", expect.closeTo(7, 4)]);
    expect(result.best.value(objective)).toBeLessThanOrEqual(first.objective);
    expect(result.gap).toBeCloseTo(1 - 7 / result.best.objective, 4);
    expect(reports.at(-1)).toMatchObject({ objective: result.best.objective, bound: result.bound, gap: result.gap });
    expect(JSON.parse(JSON.stringify(result))).toMatchObject({
      bound: result.bound,
      best: { values: { "take[0]": expect.any(Number) } },
    });
  });

  it("is not misled by a start that is poor, partial or infeasible", async () => {
    const model = new Model();
    const [a, b] = model.variables("n", [2], { type: "integer", lower: 0 });
    model.constrain(a.times(3).plus(b.times(5)).le(14));
    model.maximize(a.times(4).plus(b.times(7)));
    for (const start of [
      new Map([
        [a, 0],
        [b, 0],
      ]),
      [[a, 1]],
      [
        [a, 9],
        [b, 9],
      ],
      [[b, 9]],
      [],
    ]) {
      expect(await solve(model, { backend, start })).toMatchObject({
        status: "optimal",
        objective: 19,
        bound: 19,
        gap: 0,
      });
    }
  });
});

it("gives a solver's own gap option the same status everywhere", async () => {
  for (const [backend, native] of [
    ["highs", { mip_rel_gap: 0.9 }],
    ["glpk", { mipgap: 0.9 }],
    ["yalps", { tolerance: 0.9 }],
  ]) {
    const { model } = marketSplit(0, 1, sizeFor(backend));
    model.variable("fee", { lower: 0, upper: 1 }).cost = 3000;
    model.constrain(model.listVariables().at(-1).ge(1));
    const { status, bound, gap } = await solve(model, { backend, native });
    expect([status, bound, gap > 0]).toEqual(["optimal", expect.closeTo(3000, 4), true]);
  }
});

it("completes a partial start, and hands it to the backend in that one's units", async () => {
  const { highs } = await import("../../../src/backends/adapters/highs/index.js");
  const starts = [];
  const backend = {
    ...highs,
    solve: (problem, settings) => (settings.start && starts.push([...settings.start]), highs.solve(problem, settings)),
  };
  const model = new Model();
  const [a, b] = model.variables("n", [2], { type: "integer", lower: 1e9, upper: 1e9 + 9 });
  model.constrain(
    a
      .times(2)
      .plus(b.times(2))
      .ge(4e9 + 7),
  );
  model.constrain(a.minus(b).eq(1));
  model.minimize(a);
  expect((await solve(model, { backend, start: [[a, 1e9 + 7]] })).objective).toBe(1e9 + 3);
  // Measured from the rounded relaxation, (3, 2): an even sum is at least 4e9 + 8.
  expect(starts[0]).toEqual([4, 4]);
});

describe("a running HiGHS search", () => {
  it("is aborted by a timer, and gives its incumbent", async () => {
    const controller = new AbortController();
    const reports = [];
    const onProgress = (state) => {
      if (reports.push(state) && state.bound > 6 && state.seconds > 1) setTimeout(() => controller.abort());
    };
    const { status, best, bound } = await solve(marketSplit(7).model, { signal: controller.signal, onProgress });
    expect([status, bound]).toEqual(["limit", expect.closeTo(7, 4)]);
    expect(best.objective).toBeLessThanOrEqual(reports.at(-2).objective + 1e-6);
    const objectives = reports.slice(0, -1).map(({ objective }) => objective);
    expect(objectives).toEqual(objectives.toSorted((a, b) => b - a));
  });

  it("is aborted from its own progress", async () => {
    const controller = new AbortController();
    const onProgress = ({ objective }) => objective < Infinity && controller.abort();
    const result = await solve(marketSplit(7).model, { signal: controller.signal, onProgress });
    expect([result.status, result.best.objective > 7]).toEqual(["limit", true]);
  });

  it.each([0, 1])("ends with the error that its callback throws after %d s", async (after) => {
    const error = new RangeError("mine");
    const onProgress = ({ seconds }) => {
      if (seconds > after) throw error;
    };
    await expect(solve(marketSplit(7).model, { onProgress, signal: new AbortController().signal })).rejects.toBe(error);
  });
});

it.each([
  [InputError, /gap must be/, () => ({ gap: -1 })],
  [InputError, /start must be/, () => ({ start: { x: 1 } })],
  [InputError, /start must be/, () => ({ start: { status: "infeasible" } })],
  [InputError, /start of x is NaN/, (x) => ({ start: [[x, NaN]] })],
  [InputError, /pairs of a variable and its value/, () => ({ start: [1, 2] })],
  [ModelError, /y belongs to another model/, () => ({ start: [[new Model().variable("y"), 1]] })],
  [ModelError, /solution of another model/, async () => ({ start: await solve(new Model()) })],
])("refuses a bad option: %#", async (kind, message, options) => {
  const model = new Model();
  const pending = solve(model, await options(model.variable("x", { type: "binary" })));
  await expect(pending).rejects.toThrow(message);
  await expect(pending).rejects.toThrow(kind);
});
