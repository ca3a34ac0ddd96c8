import { describe, expect, it, onTestFinished, vi } from "vitest";
import { flowNetwork } from "../../examples/flow-network.js";
import { loadBackend } from "../../src/backends/registry.js";
import { UnsupportedError } from "../../src/errors.js";
import { blockStructure, InputError, solve } from "../../src/index.js";
import { sum } from "../../src/model/algebra/expression.js";
import { Model } from "../../src/model/model.js";
import { BACKENDS, STABILIZATIONS } from "./block-angular-lps.js";
import { assignment } from "./integer-models.js";

/** Two plants share a supply. The optimum, at a = 3, b = 0, c = 1 and d = 1.5, is nondegenerate. */
function plants(blocks = ["north", "south"]) {
  const model = new Model();
  const [a, b, c, d] = ["a", "b", "c", "d"].map((name) => model.variable(name, { lower: 0 }));
  const north = model.constrain(a.plus(b).le(3), { name: "north", block: blocks[0] });
  const south = model.constrain(c.plus(d.times(2)).between(1, 4), { name: "south", block: blocks[1] });
  const supply = model.constrain(a.plus(b).plus(c.times(2)).plus(d).le(6.5), { name: "supply" });
  const profit = sum([a.times(5), b, c.times(4), d.times(5), 10]);
  model.maximize(profit);
  return { model, a, b, c, d, north, south, supply, profit };
}

const near = (value) => expect.closeTo(value, 6);

describe.each(BACKENDS)("solve by decomposition on %s", (backend) => {
  const decomposed = (model) => solve(model, { backend, decompose: true });

  it.each([
    ["two blocks", ["north", "south"]],
    ["one block, and variables in none", [0, undefined]],
    ["no annotations", []],
  ])("gives values, duals, slacks and reduced costs with %s", async (_, blocks) => {
    const { model, a, b, c, d, north, south, supply } = plants(blocks);
    const result = await decomposed(model);
    expect(result).toMatchObject({ status: "optimal", objective: near(36.5), bound: near(36.5) });
    expect([a, b, c, d].map(result.value)).toEqual([3, 0, 1, 1.5].map(near));
    expect([north, south, supply].map(result.dual)).toEqual([4, 2, 1].map(near));
    expect(result.reducedCost(b)).toEqual(near(-4));
    expect(result.slack(supply)).toEqual(near(0));
    expect(result.columns > 0).toBe(blocks.length > 0);
  });

  it("gives the same values and duals when blocks share variables", async () => {
    const { model, a, b, c, d, north, south, supply } = plants();
    model.setBlock(supply, "north");
    const result = await decomposed(model);
    expect([a, b, c, d].map(result.value)).toEqual([3, 0, 1, 1.5].map(near));
    expect([north, south, supply].map(result.dual)).toEqual([4, 2, 1].map(near));
  });

  it("needs no linking rows", async () => {
    const { model, north, south, supply } = plants([1, 1]);
    model.setBlock(supply, 1);
    const result = await decomposed(model);
    expect([result.objective, ...[north, south, supply].map(result.dual)]).toEqual([36.5, 4, 2, 1].map(near));
  });

  it("solves an empty model", async () => {
    const model = new Model();
    model.minimize(7);
    expect(await decomposed(model)).toMatchObject({ status: "optimal", objective: 7, columns: 0 });
  });

  it("handles variables in no row", async () => {
    const { model, profit } = plants();
    model.variable("idle");
    model.maximize(profit.plus(model.variable("capped", { upper: 2 })));
    expect((await decomposed(model)).objective).toEqual(near(38.5));
    model.maximize(profit.plus(model.variable("free")));
    expect((await decomposed(model)).status).toBe("unbounded");
  });

  it("handles blocks without variables", async () => {
    const { model } = plants();
    const empty = model.constrain(sum([]).le(1), { block: "empty" });
    const result = await decomposed(model);
    expect([result.objective, result.dual(empty), result.slack(empty)]).toEqual([36.5, 0, 1].map(near));
    model.constrain(sum([]).ge(1), { block: "impossible" });
    expect((await decomposed(model)).status).toBe("infeasible");
  });

  it("follows a line of a block in the direction that the links need", async () => {
    for (const target of [-1e6, 1e6]) {
      const model = new Model();
      const [x, y] = [model.variable("x"), model.variable("y")];
      const line = model.constrain(x.minus(y).eq(1), { block: 0 });
      const link = model.constrain(x.eq(target));
      model.minimize(x.plus(y.times(2)));
      const result = await decomposed(model);
      expect([result.value(y) / (target - 1), result.dual(line), result.dual(link)]).toEqual([1, -2, 3].map(near));
    }
  });

  it("says infeasible, not unbounded, when a ray exists but no point", async () => {
    const { model, a, profit } = plants();
    const free = model.variable("free");
    model.constrain(free.ge(0), { block: "ray" });
    model.constrain(a.ge(3.0001));
    model.maximize(profit.plus(free));
    expect((await decomposed(model)).status).toBe("infeasible");
  });

  it.each(STABILIZATIONS)("reaches the optimum of a flow with stabilization %s", async (stabilization) => {
    const { model } = flowNetwork(3, 8);
    const result = await solve(model, { backend, decompose: { stabilization } });
    expect(result.objective / (await solve(model)).objective).toEqual(near(1));
  });
});

