import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { solveDirect as solve } from "../../../src/rows/solve-direct.js";
import { readModel, writeModel } from "../../../src/io/model-file/index.js";
import { compile } from "../../../src/model/compile.js";
import { abs, Model, sum } from "../../../src/model/index.js";
import { integerPrograms, linearPrograms, quadraticPrograms } from "../../../src/testing/backends/programs.js";
import { readByHighs } from "./highs-reader.js";

const programs = fc.oneof(linearPrograms(), integerPrograms(), quadraticPrograms());
const namesOf = (handles) => handles.map(({ name }) => name);

function named(names) {
  const model = new Model();
  const variables = names.map((name) => model.variable(name, { lower: -1 }));
  variables.forEach((variable, k) => model.constrain(variable.le(k + 1), { name: names[k] }));
  model.maximize(sum(variables));
  return model;
}

/** Big-M values, tiny ones, and all 17 digits. */
const number = fc.oneof(
  fc.constantFrom(0, 1, -1, 0.1, 1e9, -1e15, 1e-14),
  fc.double({ min: -1e19, max: 1e19, noNaN: true }).map((value) => value + 0),
);
const sides = fc
  .tuple(fc.oneof(number, fc.constant(-Infinity)), fc.oneof(number, fc.constant(Infinity)))
  .map(([lower, upper]) => ({ lower: Math.min(lower, upper), upper: Math.max(lower, upper) }));
const coefficients = fc.array(number, { maxLength: 5 });

const skewedModels = fc
  .record({
    columns: fc.array(fc.tuple(sides, fc.constantFrom("continuous", "integer")), { maxLength: 5 }),
    rows: fc.array(fc.tuple(coefficients, number, fc.constantFrom("le", "ge", "eq")), { maxLength: 5 }),
    costs: coefficients,
    factor: fc.array(fc.constantFrom(0, 0.3, -7, 1e4), { maxLength: 5 }),
    offset: number,
    sign: fc.constantFrom(1, -1),
  })
  .map(({ columns, rows, costs, factor, offset, sign }) => {
    const model = new Model();
    const x = columns.map(([bounds, type], j) => model.variable(`v${j}`, { ...bounds, type }));
    const form = (values) => sum(x.map((variable, j) => variable.times(values[j] ?? 0)));
    rows.forEach(([values, side, relation], i) => model.constrain(form(values)[relation](side), { name: `r${i}` }));
    const objective = form(costs).plus(offset).plus(form(factor).square().times(sign));
    model[sign > 0 ? "minimize" : "maximize"](objective);
    return model;
  });

/** The numbers as JSON, which does not tell 0 from −0, and the names. */
function contents(model) {
  const numbers = JSON.stringify(compile(model), (_, value) => (Math.abs(value) === Infinity ? String(value) : value));
  return [numbers, namesOf(model.listVariables()), namesOf(model.listConstraints())];
}

describe.each(["lp", "mps"])("%s", (format) => {
  const copy = async (model) => readModel(new TextEncoder().encode(await writeModel(model, format)));

  it.each([
    ["hullfit", readModel],
    ["HiGHS", readByHighs],
  ])("is read by %s to the same optimum", async (_, read) => {
    const property = fc.asyncProperty(programs, async ({ model, status, objective }) => {
      const result = await solve(await read(await writeModel(model, format), format));
      expect(result.status).toBe(status);
      if (status === "optimal") expect(result.objective).toBeCloseTo(objective, 5);
    });
    await fc.assert(property, { numRuns: 200 });
  });

  it("keeps every number and name of a model, in order", async () => {
    const property = fc.asyncProperty(skewedModels, async (model) => {
      expect(contents(await copy(model))).toEqual(contents(model));
    });
    await fc.assert(property, { numRuns: 500 });
  });

  it("keeps the small side of a wide range, and a row without sides", async () => {
    const model = await readModel("min\n x\nst\n a: 0.1 <= x <= 1e15\n b: -1e15 <= x <= 0.3\n c: x <= inf\nend");
    const { rowLower, rowUpper } = compile(await copy(model));
    expect([...rowLower].filter(Number.isFinite)).toEqual([0.1, -1e15]);
    expect([...rowUpper].filter(Number.isFinite)).toEqual([1e15, 0.3]);
    expect(rowLower).toHaveLength(format === "lp" ? 5 : 3);
  });

  it("writes the rows and columns that state an absolute value", async () => {
    const model = new Model();
    const x = model.variable("x", { upper: 1 });
    model.minimize(abs(x.minus(3)));
    expect((await solve(await copy(model))).objective).toBeCloseTo(2, 9);
  });

  it("keeps any names apart", async () => {
    const awkward = fc.constantFrom(
      ..."end,st,free,inflow,nancy,e1,1x,.5,RHS,RHS_V,BOUND,Obj,NAME,ENDATA,MARKER,'MARKER',*,$,x0,r1,a b,a_b,\\".split(
        ",",
      ),
      "é".repeat(300),
      "line\nEnd",
    );
    const name = fc.oneof(awkward, fc.string({ minLength: 1 }), fc.string({ minLength: 1, unit: "grapheme" }));
    await fc.assert(
      fc.asyncProperty(fc.array(name, { minLength: 1, maxLength: 6 }), async (names) => {
        const read = await copy(named(names));
        expect(new Set(namesOf(read.listConstraints())).size).toBe(names.length);
        expect((await solve(read)).objective).toBe((names.length * (names.length + 1)) / 2);
      }),
      { numRuns: 200 },
    );
  });

  it("changes only the names it must", async () => {
    const names = namesOf((await copy(named(["a b", "a_b", "x[é,1]", "r0"]))).listConstraints());
    expect(names).toEqual(["a_b~2", "a_b", format === "lp" ? "x({e9},1)" : "x[é,1]", "r0"]);
  });

  it("keeps an unconstrained variable continuous after an integer one", async () => {
    const model = new Model();
    const n = model.variable("n", { type: "integer", upper: 2.5 });
    model.variable("idle", { lower: 0.25, upper: 0.5 });
    model.maximize(n);
    expect((await solve(await copy(model))).objective).toBe(2);
  });
});
