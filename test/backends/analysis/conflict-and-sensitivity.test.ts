import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { findConflict } from "../../../src/backends/analysis/conflict.js";
import { sensitivity } from "../../../src/backends/analysis/sensitivity.js";
import { solveDirect as solve } from "../../../src/rows/solve-direct.js";
import { compile, modelFromProblem } from "../../../src/model/compile.js";
import { Model } from "../../../src/model/index.js";
import { linearPrograms } from "../../../src/testing/backends/programs.js";

function solveEdited(model, edit) {
  const problem = compile(model);
  edit(problem);
  return solve(modelFromProblem(problem, { column: String, row: String }));
}

describe("findConflict", () => {
  it("names only the constraints and bounds at fault", async () => {
    const model = new Model();
    const [x, y, z] = model.variables("x", [3], { lower: 0, upper: 9 });
    model.constrain(z.le(5), { name: "innocent" });
    model.constrain(x.plus(y).le(2), { name: "budget" });
    expect(await findConflict(model)).toBeUndefined();
    model.constrain(x.ge(3), { name: "demand" });
    const { constraints, bounds } = await findConflict(model);
    expect(constraints.map(({ name }) => name)).toEqual(["budget", "demand"]);
    expect(bounds.map(({ variable, side }) => [variable.name, side])).toEqual([["x[1]", "lower"]]);
  });

  it("finds a conflict that only integrality makes", async () => {
    const model = new Model();
    const n = model.variable("n", { type: "integer" });
    [n.ge(0.2), n.le(7), n.le(0.8)].forEach((relation) => model.constrain(relation));
    expect((await findConflict(model)).constraints.map(({ index }) => index)).toEqual([0, 2]);
  });

  it("is infeasible as a whole, and feasible without any one member", async () => {
    const property = fc.asyncProperty(linearPrograms("infeasible"), async ({ model }) => {
      const { constraints, bounds } = await findConflict(model);
      const members = [
        ...constraints.map(({ index }) => `row${index}`),
        ...bounds.map((b) => b.side + b.variable.index),
      ];
      for (const dropped of [undefined, ...members]) {
        const { status } = await solveEdited(model, (problem) => {
          const sides = { lower: "lower", upper: "upper", rowLower: "row", rowUpper: "row" };
          for (const [field, kind] of Object.entries(sides)) {
            const none = /lower/i.test(field) ? -Infinity : Infinity;
            problem[field] = problem[field].map((v, k) =>
              members.includes(kind + k) && kind + k !== dropped ? v : none,
            );
          }
        });
        expect(status === "infeasible").toBe(dropped === undefined);
      }
    });
    await fc.assert(property, { numRuns: 25 });
  });
});

describe("sensitivity", () => {
  it("gives the textbook ranges", async () => {
    const model = new Model();
    const [x, y] = model.variables("x", [2], { lower: 0 });
    const rows = [x.le(4), y.times(2).le(12), x.times(3).plus(y.times(2)).le(18)].map((row) => model.constrain(row));
    model.maximize(x.times(3).plus(y.times(5)));
    const result = await sensitivity(model);
    const ranges = [...[x, y].map(result.costRange), ...rows.map(result.rhsRange)].flat();
    expect(ranges).toEqual([0, 7.5, 2, Infinity, 2, Infinity, 6, 18, 12, 24].map((end) => expect.closeTo(end, 9)));
  });

  it("predicts the objective at both ends of every range", async () => {
    const property = fc.asyncProperty(linearPrograms("optimal"), async ({ model, objective }) => {
      const result = await sensitivity(model);
      const { cost, rowLower, rowUpper } = compile(model);
      const ends = (range) => range.map((end) => Math.max(-1000, Math.min(1000, end)));
      for (const variable of model.listVariables()) {
        for (const end of ends(result.costRange(variable))) {
          const moved = await solveEdited(model, (problem) => (problem.cost[variable.index] = end));
          expect(moved.objective).toBeCloseTo(objective + (end - cost[variable.index]) * result.value(variable), 5);
        }
      }
      for (const row of model.listConstraints()) {
        const sides = Object.entries({ rowLower, rowUpper }).filter(([, side]) => Number.isFinite(side[row.index]));
        if (sides.length === 0 || (sides.length === 2 && rowLower[row.index] < rowUpper[row.index])) continue;
        for (const end of ends(result.rhsRange(row))) {
          const moved = await solveEdited(model, (problem) =>
            sides.forEach(([side]) => (problem[side][row.index] = end)),
          );
          expect(moved.objective).toBeCloseTo(objective + (end - sides[0][1][row.index]) * result.dual(row), 5);
        }
      }
    });
    await fc.assert(property, { numRuns: 60 });
  });

  it("passes on a status without an optimum", async () => {
    const model = new Model();
    model.minimize(model.variable("x"));
    expect(await sensitivity(model)).toEqual({ status: "unbounded" });
  });
});