describe("limits", () => {
  const { model } = flowNetwork(5, 20);

  it("stops at a round limit with a feasible point and a bound", async () => {
    const { objective } = await solve(model);
    const rounds = [];
    const result = await solve(model, { decompose: { maxRounds: 3, onProgress: (round) => rounds.push(round) } });
    expect(result).toMatchObject({ status: "limit", rounds: 3, bound: rounds[2].bound, columns: rounds[2].columns });
    expect(rounds.map(({ phase }) => phase)).toEqual(["feasibility", "optimality", "optimality"]);
    expect(result.best.objective).toEqual(near(rounds[2].objective));
    expect(result.best.objective).toBeGreaterThan(objective);
    expect(result.bound).toBeLessThan(objective);
  });

  it("stops at a wide gap without calling the point optimal", async () => {
    const { status, best, bound } = await solve(model, { decompose: { gap: 0.2 } });
    expect(status).toBe("limit");
    expect(1 - bound / best.objective).toBeLessThanOrEqual(0.2);
  });

  it("ends when asked for a gap of zero", async () => {
    expect((await solve(model, { backend: "interior", decompose: { gap: 0 } })).status).toBe("optimal");
  });

  it("stops when the signal aborts", async () => {
    const controller = new AbortController();
    const onProgress = ({ round }) => round === 2 && controller.abort();
    const result = await solve(model, { signal: controller.signal, decompose: { onProgress } });
    expect(result).toMatchObject({ status: "limit", rounds: 2, best: { objective: expect.any(Number) } });
  });

  it.each([{ timeLimit: 0 }, { signal: AbortSignal.abort() }])("does not start with %o", async (limit) => {
    const result = await solve(model, { ...limit, decompose: true });
    expect(result).toMatchObject({ status: "limit", rounds: 0, bound: -Infinity });
    expect(result.best).toBeUndefined();
  });
});

describe("the solver", () => {
  async function watchedHighs() {
    const highs = await loadBackend("highs");
    const sessions = [];
    const open = async (problem) => {
      const session = await highs.open(problem);
      const record = { rows: problem.rowLower.length, isOpen: true };
      sessions.push(record);
      const dispose = session.dispose.bind(session);
      session.dispose = () => {
        record.isOpen = false;
        dispose();
      };
      return session;
    };
    return { backend: { ...highs, open }, sessions };
  }

  it("keeps one session a block, and closes all even when a callback throws", async () => {
    const { backend, sessions } = await watchedHighs();
    const onProgress = ({ phase }) => {
      if (phase === "optimality") throw new Error("enough");
    };
    await expect(solve(plants().model, { backend, decompose: { onProgress } })).rejects.toThrow("enough");
    expect(sessions).toEqual([1, 1, 3, 3].map((rows) => ({ rows, isOpen: false })));
  });

  it("holds a limited number of sessions, however many blocks there are", async () => {
    const { backend, sessions } = await watchedHighs();
    const model = new Model();
    const x = model.variables("x", [1100], { lower: 0 });
    for (const variable of x) model.constrain(variable.le(2), { block: variable.index });
    model.maximize(sum(x));
    // With the clock stopped, no direct solve overtakes the decomposition.
    const stopped = vi.spyOn(performance, "now").mockReturnValue(performance.now());
    onTestFinished(() => stopped.mockRestore());
    let held = 0;
    const onProgress = () => (held = sessions.filter(({ isOpen }) => isOpen).length);
    expect((await solve(model, { backend, decompose: { onProgress } })).objective).toEqual(near(2200));
    expect(held).toBe(1001);
  });

  it("gets no convexity row for a cone", async () => {
    const { backend, sessions } = await watchedHighs();
    const model = new Model();
    const [x, y, z] = model.variables("x", [3], { lower: 0 });
    model.constrain(x.le(y), { block: 0 });
    model.constrain(y.le(z), { block: 0 });
    model.constrain(sum([x, y, z]).le(6));
    model.maximize(x);
    expect((await solve(model, { backend, decompose: true })).objective).toEqual(near(2));
    expect(sessions.map(({ rows }) => rows)).toEqual([2, 1, 1]);
  });

  it.each([
    ["points", (outcome) => ({ ...outcome, values: outcome.values?.map((value) => 0.9 * value) })],
    ["duals", (outcome) => ({ ...outcome, duals: outcome.duals?.map((dual) => 0.9 * dual) })],
    ["claims of unboundedness", () => ({ status: "unbounded" })],
  ])("is not believed when its %s are wrong", async (_, spoil) => {
    const highs = await loadBackend("highs");
    const backend = { ...highs, open: undefined, solve: async (...request) => spoil(await highs.solve(...request)) };
    expect((await solve(plants().model, { backend, decompose: true })).status).toBe("failure");
  });
});

