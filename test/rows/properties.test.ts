import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { solve, violations } from "../../src/index.js";
import { conicPrograms, lazyPrograms, quadraticIntegerPrograms, wrongVerdict } from "../../src/testing/index.js";

const numRuns = Number(process.env.RUNS ?? 30);

function holdsOn(backend, programs) {
  const property = fc.asyncProperty(programs, async (program) => {
    const { model, lazy } = program;
    const result = await solve(model, { backend, lazy });
    expect(result.status, `${result.message}\n${model}`).toBe(program.status);
    expect(wrongVerdict(program, result), `${model}`).toBeUndefined();
    if (result.status !== "optimal") return;
    expect(violations(model, result)).toEqual([]);
    if (lazy) expect(lazy(result.value)).toEqual([]);
  });
  return fc.assert(property, { numRuns, seed: 37, endOnFailure: true });
}

describe.each(["highs", "glpk", "yalps"])("on %s", (backend) => {
  test("lazy constraints give the optimum of the full model", () => holdsOn(backend, lazyPrograms()));
  test("quadratics with integers give the best point of the box", () => holdsOn(backend, quadraticIntegerPrograms()));
});

test.each(["highs", "glpk", "yalps", "interior"])("on %s, quadratic constraints give the planted optimum", (backend) =>
  holdsOn(backend, conicPrograms()),
);
