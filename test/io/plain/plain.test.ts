import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compile } from "../../../src/model/compile.js";
import * as hullfit from "../../../src/index.js";
import { blockPrograms } from "../../../src/testing/backends/block-programs.js";
import { integerPrograms, linearPrograms, quadraticPrograms } from "../../../src/testing/backends/programs.js";
import { marketSplit } from "../../backends/integer/market-split.js";
import { build, CONSTRUCTS, programs } from "../../model/logic/programs.js";

const { abs, fromPlainModel, fromPlainResult, InputError, max, min, Model, ModelError, solve, solveFixed } = hullfit;
const { piecewise, sos2, sum, toPlainModel, toPlainResult } = hullfit;

const throughJson = (data) => JSON.parse(JSON.stringify(structuredClone(data)));
const copyOf = (model) => fromPlainModel(throughJson(toPlainModel(model)));
/** JSON writes −0 as 0. */
const text = (data) => JSON.stringify(data, (_, value) => (Math.abs(value) === Infinity ? String(value) : value));

function expectSameModel(copy, model) {
  expect(copy.toString(Infinity)).toBe(model.toString(Infinity));
  expect(text(compile(copy))).toBe(text(compile(model)));
  expect(copy.listConstraints().map(({ block }) => block)).toEqual(model.listConstraints().map(({ block }) => block));
}

/** All that can be read from a result, with the messages of the readers that throw. */
function readings(model, result) {
  const point = result.best ?? result.unverified ?? result;
  const read = (name, handles) =>
    handles.map((handle) => {
      try {
        return point[name](handle);
      } catch (error) {
        return error.message;
      }
    });
  const [variables, constraints] = [model.listVariables(), model.listConstraints()];
  return JSON.parse(
    text([
      result,
      ["value", "reducedCost", "ray"].map((name) => read(name, variables)),
      ["slack", "dual", "farkas"].map((name) => read(name, constraints)),
    ]),
  );
}

/** Solves a copy, as a worker would, and reads the result against the original. */
async function solveApart(model, solveCopy = (copy) => solve(copy)) {
  const copy = copyOf(model);
  const remote = await solveCopy(copy);
  const result = fromPlainResult(model, throughJson(toPlainResult(copy, remote)));
  expect(readings(model, result)).toEqual(readings(copy, remote));
  return result;
}

it.each([
  ["linear", linearPrograms(), {}],
  ["integer", integerPrograms(), {}],
  ["quadratic", quadraticPrograms(), {}],
  ["block", blockPrograms(), { decompose: true }],
  ["logic", programs(CONSTRUCTS).map((program) => ({ model: build(program) })), {}],
])("%s programs and their results make the round trip", async (_, arbitrary, options) => {
  const property = fc.asyncProperty(arbitrary, async ({ model }) => {
    expectSameModel(copyOf(model), model);
    await solveApart(model, (copy) => solve(copy, options));
  });
  await fc.assert(property, { numRuns: 15 });
});

it("carries nested, shared and squared pieces, odd names and removed constraints", async () => {
  const model = new Model();
  const x = model.variables("größe", [["a,b", "__proto__"], [{ id: 7 }]], { lower: -5, upper: 5 });
  const [a, b] = x;
  const shared = abs(a.minus(1));
  model.remove(model.constrain(abs(b).le(0)));
  model.constrain(max(shared.plus(b), 2).le(4), { name: "", block: 0 });
  model.constrain(min(a, b).ge(-3), { block: "0" }).setCoefficient(b, 0.5);
  model.minimize(sum([shared, max(b, 0).square(), shared.square(), a.plus(b).minus(9).square().times(1e-7)]));
  expectSameModel(copyOf(model), model);
  expect(toPlainModel(model).pieces.filter(({ name }) => name === "abs")).toHaveLength(1);
  const result = await solveApart(model);
  expect(x.map(result.value).at("a,b", x.keys()[0][1])).toBeCloseTo(1, 5);
});

it("remembers what fix, relax and a binary type have put aside", () => {
  const model = new Model();
  const [fixed, narrowed] = model.variables("x", [2], { lower: -2, type: "integer" });
  fixed.fix(3);
  narrowed.type = "binary";
  model.relax();
  const copy = copyOf(model);
  for (const undo of [
    (own) => own.unrelax(),
    (own) => own.variableNamed("x[0]").unfix(),
    (own) => (own.variableNamed("x[1]").type = "continuous"),
  ]) {
    [copy, model].forEach(undo);
    expectSameModel(copy, model);
  }
  expect([copy.variableNamed("x[0]").lower, copy.variableNamed("x[1]").lower]).toEqual([-2, -2]);
});

it("keeps the side of a jump that the optimum took", async () => {
  const model = new Model();
  const x = model.variable("x", { lower: 1, upper: 1 });
  // prettier-ignore
  const step = piecewise(x, [[0, 0], [1, 0], [1, 5], [2, 5]]);
  model.constrain(step.eq(5));
  expect((await solveApart(model)).value(step)).toBe(5);
});

