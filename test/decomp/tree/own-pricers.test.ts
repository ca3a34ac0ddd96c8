import { describe, expect, it } from "vitest";
import { InputError, Model, solve, sum } from "../../../src/index.js";
import { assignment, draws } from "../integer-models.js";

describe("a pricer of an integer block", () => {
  const { model, agents } = assignment(3, 9, 5);
  const optimum = solve(model).then(({ objective }) => objective);

  /** Every load of an agent that meets the decisions, the cheapest first. */
  function loads({ takes, weights, capacity }, cost, decisions) {
    const all = Array.from({ length: 2 ** takes.length }, (_, bits) =>
      [...takes.keys()].filter((j) => bits & (1 << j)),
    );
    const meets = (jobs) =>
      decisions.every(({ variable, lower }) => jobs.some((j) => takes[j].index === variable.index) === (lower === 1));
    return all
      .filter((jobs) => jobs.reduce((load, j) => load + weights[j], 0) <= capacity && meets(jobs))
      .map((jobs) => ({
        point: jobs.map((j) => [takes[j], 1]),
        value: jobs.reduce((total, j) => total + cost(takes[j]), 0),
      }))
      .sort((a, b) => a.value - b.value);
  }
  const solveWith = (answer, options) => {
    const pricers = agents.map(
      (agent) => (cost, decisions) => answer(loads(agent, cost, options?.ignores ? [] : decisions), decisions),
    );
    return solve(model, { decompose: { pricers: { ...pricers } }, onProgress: options?.onProgress });
  };

  it("is told the decisions, and may give a bound", async () => {
    const told = [];
    const result = await solveWith(([best], decisions) => {
      told.push(...decisions);
      return best && { point: best.point, bound: best.value };
    });
    expect(result).toMatchObject({ status: "optimal", objective: await optimum });
    expect(told.length).toBeGreaterThan(0);
    expect(told.every(({ lower, upper }) => lower === upper)).toBe(true);
  });

  it.each([
    ["ignores the decisions", ([best]) => ({ point: best.point }), true],
    [
      "says that it is heuristic",
      (all) => all[0] && { point: all[Math.min(3, all.length - 1)].point, heuristic: true },
    ],
    ["misses the best point without saying so", (all) => all[0] && { point: all[Math.min(3, all.length - 1)].point }],
    ["always returns the worst", (all) => all[0] && { point: all.at(-1).point }],
  ])("spoils neither the optimum nor a bound if it %s", async (_, answer, ignores) => {
    const bounds = [];
    const result = await solveWith(answer, { ignores, onProgress: ({ bound }) => bounds.push(bound) });
    expect(result).toMatchObject({ status: "optimal", objective: await optimum });
    expect(Math.max(result.rootBound, ...bounds)).toBeLessThanOrEqual(result.objective + 1e-9);
  });

  it.each([
    [([best]) => ({ point: best.point, bound: best.value + 1 }), "but its own point has the cost"],
    [() => ({ point: [[agents[0].takes[0], 0.5]] }), "returned a point outside its block"],
  ])("is refused when it contradicts itself or its block", async (answer, message) => {
    await expect(solveWith(answer)).rejects.toThrow(message);
  });
});

