import { describe, expect, it, onTestFinished, vi } from "vitest";
import { loadBackend } from "../../src/backends/registry.js";
import { Model, solve, SolverError, sum } from "../../src/index.js";
import { binPacking, lotSizing } from "./integer-models.js";

const highs = await loadBackend("highs");
const near = (value) => expect.closeTo(value, 5);
const reasons = ({ attempts }) => attempts.map(({ reason }) => reason);

/** Stops the clock, and returns a way to move it on by some seconds. */
function manualClock() {
  // From a whole millisecond, so that round-off cannot move a turn that is due exactly.
  let now = Math.ceil(performance.now());
  vi.spyOn(performance, "now").mockImplementation(() => now);
  onTestFinished(() => vi.restoreAllMocks());
  return (seconds) => void (now += 1000 * seconds);
}

/** HiGHS, but that `whole` answers for the model itself. */
function withDirect(model, whole, leavesThread = false) {
  const size = model.listVariables().length;
  const isWhole = (problem) => problem.integer && problem.cost.length === size;
  const solve = (problem, settings) => (isWhole(problem) ? whole : highs.solve)(problem, settings);
  return { ...highs, solve, leavesThread: async () => leavesThread };
}

describe.each([
  ["in turns", false],
  ["side by side", true],
])("a slow decomposition and a direct solve, %s", (_, leavesThread) => {
  it("end with the direct solve's verdict", async () => {
    const { model } = lotSizing(3, 5);
    const { objective } = await solve(model);
    const pass = manualClock();
    const backend = withDirect(model, highs.solve, leavesThread);
    const result = await solve(model, { backend, decompose: true, onProgress: () => pass(0.3), confirm: false });
    expect(result).toMatchObject({ status: "optimal", objective: near(objective), gap: 0 });
    expect(reasons(result)).toContain("the direct solve ended first");
  });

  it("end with the tree's verdict if the direct solve crashes", async () => {
    const { model } = binPacking([6, 6, 6, 6, 6, 3, 3, 3], 10);
    const pass = manualClock();
    const backend = withDirect(model, () => Promise.reject(new SolverError("out of memory")), leavesThread);
    const result = await solve(model, { backend, decompose: true, onProgress: () => pass(3) });
    expect(result).toMatchObject({ status: "optimal", objective: 5 });
    expect(reasons(result)).toContain("out of memory");
  });

  it("pass on what a callback throws during the direct solve", async () => {
    const { model } = lotSizing(3, 5);
    const pass = manualClock();
    let isDirect = false;
    const whole = async (problem, settings) => {
      isDirect = true;
      try {
        return settings.onProgress({ objective: 1e9, bound: 0 });
      } finally {
        isDirect = false;
      }
    };
    const onProgress = () => {
      if (isDirect) throw new Error("mine");
      pass(1);
    };
    const backend = withDirect(model, whole, leavesThread);
    await expect(solve(model, { backend, decompose: true, onProgress })).rejects.toThrow("mine");
  });
});

it("gives each turn as long as all before it, and starts within a quarter of the time limit", async () => {
  const { model } = lotSizing(3, 5);
  const pass = manualClock();
  const turns = [];
  const whole = async (_, { timeLimit }) => (turns.push(timeLimit), pass(timeLimit), { status: "limit" });
  let round = 0;
  const onProgress = (state) => state.round > round && (pass(0.125), (round = state.round));
  const result = await solve(model, { backend: withDirect(model, whole), decompose: true, timeLimit: 4, onProgress });
  expect(result.status).toBe("limit");
  expect(turns).toEqual([near(1)]);
  turns.length = round = 0;
  await solve(model, { backend: withDirect(model, whole), decompose: true, timeLimit: 20, onProgress });
  expect(turns).toEqual([near(2), near(8)]);
});

it("stops a direct solve whose point the tree's bound proves", async () => {
  const { model } = binPacking([6, 6, 6, 6, 6, 3, 3, 3], 10);
  const pass = manualClock();
  const whole = async (problem, settings) => {
    const { values } = await highs.solve(problem, {});
    settings.onProgress({ objective: 5, bound: 4 });
    if (!settings.signal.aborted) await new Promise((resume) => settings.signal.addEventListener("abort", resume));
    return { status: "limit", values, bound: 4 };
  };
  const result = await solve(model, {
    backend: withDirect(model, whole, true),
    decompose: true,
    onProgress: () => pass(3),
  });
  expect(result).toMatchObject({ status: "optimal", objective: 5, proof: "verified" });
  expect(result.attempts.at(-1)).toMatchObject({ method: "branch-and-price", accepted: true });
});

it("stops a direct solve that has the thread, on a signal that has no events", async () => {
  const { model } = lotSizing(3, 5);
  const pass = manualClock();
  const signal = { aborted: false };
  const whole = async (_, settings) => {
    signal.aborted = true;
    await new Promise((resume) => settings.signal.addEventListener("abort", resume));
    return { status: "limit" };
  };
  const options = { backend: withDirect(model, whole), decompose: true, signal, onProgress: () => pass(3) };
  expect((await solve(model, options)).status).toBe("limit");
  expect(signal.aborted).toBe(true);
});

it("solves an LP whole when its decomposition is slow, with duals", async () => {
  const model = new Model();
  const order = model.variable("order", { lower: 0 });
  const sold = model.variables("sold", [30], { lower: 0 });
  const rows = [...sold].map((x, k) => ((x.upper = 10 + k), model.constrain(x.le(order), { block: k })));
  model.maximize(sum(sold).times(0.17).minus(order.times(2.1)));
  const direct = await solve(model);
  const pass = manualClock();
  const result = await solve(model, { decompose: true, threads: 1, onProgress: () => pass(3) });
  expect(result).toMatchObject({ status: "optimal", objective: near(direct.objective), rounds: 1 });
  expect(result.dual(rows.at(29))).toEqual(near(0.17));
});

it("keeps the tree's point when the hand-over fails", async () => {
  // The relaxation is unbounded, so the tree hands over at once.
  const model = new Model();
  const [x, y] = model.variables("x", [2], { type: "integer", lower: 0 });
  model.constrain(x.minus(y).le(3), { block: 0 });
  model.maximize(x);
  const crashing = async (problem, settings) =>
    problem.integer ? Promise.reject(new SolverError("crash")) : highs.solve(problem, settings);
  const start = new Map([
    [x, 3],
    [y, 0],
  ]);
  const result = await solve(model, { backend: { ...highs, solve: crashing }, decompose: true, start });
  expect(result).toMatchObject({ status: "limit", best: { objective: 3 }, bound: Infinity });
});

it("ends a dive that integers without bounds lead on and on", async () => {
  const model = new Model();
  const [x, y] = model.variables("x", [2], { type: "integer", lower: 0 });
  const [w, v] = model.variables("w", [2], { type: "binary" });
  model.constrain(x.minus(y).times(2).plus(w).eq(1));
  model.constrain(w.plus(v).le(1), { block: 0 });
  model.minimize(sum([x, y, v, w.times(10)]));
  manualClock();
  const result = await solve(model, { decompose: true });
  expect(result).toMatchObject({ status: "optimal", objective: 10, attempts: [{ method: "branch-and-price" }] });
});
