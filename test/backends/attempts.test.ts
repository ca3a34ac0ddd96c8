import { inspect } from "node:util";
import { describe, expect, it } from "vitest";
import { loadBackend } from "../../src/backends/registry.js";
import { Model, openSolver, solve } from "../../src/index.js";

const highs = await loadBackend("highs");

function plan(type) {
  const model = new Model();
  const [tables, chairs] = ["tables", "chairs"].map((name) => model.variable(name, { lower: 0, type }));
  model.constrain(tables.le(3), { name: "saw", block: "a" });
  model.constrain(tables.plus(chairs).le(4), { name: "wood" });
  model.maximize(tables.times(2).plus(chairs));
  return { model, tables, chairs };
}

/** A solver that always claims the same optimum. */
const stuck = (values, duals) => ({
  name: "stuck",
  capabilities: highs.capabilities,
  solve: async ({ cost, rowLower }) =>
    cost.length === values.length && rowLower.length === duals.length && cost[0] > 0
      ? { status: "optimal", values: Float64Array.from(values), duals: Float64Array.from(duals) }
      : { status: "undecided" },
});

const methods = ({ attempts }) => attempts.map(({ method }) => method);

describe("the attempts of a result", () => {
  it("are one when the first answer holds", async () => {
    expect((await solve(plan().model)).attempts).toEqual([
      { backend: "highs", method: "as given", accepted: true, reason: expect.stringMatching(/^optimal/) },
    ]);
  });

  it("are counted where the result is printed, and listed where they are", async () => {
    const result = await solve(plan().model);
    expect(inspect(result)).toContain("attempts: [1 attempt]");
    expect(inspect(result.attempts)).toContain("method: 'as given'");
  });

  it("say by name why an answer was rejected, and what mended it", async () => {
    let calls = 0;
    const solveOffOnce = async (problem, settings) => {
      const outcome = await highs.solve(problem, settings);
      return calls++ === 0 ? { ...outcome, values: Float64Array.of(3, 1.001) } : outcome;
    };
    const backend = { name: "sloppy", capabilities: highs.capabilities, solve: solveOffOnce };
    expect((await solve(plan().model, { backend })).attempts).toMatchObject([
      { method: "as given", accepted: false, reason: "constraint wood is violated by 0.001" },
      { method: "as given, refinement 1", accepted: true },
    ]);
  });

  it("follow the one list to its end", async () => {
    const backend = { name: "mute", capabilities: highs.capabilities, solve: async () => ({ status: "undecided" }) };
    const result = await solve(plan().model, { backend });
    const approaches = ["as given", "tight tolerances", "rescaled", "propagated units"];
    expect(methods(result)).toEqual(approaches.flatMap((name) => [name, `${name}, feasibility LP`]));
    expect(result).not.toHaveProperty("unverified");
  });

  it("hold a MILP's searches, and not the LPs that check them", async () => {
    expect(methods(await solve(plan("integer").model))).toEqual(["search 1, as given", "dense branch and bound"]);
  });

  it("hold the warm starts of an open solver, each for its own call", async () => {
    const solver = openSolver(plan().model);
    expect([methods(await solver.solve()), methods(await solver.solve())]).toEqual([["new session"], ["warm start"]]);
    solver.dispose();
  });

  it("show a decomposition that ended in a direct solve", async () => {
    const { model } = plan();
    expect(methods(await solve(model, { decompose: true }))).toEqual(["decomposition"]);
    // Of all the LPs, only the whole model has two rows and no column but its own two.
    const isWhole = ({ cost, rowLower }) => rowLower.length === 2 && cost.join() === "2,1";
    const solveWhole = async (problem, settings) =>
      isWhole(problem) ? highs.solve(problem, settings) : { status: "undecided" };
    const backend = { name: "picky", capabilities: highs.capabilities, solve: solveWhole };
    expect(await solve(model, { backend, decompose: true })).toMatchObject({
      objective: 7,
      attempts: [
        { method: "decomposition", accepted: false },
        { method: "direct solve, as given", accepted: true },
      ],
    });
  });
});

describe("a failure", () => {
  it("keeps its best point apart, with the largest violation", async () => {
    const { model, chairs } = plan();
    const result = await solve(model, { backend: stuck([3.25, 1.25], [1, 1]) });
    expect(result.message).toMatch(/constraint wood is violated by 0.5/);
    expect(result).not.toHaveProperty("objective");
    expect(result.unverified).toMatchObject({ objective: 7.75, violation: 0.5, constraint: "wood" });
    expect(result.unverified.value(chairs)).toBe(1.25);
    expect(JSON.parse(JSON.stringify(result)).unverified.values).toEqual({ tables: 3.25, chairs: 1.25 });
  });

  it("keeps a feasible point that is not optimal", async () => {
    const result = await solve(plan().model, { backend: stuck([3, 0], [2, 0]) });
    expect(result.message).toMatch(/variable chairs could still improve/);
    expect(result.unverified).toMatchObject({ objective: 6, violation: 0 });
  });
});

it("does not take a point so far out that rounding hides its violation", async () => {
  const model = new Model();
  const [x, y] = model.variables("x", [2]);
  [x.minus(y).ge(1), x.minus(y).le(0)].forEach((row) => model.constrain(row));
  const far = { status: "optimal", values: Float64Array.of(1e17, 1e17), duals: new Float64Array(2) };
  const solveFar = async (problem, settings) => (problem.cost.length === 2 ? far : highs.solve(problem, settings));
  const backend = { name: "far", capabilities: highs.capabilities, solve: solveFar };
  expect((await solve(model, { backend })).status).toBe("infeasible");
});

describe("log", () => {
  const logOf = async (options) => {
    const lines = [];
    await solve(plan().model, { ...options, log: (line) => lines.push(line) });
    return lines.join("\n");
  };

  it("shows an attempt as it begins, its iterations, and its end", async () => {
    expect(await logOf({ backend: "interior" })).toMatch(
      /interior, as given\n.*iteration +0 .*\n(.*\n)*.*objective +7\.0+e\+0 .*\n.*accepted: optimal/,
    );
  });

  it("shows the rounds of a decomposition", async () => {
    expect(await logOf({ decompose: true })).toMatch(/highs, decomposition\n(.*\n)*.*round 1 (.*\n)*.*accepted/);
  });

  it("must be a function, and its own error comes through", async () => {
    await expect(solve(plan().model, { log: true })).rejects.toThrow(/log must be a function/);
    const error = new Error("disk full");
    const log = (line) => {
      if (/iteration|proximal/.test(line)) throw error;
    };
    const { model, tables } = plan();
    model.minimize(tables.minus(1).square());
    for (const backend of ["interior", "highs"]) await expect(solve(model, { backend, log })).rejects.toBe(error);
  });
});
