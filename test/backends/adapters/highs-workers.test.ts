import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { afterEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { embedded } from "../../../src/backends/adapters/highs/embedded.js";
import { highs } from "../../../src/backends/adapters/highs/index.js";
import { highsFrom } from "../../../src/backends/adapters/highs/own-copy.js";
import { HighsRun } from "../../../src/backends/adapters/highs/run.js";
import { highsVersion } from "../../../src/backends/adapters/highs/version.generated.js";
import { HighsWorker } from "../../../src/backends/adapters/highs/worker.js";
import * as hullfit from "../../../src/index.js";
import { backendConformance } from "../../../src/testing/backends/conformance.js";
import { marketSplit } from "../integer/market-split.js";

const { compile, findConflict, InputError, Model, openSolver, sensitivity, solve, SolverError, sum } = hullfit;
const require = createRequire(import.meta.url);
const PACKAGE_URL = new URL("highs.mjs", pathToFileURL(require.resolve("highs")));

afterEach(() => vi.restoreAllMocks());

/** Makes every run skip its trial. Returns a spy on the runs of workers. */
function skipTrials() {
  const { make } = HighsRun.prototype;
  vi.spyOn(HighsRun.prototype, "make").mockImplementation(function (places) {
    return make.call(this, { ...places, trial: undefined });
  });
  return vi.spyOn(HighsWorker.prototype, "run");
}

/** Aborts as soon as a worker has been given a run. */
function abortInWorker() {
  const controller = new AbortController();
  const { run } = HighsWorker.prototype;
  vi.spyOn(HighsWorker.prototype, "run").mockImplementationOnce(function (...given) {
    controller.abort();
    return run.apply(this, given);
  });
  return controller.signal;
}

function packing(size) {
  let seed = 1;
  const draw = () => 1 + ((seed = (seed * 16807) % 2147483647) % 997);
  const model = new Model();
  const x = model.variables("x", [2 * size], { lower: 0, upper: 1 });
  const rows = model.constraints("row", [size], () =>
    sum(12, () => x.at((draw() * draw()) % x.size).times(draw())).le(900),
  );
  model.maximize(sum(x, (variable) => variable.times(draw())));
  return { model, x, rows };
}

describe("in a worker", () => {
  it("HiGHS passes the conformance suite", async () => {
    const runs = skipTrials();
    for (const { check } of backendConformance("highs", { runs: 10 })) await check();
    expect(new Set(runs.mock.calls.map(([{ task }]) => task))).toEqual(new Set(["continuous", "search"]));
  });

  it("a MILP, an LP and a QP get the same answers, from one worker", async () => {
    const integer = compile(marketSplit(2000).model);
    const { model, x } = packing(8);
    model.minimize(sum(x, (variable, j) => variable.minus(j).square()));
    const problems = [integer, { ...integer, integer: undefined }, compile(model)];
    const solveAll = async () => {
      const outcomes = [];
      for (const problem of problems) outcomes.push(await highs.solve(problem, { gap: 0.1 }));
      return outcomes;
    };
    const inPlace = vi.spyOn(embedded.workers, "arePossible", "get").mockReturnValue(false);
    const expected = await solveAll();
    inPlace.mockRestore();
    const runs = skipTrials();
    expect(await solveAll()).toEqual(expected);
    expect(new Set(runs.mock.contexts).size).toBe(1);
  });

  it("ranges and conflicts are found", async () => {
    const { model, x, rows } = packing(6);
    const expected = rows.map((await sensitivity(model)).rhsRange).values();
    const runs = skipTrials();
    expect(rows.map((await sensitivity(model)).rhsRange).values()).toEqual(expected);
    const demand = model.constrain(sum(x).ge(x.size + 1));
    expect((await findConflict(model)).constraints).toContain(demand);
    expect(runs.mock.calls.map(([{ task }]) => task)).toContain("iis");
  });

  it("a bad option is refused by name, and the next solve works", async () => {
    skipTrials();
    const { model } = packing(3);
    const pending = solve(model, { native: { nonsense: 1 } });
    await expect(pending).rejects.toThrow(new InputError("HiGHS does not accept the option nonsense = 1."));
    expect((await solve(model)).status).toBe("optimal");
  });

  it("the death of the thread is an error, and the next solve works", async () => {
    const runs = skipTrials();
    const pending = highs.solve(compile(marketSplit(7).model), {});
    await vi.waitFor(() => expect(runs).toHaveBeenCalled(), 60_000);
    runs.mock.contexts[0].thread.end();
    await expect(pending).rejects.toThrow(SolverError);
    expect((await solve(packing(3).model)).status).toBe("optimal");
  });
});

it("gives each of more runs than there may be workers its own answer", async () => {
  const models = Array.from({ length: 20 }, (_, k) => packing(2 + k).model);
  const objectives = async () => (await Promise.all(models.map((model) => solve(model)))).map((it) => it.objective);
  const expected = await objectives();
  const runs = skipTrials();
  expect(await objectives()).toEqual(expected);
  expect(new Set(runs.mock.contexts).size).toBeLessThanOrEqual(16);
});

describe("a session in a worker", () => {
  it("follows every kind of edit, and is sent its problem once", async () => {
    const { model, x, rows } = packing(20);
    const runs = skipTrials();
    using solver = openSolver(model);
    for (const edit of [
      () => {},
      () => (x.at(1).cost = 5000),
      () => (x.at(1).upper = 0.25),
      () => (rows.at(0).rhs = 10),
      () => model.constrain(sum(x).le(5)),
      () => model.remove(rows.at(0)),
    ]) {
      edit();
      const { objective, attempts } = await solver.solve();
      expect(objective).toBeCloseTo((await solve(model, { backend: "glpk" })).objective, 6);
      expect(attempts).toHaveLength(1);
    }
    expect(runs.mock.calls.map(([{ data }]) => Boolean(data))).toEqual([true, false, false, false, false, false]);
    solver.dispose();
    await vi.waitFor(() => expect(runs.mock.contexts[0].models.has(runs.mock.calls[0][2])).toBe(false));
  });

  it("keeps its edits when an abort ends the worker", async () => {
    const { model, x } = packing(20);
    skipTrials();
    using solver = openSolver(model);
    await solver.solve();
    x.at(2).cost = 9000;
    vi.restoreAllMocks();
    expect((await solver.solve({ signal: abortInWorker() })).status).toBe("limit");
    expect((await solver.solve()).objective).toBeCloseTo((await solve(model)).objective, 6);
  });

  it("goes on from the basis of a warm trial that ran out of iterations", async () => {
    const { model, x } = packing(900);
    const problem = compile(model);
    const session = await highs.open({ ...problem, cost: problem.cost.map(() => 0) });
    onTestFinished(() => session.dispose());
    const inPlace = vi.spyOn(embedded.workers, "arePossible", "get").mockReturnValue(false);
    await session.solve({ native: { presolve: "off" } });
    inPlace.mockRestore();
    const runs = vi.spyOn(HighsWorker.prototype, "run");
    session.changeColumns(0, { cost: problem.cost });
    const { values } = await session.solve({});
    expect(runs.mock.calls.map(([{ basis }]) => basis.colStatus.length)).toEqual([x.size]);
    const objective = values.reduce((total, value, j) => total + value * problem.cost[j], 0);
    expect(objective).toBeCloseTo((await solve(model)).objective, 4);
  });
});

describe("a long search", () => {
  it("lets timers run and other searches end, and keeps its best point on an abort", async () => {
    const [controller, states] = [new AbortController(), []];
    const runs = vi.spyOn(HighsWorker.prototype, "run");
    const problem = compile(marketSplit(7).model);
    const endless = highs.solve(problem, { signal: controller.signal, onProgress: (state) => states.push(state) });
    await vi.waitFor(() => expect(runs.mock.calls.length > 0 && states.at(-1).objective < 1e9).toBe(true), 60_000);
    expect((await highs.solve(problem, { timeLimit: 0.5 })).status).toBe("limit");
    controller.abort();
    const { status, values, bound } = await endless;
    const objective = values.reduce((total, value, j) => total + value * problem.cost[j], problem.offset);
    expect([status, objective, bound]).toEqual([
      "limit",
      expect.closeTo(states.at(-1).objective, 6),
      states.at(-1).bound,
    ]);
    const objectives = states.map((state) => state.objective);
    expect(objectives).toEqual(objectives.toSorted((a, b) => b - a));
  });

  it("keeps Node alive until it ends, and its idle worker does not", async () => {
    const program = `
      import { readModel, solve } from "hullfit";
      let living = 0;
      process.on("worker", (worker) => (living++, worker.on("exit", () => living--)));
      const { status } = await solve(await readModel(process.argv[1]), { native: { mip_max_nodes: 200 } });
      process.on("beforeExit", () => console.log(status, living));`;
    const lp = await hullfit.writeModel(marketSplit(7).model, "lp");
    const printed = execFileSync(process.execPath, ["--input-type=module", "--eval", program, lp], {
      encoding: "utf8",
    });
    expect(printed).toBe("limit 1\n");
  });
});

describe("one's own copy of the highs package", () => {
  it("runs in a worker if it is given by its URL", async () => {
    const backend = highsFrom(PACKAGE_URL);
    const { model } = packing(5);
    const { objective } = await solve(model);
    const loads = vi.spyOn(embedded.runtime, "load");
    const runs = skipTrials();
    expect((await solve(model, { backend })).objective).toBe(objective);
    expect([runs.mock.calls.length, loads.mock.calls.length, await backend.leavesThread()]).toEqual([1, 0, true]);
  });

  it("runs in place if it is given as a loader", async () => {
    const load = vi.fn(require("highs"));
    const backend = highsFrom(load);
    expect((await solve(marketSplit(7).model, { backend, timeLimit: 0.5 })).status).toBe("limit");
    expect([load.mock.calls.length, await backend.leavesThread()]).toEqual([1, false]);
  });

  it("is refused if it is not that package", async () => {
    const { model } = packing(2);
    expect(() => highsFrom("highs")).toThrow(/import\.meta\.resolve\("highs"\).*not "highs"/);
    expect(() => highsFrom()).toThrow(InputError);
    await expect(solve(model, { backend: highsFrom(async () => ({ solve() {} })) })).rejects.toThrow(/createModel/);
    await expect(solve(model, { backend: highsFrom(new URL("missing.mjs", PACKAGE_URL)) })).rejects.toThrow(
      /HiGHS could not be loaded.*missing\.mjs/,
    );
  });

  it("can be compared with the embedded version", async () => {
    const { major, minor } = (await embedded.runtime.load()).version;
    expect(highsVersion).toMatch(new RegExp(`^${major}\\.${minor}\\.\\d+$`));
  });
});
