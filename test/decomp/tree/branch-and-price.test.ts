import { describe, expect, it } from "vitest";
import { Model, solve, sum } from "../../../src/index.js";
import { assignment, binPacking, grotzschColouring, lotSizing, scheduling } from "../integer-models.js";

const near = (value) => expect.closeTo(value, 6);
const methods = ({ attempts }) => attempts.map(({ method }) => method);

async function logged(model, options = {}) {
  const lines = [];
  const result = await solve(model, { decompose: true, log: (line) => lines.push(line), ...options });
  return { result, log: lines.join("\n") };
}

describe("textbook models", () => {
  it("packs bins, priced as one knapsack, with a bound that the LP lacks", async () => {
    const { model, bins } = binPacking([6, 6, 6, 6, 6, 3, 3, 3], 10);
    const { result, log } = await logged(model);
    expect(result).toMatchObject({ status: "optimal", objective: 5, bound: 5, gap: 0, rootBound: near(5), nodes: 1 });
    expect(log).toContain("blocks: 8 knapsack (priced as 1); linking constraints: 8");
    expect(bins.flatMap(({ holds }) => holds).filter(result.value)).toHaveLength(8);
    expect(() => result.dual(model.listConstraints()[0])).toThrow("has no duals");
  });

  it("colours a graph, by branching among identical stable sets", async () => {
    const { result, log } = await logged(grotzschColouring().model);
    expect(result).toMatchObject({ status: "optimal", objective: 4, rootBound: near(2.9) });
    expect(result.nodes).toBeGreaterThan(1);
    expect(log).toContain("6 stable set (priced as 1)");
    expect(methods(result)).toEqual(["branch-and-price"]);
  });

  it("assigns jobs, by branching in distinct blocks", async () => {
    const { model } = assignment(4, 20);
    const result = await solve(model, { decompose: true });
    expect(result.objective).toBe((await solve(model)).objective);
    expect(result.nodes).toBeGreaterThan(1);
    expect(methods(result)).toEqual(["branch-and-price"]);
  });

  it("minimizes a makespan that all blocks share", async () => {
    const { model, makespan } = scheduling([7, 7, 6, 6, 5, 4, 4, 2], 3);
    const result = await solve(model, { decompose: true });
    expect([result.status, result.value(makespan)]).toEqual(["optimal", near(14)]);
  });

  it("sizes lots, with an M or with logic", async () => {
    const { objective } = await solve(lotSizing(3, 5).model);
    for (const byLogic of [false, true]) {
      const { result, log } = await logged(lotSizing(3, 5, { byLogic }).model);
      expect(result).toMatchObject({ status: "optimal", objective: near(objective) });
      expect(log).toContain("blocks: 3 integer; linking constraints: 5");
    }
  });

  it("takes semi-continuous variables whose M follows only from the objective", async () => {
    const model = new Model();
    const [small, large] = [4, 9].map((lower, k) => model.variable(`x${k}`, { lower, semicontinuous: true }));
    model.constrain(small.ge(0), { block: "small" });
    model.constrain(large.ge(0), { block: "large" });
    model.constrain(small.plus(large).ge(3));
    model.minimize(small.times(3).plus(large));
    const result = await solve(model, { decompose: true });
    expect([result.objective, result.value(small), result.value(large)]).toEqual([9, 0, 9].map(near));
  });
});

describe("verdicts", () => {
  it("proves that too few bins hold nothing, though the LP has a point", async () => {
    const result = await solve(binPacking([6, 6, 6], 10, 2).model, { decompose: true });
    expect(result).toMatchObject({ status: "infeasible", bound: Infinity, nodes: 1 });
    expect(() => result.value(0)).toThrow('its status is "infeasible"');
  });

  it.each([
    ["unbounded", 4],
    ["infeasible", 3],
  ])("is %s when the relaxation is unbounded and 2p − 2q = %i", async (status, difference) => {
    const model = new Model();
    const [p, q] = model.variables("n", [2], { type: "integer" });
    model.constrain(p.ge(0), { block: 0 });
    model.constrain(q.ge(0), { block: 1 });
    model.constrain(p.minus(q).times(2).eq(difference));
    model.maximize(p);
    expect((await solve(model, { decompose: true })).status).toBe(status);
  });

  it("prices rays of unbounded integer blocks", async () => {
    const model = new Model();
    const [p, q, r] = model.variables("n", [3], { type: "integer", lower: 0 });
    model.constrain(p.times(2).minus(q.times(3)).le(1), { block: 0 });
    model.constrain(r.ge(1), { block: 1 });
    model.constrain(sum([p, q, r]).le(10));
    model.maximize(p.times(3).plus(r));
    expect(await solve(model, { decompose: true })).toMatchObject({ status: "optimal", objective: 17 });
  });
});

describe("options", () => {
  const { model } = assignment(4, 20);
  const solved = solve(model, { decompose: true });

  it("stops at a gap, as optimal", async () => {
    const [exact, rough] = [await solved, await solve(model, { decompose: true, gap: 0.05 })];
    expect(rough.status).toBe("optimal");
    expect(rough.gap).toBeLessThanOrEqual(0.05);
    expect(rough.bound).toBeLessThanOrEqual(exact.objective);
    expect(rough.rounds).toBeLessThan(exact.rounds);
  });

  it("keeps a true bound wherever it is stopped", async () => {
    const { objective, rounds } = await solved;
    for (const share of [0, 0.02, 0.1, 0.3, 0.7]) {
      const round = Math.floor(share * rounds);
      const controller = new AbortController();
      const onProgress = (state) => state.round >= round && controller.abort();
      for (const options of [
        { decompose: { maxRounds: round } },
        { decompose: true, signal: controller.signal, onProgress },
      ]) {
        const result = await solve(model, options);
        expect(result.status).toBe("limit");
        expect(result.rounds).toBeLessThanOrEqual(round + 1);
        expect(result.bound).toBeLessThanOrEqual(objective);
        expect(result.best?.objective ?? Infinity).toBeGreaterThanOrEqual(objective);
      }
    }
  });

  it("knows nothing when there is no time", async () => {
    expect(await solve(model, { decompose: true, timeLimit: 0 })).toMatchObject({ status: "limit", bound: -Infinity });
  });

  it("begins at a start, whole or in part", async () => {
    const exact = await solved;
    const chosen = model.listVariables().filter(exact.value);
    for (const start of [exact, chosen.map((variable) => [variable, 1])]) {
      const { best } = await solve(model, { start, decompose: { maxRounds: 0 } });
      expect(best.objective).toBe(exact.objective);
    }
  });

  it("tells both listeners, ends on the result, and passes on what they throw", async () => {
    const [outer, inner] = [[], []];
    const { objective, nodes } = await solve(model, {
      onProgress: (state) => outer.push(state),
      decompose: { onProgress: (state) => inner.push(state) },
    });
    expect(inner).toEqual(outer);
    expect(inner.at(-1)).toMatchObject({ objective, bound: objective, gap: 0, nodes });
    const error = new Error("mine");
    const onProgress = () => {
      throw error;
    };
    await expect(solve(model, { decompose: true, onProgress })).rejects.toBe(error);
  });
});