describe("an implicit block with whole weights", () => {
  /** Cuts 3 pieces of width 4 from rolls of 9, two at a time at most: 1.5 rolls in fractions. */
  function cutting(fields, demand = (rolls) => rolls.ge(3), counts = [2, 1]) {
    const model = new Model();
    const pieces = model.constrain(demand(sum([])));
    const price = () => counts.map((count) => ({ cost: 1, coefficients: new Map([[pieces, count]]) }));
    return solve(model, { decompose: { implicitBlocks: [{ type: "integer", price, ...fields }] } });
  }

  it("is optimal when its rounded bound proves it", async () => {
    const result = await cutting({ wholeCosts: true });
    expect(result).toMatchObject({
      status: "optimal",
      objective: 2,
      bound: 2,
      gap: 0,
      rootBound: expect.closeTo(1.5, 9),
    });
    expect([...result.weights.values()].every(Number.isInteger)).toBe(true);
  });

  it.each(["ge", "eq"])(
    "proves plans for random orders with %s, by a pricer that heeds what is settled",
    async (side) => {
      const draw = draws(7);
      for (let run = 0; run < 10; run++) {
        const orders = Array.from({ length: 8 }, () => ({ width: draw(15, 60), pieces: draw(1, 12) }));
        const model = new Model();
        const rows = orders.map(({ pieces }) => model.constrain(sum([])[side](pieces)));
        const cut = (weights, i) =>
          [...weights].reduce((all, [column, rolls]) => all + rolls * column.coefficients.get(rows[i]), 0);
        const price = (dual, _, fixed) => {
          const best = (i, room) => {
            if (i === orders.length) return { value: 0, counts: [] };
            const most = Math.max(0, Math.min(orders[i].pieces - cut(fixed, i), Math.floor(room / orders[i].width)));
            return Array.from({ length: most + 1 }, (_, count) => {
              const { value, counts } = best(i + 1, room - count * orders[i].width);
              return { value: value + count * dual(rows[i]), counts: [count, ...counts] };
            }).reduce((a, b) => (b.value > a.value ? b : a));
          };
          const { counts } = best(0, 100);
          return [{ cost: 1, coefficients: new Map(rows.map((row, i) => [row, counts[i]])) }];
        };
        const result = await solve(model, {
          decompose: { implicitBlocks: [{ type: "integer", wholeCosts: true, price }] },
        });
        expect(result).toMatchObject({ status: "optimal", objective: Math.ceil(result.rootBound - 1e-9) });
        orders.forEach(({ pieces }, i) => expect(cut(result.weights, i)).toBeGreaterThanOrEqual(pieces));
      }
    },
  );

  it("is optimal when the root's weights are whole", async () => {
    expect(await cutting({}, (rolls) => rolls.ge(4))).toMatchObject({ status: "optimal", objective: 2 });
  });

  it("otherwise gives its best plan and a true bound", async () => {
    expect(await cutting({})).toMatchObject({
      status: "limit",
      best: { objective: 2 },
      bound: expect.closeTo(1.5, 9),
      gap: expect.closeTo(0.25, 9),
    });
  });

  it("proves nothing with a heuristic pricer, unless that has a bound", async () => {
    const fields = { wholeCosts: true, heuristic: true };
    expect(await cutting(fields)).toMatchObject({ status: "limit", best: { objective: 2 }, bound: -Infinity });
  });

  it("does not call a model infeasible for lack of a whole plan among its columns", async () => {
    const result = await cutting({ wholeCosts: true }, (rolls) => rolls.eq(3), [2]);
    expect([result.status, result.best]).toEqual(["limit", undefined]);
  });

  it("is infeasible when even fractions are", async () => {
    expect((await cutting({ total: { upper: 1 } })).status).toBe("infeasible");
  });

  it("is unbounded by a whole point and a ray", async () => {
    const model = new Model();
    const row = model.constrain(sum([]).ge(1));
    const price = () => [{ cost: -1, coefficients: new Map([[row, 2]]) }];
    expect((await solve(model, { decompose: { implicitBlocks: [{ type: "integer", price }] } })).status).toBe(
      "unbounded",
    );
  });

  it.each([
    [{ integer: true }, 'unknown option "decompose.implicitBlocks[0].integer"'],
    [{ type: "whole" }, "type must be one of continuous, integer"],
    [{ total: { max: 3 } }, 'unknown option "decompose.implicitBlocks[0].total.max"'],
  ])("refuses %j", async (fields, message) => {
    await expect(cutting(fields)).rejects.toThrow(InputError);
    await expect(cutting(fields)).rejects.toThrow(message);
  });
});