describe("a result", () => {
  it("keeps a limit's best point, and its infinite gap", async () => {
    const { model, take, objective } = marketSplit(7);
    const start = (copy) => take.values().map(({ name }) => [copy.variableNamed(name), 0]);
    const { best } = await solveApart(model, (copy) => solve(copy, { timeLimit: 0, start: start(copy) }));
    expect(best.value(objective)).toBe(best.objective);
    expect(await solveApart(model, (copy) => solve(copy, { timeLimit: 0 }))).toEqual({
      status: "limit",
      bound: -Infinity,
      gap: Infinity,
    });
  });

  it("keeps the prices of solveFixed", async () => {
    const model = new Model();
    const x = model.variables("x", [3], { lower: 0, upper: 4 });
    model.constrain(sos2(x));
    const cap = model.constrain(sum(x).le(6));
    model.maximize(x.sum((amount, k) => amount.times(k + 1)));
    const result = await solveApart(model, async (copy) => solveFixed(copy, await solve(copy)));
    expect(result.dual(cap)).toBe(2);
  });

  it("keeps a failure's message and point", async () => {
    const model = new Model();
    model.constrain(model.variable("x").ge(2), { name: "floor" });
    const capabilities = { bounds: true, duals: true, algorithms: [] };
    const solveWrongly = async ({ cost }) => ({ status: "optimal", values: cost.map(() => 0) });
    const result = await solveApart(model, (copy) =>
      solve(copy, { backend: { name: "wrong", capabilities, solve: solveWrongly } }),
    );
    expect(result).toMatchObject({ status: "failure", unverified: { violation: 2, constraint: "floor" } });
  });

  it("keeps what implicit columns add to the objective and the rows", async () => {
    const model = new Model();
    const demand = model.constrain(sum([]).ge(6));
    const result = await solveApart(model, (copy) => {
      const column = { cost: 5, coefficients: new Map([[copy.listConstraints()[0], 2]]) };
      return solve(copy, { decompose: { implicitBlocks: [{ price: () => [column] }] } });
    });
    expect([result.objective, result.slack(demand)]).toEqual([15, 0]);
    expect([...result.weights].map(([{ coefficients }, weight]) => [coefficients.get(demand), weight])).toEqual([
      [2, 3],
    ]);
  });

  it("is refused with another model, or if it is damaged", async () => {
    const [model, other] = ["x", "y"].map((name) => {
      const own = new Model();
      own.variable(name);
      return own;
    });
    const result = await solve(model);
    const plain = toPlainResult(model, result);
    expect(() => toPlainResult(other, result)).toThrow(/result of another model/);
    expect(() => toPlainResult(result)).toThrow(/a model, and then its result/);
    expect(() => toPlainResult(model, solve(model))).toThrow(/awaited/);
    expect(() => fromPlainResult(other, plain)).toThrow(ModelError);
    expect(() => fromPlainResult(model, { ...plain, solution: undefined })).toThrow(/must have a solution/);
    const short = { ...plain, solution: { ...plain.solution, values: [] } };
    expect(() => fromPlainResult(model, short)).toThrow(/solution.values must have 1 numbers, not 0/);
  });
});

const terms = { variables: [0], coefficients: [1] };
const hinge = { kind: "max", name: "max", parts: [terms, { variables: [], coefficients: [] }] };
const row = (fields) => ({ constraints: [{ name: "c", ...terms, ...fields }] });
const goal = (fields) => ({ objective: { sense: "minimize", ...terms, ...fields } });

it.each([
  [{ format: 2 }, /format must be 1, the only format/],
  [{ variables: [{ name: "x", lower: NaN }] }, /variables.0.lower must be a finite number/],
  [{ variables: [{ name: "x", uper: 1 }] }, /variables.0 must be an object with no keys but name, lower, upper/],
  [{ variables: [{ name: "x", lower: 2, upper: 1 }] }, /at variables.0: .*lower bound 2 above/],
  [{ variables: [{ name: "x", upper: 1, fixed: 2 }] }, /cannot be fixed at 2/],
  [row({ variables: [1] }), /at constraints.0: There is no variable 1/],
  [row({ coefficients: [] }), /1 variables, but 0 coefficients/],
  [row({ lower: 1, upper: 0 }), /lower bound 1 above/],
  [row({ when: 0, sos: 1 }), /at most one of/],
  [row({ sos: 1, upper: 1 }), /no bounds/],
  [row({ pieces: [[0, 1]] }), /no piece 0/],
  [{ pieces: [hinge], ...row({ pieces: [[0, 1]], lower: 1 }) }, /not convex/],
  [{ pieces: [hinge, { ...hinge, kind: "min", parts: [{ ...terms, pieces: [[0, 1]] }] }] }, /pieces.1: .*curvature/],
  [{ pieces: [{ ...hinge, kind: "piecewise", parts: [terms] }] }, /needs segments/],
  [
    {
      pieces: [
        { ...hinge, parts: [terms] },
        { ...hinge, parts: [{ variables: [], coefficients: [], pieces: [[0, 1]] }] },
      ],
      ...goal({ squares: [[1, 1]] }),
    },
    /keeps one sign/,
  ],
  [goal({ hessian: [[0, 0, -1]] }), /at objective: .*not convex/],
  [{ pieces: [hinge], ...goal({ squares: [[0, -1]] }) }, /only as a cost/],
])("refuses data that is no model: %#", (changes, message) => {
  const plain = { format: 1, variables: [{ name: "x" }], constraints: [], ...goal({}), ...changes };
  expect(() => fromPlainModel(plain)).toThrow(message);
  expect(() => fromPlainModel(plain)).toThrow(InputError);
});

it.each([undefined, "{}", new Model()])("says what %s is not", (given) => {
  expect(() => fromPlainModel(given)).toThrow(/not a plain model: it must be an object with no keys but format/);
});
