import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { embedded } from "../../src/backends/adapters/highs/embedded.js";
import { BACKEND_NAMES, loadBackend } from "../../src/backends/registry.js";
import { openSession } from "../../src/backends/sessions/open-session.js";
import { solve } from "../../src/decomp/solve.js";
import { InputError, SolverError } from "../../src/errors.js";
import { compile, Model, sum } from "../../src/model/index.js";
import { linearPrograms } from "../../src/testing/backends/programs.js";

function small(options = {}) {
  const model = new Model();
  const [x, y] = model.variables("x", [2], { lower: 0, ...options });
  const row = model.constrain(x.plus(y).le(4));
  model.maximize(x.times(2).plus(y));
  return { model, x, row };
}

/** Market split: a few dense equations over binaries, far too hard to finish. */
function marketSplit() {
  const model = new Model();
  const x = model.variables("x", [50], { type: "binary" });
  const miss = model.variables("miss", [6, 2], { lower: 0 });
  const weights = fc.sample(fc.noBias(fc.nat(99)), 300);
  for (let i = 0; i < 6; i++) {
    const load = sum(50, (j) => x.at(j).times(weights[50 * i + j]));
    model.constrain(load.plus(miss.at(i, 0)).minus(miss.at(i, 1)).eq(1237));
  }
  model.minimize(sum(miss));
  return model;
}

describe("refusals", () => {
  it.each([
    [/backend must be one of highs, glpk, yalps, interior, or a Backend, not "cplex"/, { backend: "cplex" }],
    [/unknown option "timelimit"/, { timelimit: 1 }],
    [/timeLimit must be/, { timeLimit: NaN }],
    [
      /glpk backend cannot run the ipm algorithm; use the option backend: "highs"/,
      { backend: "glpk", algorithm: "ipm" },
    ],
    [/HiGHS does not accept the option nonsense/, { native: { nonsense: 1 } }],
    [/GLPK does not accept the option nonsense/, { backend: "glpk", native: { nonsense: 1 } }],
    [/YALPS does not accept the option precision/, { backend: "yalps", native: { precision: "high" } }],
  ])("%s", (message, options) => expect(solve(small().model, options)).rejects.toThrow(message));

  it("refuses a tableau too large for yalps", async () => {
    const model = new Model();
    for (const x of model.variables("x", [1100])) model.constrain(x.le(1));
    await expect(solve(model, { backend: "yalps" })).rejects.toThrow(
      /1100 constraints.*use the option backend: "highs"/,
    );
  });

  it("refuses handles that the solve did not see, and duals of a MILP", async () => {
    const { model, row } = small({ type: "integer" });
    const result = await solve(model);
    expect(() => result.value(small().x)).toThrow(/another model/);
    expect(() => result.value(model.variable("late"))).toThrow(/late was added after/);
    expect(() => result.dual(row)).toThrow(/no duals/);
  });
});

describe("limits and options", () => {
  it.each(BACKEND_NAMES)("%s heeds a spent time limit and an aborted signal", async (backend) => {
    expect(await solve(small().model, { backend, timeLimit: 0 })).toEqual({ status: "limit" });
    expect(await solve(small().model, { backend, signal: AbortSignal.abort() })).toEqual({ status: "limit" });
  });

  it.each(["highs", "glpk", "yalps"])("%s stops a hard MILP at its time limit", async (backend) => {
    expect((await solve(marketSplit(), { backend, timeLimit: 0.2 })).status).toBe("limit");
  });

  it("passes native options on, and keeps the best point at a limit", async () => {
    const result = await solve(marketSplit(), { native: { mip_max_improving_sols: 1 } });
    expect(result.status).toBe("limit");
    expect(result.best.objective).toBeGreaterThan(0);
  });

  it("keeps integrality when an LP algorithm is named", async () => {
    const { model, x } = small({ type: "integer" });
    model.constrain(x.le(2.5));
    expect((await solve(model, { algorithm: "ipm" })).objective).toBe(6);
  });
});

describe("a solver that is wrong", () => {
  const capabilities = { integers: false, quadratic: false, bounds: true, duals: true, algorithms: [] };

  it.each(["infeasible", "unbounded"])("is not believed when it says %s", async (status) => {
    const backend = { name: "liar", capabilities, solve: async () => ({ status }) };
    expect((await solve(small().model, { backend })).status).toBe("failure");
  });

  it("never gets a worse vertex accepted", async () => {
    const highs = await loadBackend("highs");
    const solveBackwards = (problem) => highs.solve({ ...problem, cost: problem.cost.map((cost) => -cost) }, {});
    const backend = { name: "backwards", capabilities, solve: solveBackwards };
    await fc.assert(
      fc.asyncProperty(linearPrograms("optimal"), async ({ model, objective }) => {
        const result = await solve(model, { backend });
        if (result.status !== "failure") expect(result.objective).toBeCloseTo(objective, 6);
      }),
    );
  });
});

describe("WebAssembly", () => {
  it("reports a crash, fails the sessions it took along, and then works again", async () => {
    const session = await openSession(await loadBackend("highs"), compile(small().model));
    const crashed = await embedded.runtime.load();
    const spy = vi.spyOn(crashed, "createModel").mockImplementation(() => {
      throw new WebAssembly.RuntimeError("Aborted(OOM)");
    });
    await expect(solve(small().model)).rejects.toThrow(/HiGHS crashed or ran out of memory/);
    await expect(session.solve({})).rejects.toThrow(SolverError);
    expect((await solve(small().model)).objective).toBe(8);
    expect(spy).toHaveBeenCalledOnce();
  });

  it("frees its model after a solve and after an error", async () => {
    const spy = vi.spyOn(await embedded.runtime.load(), "createModel");
    await solve(small().model);
    await expect(solve(small().model, { native: { nonsense: 1 } })).rejects.toThrow(InputError);
    expect(spy.mock.results.map(({ value }) => value.disposed)).toEqual([true, true]);
  });

  it("says how to get glpk.js when it is missing", async () => {
    vi.resetModules();
    vi.doMock("glpk.js/node", () => Promise.reject(new Error("Cannot find package")));
    const { glpk } = await import("../../src/backends/adapters/glpk.js");
    await expect(glpk.solve(compile(small().model), {})).rejects.toThrow(/npm install glpk.js.*GPL/);
  });
});