it("reports the verified optimum as the bound, though a penalty of 1e13 hides a ray from pricing", async () => {
  const model = new Model();
  const [free, slack] = [model.variable("free"), model.variable("slack", { lower: 0 })];
  const [up, down] = [model.variable("up", { upper: 3 }), model.variable("down", { lower: -4 })];
  model.constrain(sum([free, up, down.times(-2), slack]).between(5, 8), { block: 0 });
  model.minimize(down.minus(up).plus(slack.times(1e13)));
  expect(await solve(model, { decompose: true })).toMatchObject({ objective: near(-7), bound: near(-7) });
});

it("solves the LP of a 10 × 60 assignment in under 100 rounds", async () => {
  const { model } = assignment(10, 60);
  model.relax();
  const result = await solve(model, { decompose: true });
  expect(result.objective).toEqual(near((await solve(model)).objective));
  expect(result.rounds).toBeLessThan(100);
});

describe("blockStructure", () => {
  it("lists the linking constraints, the master's variables and the blocks", () => {
    const { linking, masterVariables, blocks } = blockStructure(plants([undefined, 7]).model);
    const names = (items) => items.map(({ name }) => name).join(" ");
    expect([linking, masterVariables].map(names)).toEqual(["north supply", "a b"]);
    expect(blocks.map((it) => [it.label, names(it.constraints), names(it.variables)])).toEqual([[7, "south", "c d"]]);
  });

  it("lists the variables that blocks share in each of them", () => {
    const { model, supply } = plants();
    model.setBlock(supply, "north");
    const { shared, masterVariables, blocks } = blockStructure(model);
    const names = (items) => items.map(({ name }) => name).join(" ");
    expect([shared, masterVariables, ...blocks.map(({ variables }) => variables)].map(names)).toEqual([
      "c d",
      "",
      "a b c d",
      "c d",
    ]);
  });
});

describe("refusals", () => {
  it("refuses integers on a backend without them, and quadratic objectives", async () => {
    const { model, a } = plants();
    model.variable("count", { type: "integer" });
    await expect(solve(model, { backend: "interior", decompose: true })).rejects.toThrow("integer variables");
    model.minimize(a.square());
    await expect(solve(model, { decompose: true })).rejects.toThrow(UnsupportedError);
  });

  it("refuses an algorithm that the backend lacks", async () => {
    const options = { backend: "interior", algorithm: "simplex", decompose: true };
    await expect(solve(plants().model, options)).rejects.toThrow("cannot run the simplex algorithm");
  });

  it.each([
    ["yes", 'decompose must be true, false or an object of options, not "yes"'],
    [null, "decompose must be true, false or an object of options, not null"],
    [{ rounds: 3 }, 'unknown option "decompose.rounds"'],
    [{ stabilization: "boxed" }, 'decompose.stabilization must be one of none, smoothing, box, not "boxed"'],
    [{ gap: NaN }, "decompose.gap must be a number ≥ 0, not NaN"],
    [{ maxRounds: 1.5 }, "decompose.maxRounds must be a whole number"],
    [{ onProgress: true }, "decompose.onProgress must be a function"],
    [{ pricers: new Map() }, "decompose.pricers must be a plain object"],
    [{ pricers: { east: () => undefined } }, 'There is a pricer for block "east", but no constraint is in it.'],
    [{ implicitBlocks: [{ price: () => [], total: { lower: 2, upper: 1 } }] }, "decompose.implicitBlocks must be"],
  ])("refuses decompose: %o", async (decompose, message) => {
    const error = await solve(plants().model, { decompose }).catch((error) => error);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(message);
  });
});
