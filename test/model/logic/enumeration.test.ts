import fc from "fast-check";
import { expect, it } from "vitest";
import { readModel, solve, solveFixed, writeModel } from "../../../src/index.js";
import { build, CONSTRUCTS, enumerate, programs, WITHOUT_BOUNDS } from "./programs.js";

const RUNS = Number(process.env.RUNS ?? 8);
const { indicator, sos, semicontinuous, piecewise } = CONSTRUCTS;

function expectOptimum(result, objective) {
  const isFinite = Number.isFinite(objective);
  expect(result.status).toBe(isFinite ? "optimal" : objective === undefined ? "infeasible" : "unbounded");
  if (isFinite) expect(result.objective).toBeCloseTo(objective, 5);
}

it.each([
  ["indicators", { indicator }, RUNS],
  ["special ordered sets", { sos }, RUNS],
  ["semi-continuous variables", { semicontinuous }, RUNS],
  ["piecewise-linear functions", { piecewise }, 2 * RUNS],
  ["all of them together", CONSTRUCTS, RUNS / 4],
])(
  "%s equal an enumeration of their cases, on every integer backend and through both formats",
  (_, constructs, numRuns) =>
    fc.assert(
      fc.asyncProperty(programs(constructs), async (program) => {
        const objective = await enumerate(program);
        const model = build(program);
        const copies = [
          await readModel(await writeModel(model, "lp")),
          await readModel(await writeModel(model, "mps")),
        ];
        for (const backend of ["highs", "glpk", "yalps"]) {
          for (const form of [model, ...copies]) expectOptimum(await solve(form, { backend }), objective);
        }
        const own = await solve(model);
        if (own.status === "optimal") expectOptimum(await solveFixed(model, own), objective);
      }),
      { numRuns },
    ),
);

it.each([
  ["indicators", { indicator }],
  ["special ordered sets", { sos }],
  ["semi-continuous variables", { semicontinuous }],
  ["piecewise-linear functions", { piecewise }],
  ["indicators with sets", { indicator, sos }],
])("%s on variables without bounds equal an enumeration of their cases", (_, constructs) =>
  fc.assert(
    fc.asyncProperty(programs({ ...constructs, ...WITHOUT_BOUNDS }), async (program) => {
      const objective = await enumerate(program);
      for (const options of [{}, { backend: "glpk" }, { backend: "yalps" }, { decompose: true }])
        expectOptimum(await solve(build(program), options), objective);
    }),
    { numRuns: 2 * RUNS, unbiased: true },
  ),
);
