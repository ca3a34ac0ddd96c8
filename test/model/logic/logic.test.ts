import { describe, expect, it } from "vitest";
import { loadBackend } from "../../../src/backends/registry.js";
import { feasibilityFault } from "../../../src/backends/verify/feasibility.js";
import {
  abs,
  compile,
  dualize,
  findConflict,
  max,
  Model,
  openSolver,
  piecewise,
  sensitivity,
  solve,
  solveFixed,
  sos1,
  sos2,
  sum,
} from "../../../src/index.js";
import { compile as compileWithLogic } from "../../../src/model/compile.js";
import { layoutOf } from "../../../src/model/layout.js";
import { withLogicAsRows } from "../../../src/model/logic/as-rows.js";

const BACKENDS = ["highs", "glpk", "yalps"];

/** Making up to 10 earns 3 each, if the plant is opened for 12. */
function plant(bounds = { lower: 0, upper: 10 }) {
  const model = new Model();
  const x = model.variable("x", bounds);
  const z = model.variable("z", { type: "binary" });
  const shut = model.constrain(x.le(0).unless(z), { name: "shut" });
  model.maximize(x.times(3).minus(z.times(12)));
  return { model, x, z, shut };
}

describe("the M of an indicator", () => {
  it.each([
    ["a row", ({ model, x }) => model.constrain(x.plus(model.variable("y", { lower: 2 })).le(12))],
    [
      "two rows together",
      ({ model, x }) => {
        const y = model.variable("y", { lower: 0 });
        model.constrain(x.le(y.plus(2)));
        model.constrain(y.times(2).le(x.plus(6)));
      },
    ],
    ["the other value of its switch", ({ model, x, z }) => model.constrain(x.le(10).when(z))],
    [
      "switches of which one is on",
      ({ model, x }) => {
        const modes = model.variables("mode", [[4, 10]], { type: "binary" });
        model.constraints("top", [[4, 10]], (top) => x.le(top).when(modes.at(top)));
        model.constrain(sum(modes).eq(1));
      },
    ],
    [
      "the domain of a function",
      ({ model, x }) =>
        model.constrain(
          piecewise(x, [
            [0, 0],
            [10, 1],
          ]).le(5),
        ),
    ],
  ])("follows from %s", async (_, bound) => {
    const parts = plant({ lower: 0 });
    bound(parts);
    expect((await solve(parts.model)).objective).toBeCloseTo(18, 9);
  });

  it.each([
    [/Give the variable x an upper bound: the indicator constraint shut needs/, () => {}],
    [/variable y a lower bound: the indicator constraint c1/, (model, y, z) => model.constrain(y.ge(1).when(z))],
    [
      /variable y an upper bound: the indicator/,
      (model, y, z) => (model.constrain(max(abs(y), 2).le(5).when(z)), (y.cost = 1)),
    ],
    [/variable y an upper bound: the SOS1 constraint c1/, (model, y, z) => model.constrain(sos1([y, z]))],
    [
      /variable y an upper bound: the semi-continuous variable y/,
      (_, y) => Object.assign(y, { lower: 1, semicontinuous: true }),
    ],
    [
      /variable y a lower bound: the piecewise-linear function f#1/,
      (model, y) =>
        model.constrain(
          piecewise(
            y,
            [
              [0, 0],
              [1, 1],
              [2, 0],
            ],
            { extend: true, name: "f" },
          ).le(0),
        ),
    ],
  ])("is needed by compile, which says %s, but not by solve", async (message, add) => {
    const { model, x, z } = plant({ lower: 0 });
    if (add.length > 0) x.upper = 10;
    add(model, model.variable("y"), z);
    expect(() => compile(model)).toThrow(message);
    expect(["optimal", "unbounded"]).toContain((await solve(model)).status);
  });

  it.each(BACKENDS)("leaks nothing on %s, however large it is", async (backend) => {
    const model = new Model();
    const x = model.variable("x", { lower: 0, upper: 1e12 });
    const z = model.variable("z", { type: "binary" });
    model.constrain(x.le(0.3).when(z));
    model.constrain(x.le(0.1).unless(z));
    const y = model.variable("y", { lower: 0, upper: 1e12 });
    model.constrain(y.le(0).when(z));
    model.minimize(abs(y.minus(2)).minus(x.times(100)));
    const result = await solve(model, { backend });
    expect([x, y, z].map(result.value)).toEqual([expect.closeTo(0.3, 12), 0, 1]);
  });

  it("is not needed to find that the rows alone are infeasible", async () => {
    const { model, x } = plant({ lower: 0 });
    model.constrain(x.le(-1));
    expect((await solve(model)).status).toBe("infeasible");
  });
});

describe.each(BACKENDS)("on %s, the objective bounds", (backend) => {
  function buying(options = {}) {
    const model = new Model();
    const x = model.variables("x", [2], { lower: 0, ...options });
    const need = model.constrain(sum(x).ge(30));
    return { model, need, x, a: x.at(0), b: x.at(1) };
  }
  const objectiveOf = async (model, options = {}) => (await solve(model, { backend, ...options })).objective;

  it("a semi-continuous variable", async () => {
    const { model, a, b } = buying({ lower: (k) => [50, 20][k], semicontinuous: true });
    model.minimize(a.times(2).plus(b.times(3)).minus(90));
    expect(await objectiveOf(model)).toBeCloseTo(0, 9);
    expect(
      await objectiveOf(model, {
        start: [
          [a, 1e7],
          [b, 0],
        ],
      }),
    ).toBeCloseTo(0, 9);
  });

  it("the members of a set, also where the optimum is far beyond the first point", async () => {
    const { model, need, x, a, b } = buying();
    need.setCoefficient(b, 1e-4);
    model.constrain(sos1(x));
    model.maximize(a.plus(b.times(1e-5)).negated());
    expect(await objectiveOf(model)).toBeCloseTo(-3, 7);
  });

  it("the argument of an extended function", async () => {
    const { model, a, b } = buying();
    model.minimize(
      piecewise(
        a,
        [
          [0, 0],
          [10, 50],
          [11, 51],
        ],
        { extend: "right" },
      ).plus(b.times(3)),
    );
    expect(await objectiveOf(model)).toBeCloseTo(70, 7);
  });
});

it("finds a model with logic unbounded only if it is", async () => {
  const { model, x, z } = plant();
  const y = model.variable("y", { lower: 0 });
  model.maximize(y);
  model.constrain(y.ge(x).when(z));
  expect((await solve(model)).status).toBe("unbounded");
});

describe("a point is judged by the logic itself", () => {
  const model = new Model();
  const x = [...model.variables("x", [3], { lower: 0, upper: 1e9 })];
  const w = model.variable("w", { lower: 2, upper: 5, semicontinuous: true });
  const z = model.variable("z", { type: "binary" });
  model.constrain(x[0].le(1).when(z), { name: "on" });
  model.constrain(sos2(x));
  model.minimize(
    piecewise(w, [
      [0, 0],
      [3, 6],
      [5, 7],
    ]),
  );
  const problem = compileWithLogic(model);
  const faultAt = (...values) =>
    feasibilityFault(problem, Float64Array.from(values), { names: layoutOf(model, problem) });

  it("and passes in each case", () => {
    expect([faultAt(9, 9, 0, 0, 0, 0), faultAt(0, 9, 9, 2, 1, 4), faultAt(1, 0, 0, 4, 1, 6.5)]).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  });

  it.each([
    [/constraint on is violated by 0.001/, [1.001, 0, 0, 0, 1, 0]],
    [/x\[2\] is outside its bounds/, [9, 9, 1e-3, 0, 0, 0]],
    [/w is outside its bounds/, [0, 0, 0, 1.5, 0, 3]],
    [/piecewise#1 is violated by 0.5/, [0, 0, 0, 4, 0, 6]],
  ])("and fails with %s", (fault, values) => expect(faultAt(...values)).toMatch(fault));
});

describe("every path honours the logic or refuses it by name", () => {
  it("gives a user's backend, and compile, a plain MILP", async () => {
    const { model } = plant();
    const highs = await loadBackend("highs");
    const seen = [];
    const backend = {
      name: "mine",
      capabilities: highs.capabilities,
      solve: (problem, settings) => (seen.push(problem), highs.solve(problem, settings)),
    };
    expect((await solve(model, { backend })).objective).toBe(18);
    expect(seen.filter((problem) => problem.logic)).toEqual([]);
    expect([...(await highs.solve(compile(model), {})).values]).toEqual([10, 1]);
  });

  it("follows edits in an open solver", async () => {
    const { model, x, z, shut } = plant();
    const solver = openSolver(model);
    const objectives = [];
    for (const edit of [
      () => {},
      () => (x.upper = 100),
      () => (shut.rhs = 97),
      () => z.fix(0),
      () => model.remove(shut),
    ]) {
      edit();
      objectives.push((await solver.solve()).objective);
    }
    solver.dispose();
    expect(objectives).toEqual([18, 288, 291, 291, 300].map((value) => expect.closeTo(value, 9)));
  });

  it("refuses what needs an LP", async () => {
    const { model, x, z, shut } = plant();
    const named = /indicator constraint shut/;
    expect(() => dualize(model)).toThrow(named);
    expect(() => model.relax()).toThrow(named);
    await expect(sensitivity(model)).rejects.toThrow(named);
    await expect(solve(model, { backend: "interior" })).rejects.toThrow(named);
    const result = await solve(model);
    expect(() => result.dual(shut)).toThrow(/shut has no duals.*solveFixed/);
    model.minimize(x.square());
    await expect(solve(model, { backend: "interior" })).rejects.toThrow(named);
    z.type = "continuous";
    await expect(solve(model)).rejects.toThrow(/shut depends on z, which is no longer binary/);
  });

  it("keeps a set through relax", async () => {
    const model = new Model();
    const x = model.variables("x", [2], { lower: 0, upper: 2.5, type: "integer" });
    model.constrain(sos1(x));
    model.maximize(sum(x));
    model.relax();
    expect((await solve(model)).objective).toBe(2.5);
  });

  it("puts the added rows in the blocks of what they state", () => {
    const { model, x, z, shut } = plant({ lower: 2, upper: 10, semicontinuous: true });
    model.setBlock(shut, "a");
    model.constrain(x.eq(5).when(z), { block: "a" });
    const problem = compileWithLogic(model);
    const form = withLogicAsRows(problem);
    expect(form.blocks(layoutOf(model, problem).blocks())).toEqual(Array.from(form.problem.rowLower, () => "a"));
  });

  it("works out the added binaries of a start", async () => {
    const model = new Model();
    const x = [...model.variables("x", [4], { lower: 1, upper: 5, semicontinuous: true })];
    model.constrain(sos2(x));
    model.maximize(
      piecewise(sum(x), [
        [0, 0],
        [4, 1],
        [10, 9],
      ]),
    );
    const result = await solve(model, {
      start: x.map((variable, k) => [variable, k < 2 ? 0 : 3]),
      gap: 1e9,
      backend: "glpk",
    });
    const problem = compileWithLogic(model);
    const form = withLogicAsRows(problem);
    const guess = form.embed(Float64Array.of(0, 0, 3, 3, 11 / 3));
    expect([...guess.filter((_, j) => form.problem.integer[j])]).toEqual([0, 0, 1, 0, 0, 1, 1, 1]);
    expect(result.objective).toBeGreaterThanOrEqual(11 / 3);
  });
});

describe("a conflict", () => {
  const describeConflict = ({ constraints, bounds }) => [
    ...constraints.map(({ name }) => name),
    ...bounds.map(({ variable, side }) => `${variable.name}.${side}`),
  ];

  it("holds an indicator, but not the bounds that only gave its M", async () => {
    const { model, x, z } = plant();
    model.constrain(x.le(9), { name: "spare" });
    model.constrain(x.ge(1), { name: "order" });
    z.upper = 0;
    expect(describeConflict(await findConflict(model))).toEqual(["shut", "order", "z.upper"]);
  });

  it("holds a set, and the bound of a semi-continuous variable", async () => {
    const model = new Model();
    const x = model.variable("x", { lower: 5, upper: 9, semicontinuous: true });
    const y = model.variable("y", { lower: 0, upper: 9 });
    model.constrain(sos1([x, y]), { name: "one" });
    model.constrain(x.plus(y).between(1, 4), { name: "total" });
    model.constrain(x.ge(y), { name: "more" });
    model.constrain(y.le(x.times(3)), { name: "spare" });
    const members = describeConflict(await findConflict(model));
    expect(members).toContain("x.lower");
    expect(members).toContain("total");
    expect(members).not.toContain("x.upper");
  });

  it("goes through a function that is not convex", async () => {
    const model = new Model();
    const x = model.variable("x", { lower: -1, upper: 1 });
    model.constrain(x.le(0.5), { name: "spare" });
    model.constrain(
      piecewise(
        x,
        [
          [-1, 1],
          [0, 0],
          [1, 1],
        ],
        { extend: true },
      ).ge(2),
      { name: "far" },
    );
    const members = describeConflict(await findConflict(model));
    expect([members.length, members]).toEqual([3, expect.arrayContaining(["far", "x.lower"])]);
  });
});

describe("a result", () => {
  it("gives an indicator's slack only where it must hold", async () => {
    const { model, x, z, shut } = plant();
    const cap = model.constrain(x.le(14).when(z));
    const result = await solve(model);
    expect([shut, cap].map(result.slack)).toEqual([Infinity, 4]);
  });

  it("gets prices with its choices fixed, and leaves the model as it is", async () => {
    const { model, x, z, shut } = plant();
    const cap = model.constrain(x.le(8).when(z));
    const before = String(model);
    const fixed = await solveFixed(model, await solve(model));
    expect(
      [fixed.objective, fixed.dual(cap), fixed.dual(shut), fixed.reducedCost(z)].map((value) => value + 0),
    ).toEqual([12, 3, 0, -12]);
    expect(String(model)).toBe(before);
  });

  it("is refused by solveFixed when it does not decide the model", async () => {
    const { model, x, z } = plant();
    const result = await solve(model);
    await expect(solveFixed(model.copy(), result)).rejects.toThrow(/another model/);
    z.upper = 0;
    expect((await solveFixed(model, result)).status).toBe("infeasible");
    model.variable("late", { type: "integer" });
    await expect(solveFixed(model, result)).rejects.toThrow(/no value for late/);
    model.constrain(x.ge(1));
    await expect(solveFixed(model, await solve(model))).rejects.toThrow(/status "infeasible"/);
  });
});

it("fixes a semi-continuous variable at zero, or at a value that it must then take", async () => {
  const model = new Model();
  const x = model.variable("x", { lower: 2, upper: 5, semicontinuous: true });
  model.minimize(x);
  expect(() => x.fix(1)).toThrow(/bounds are 2 and 5/);
  x.fix(3);
  expect((await solve(model)).objective).toBe(3);
  x.fix(0);
  x.unfix();
  expect(String(model)).toContain("2 ≤ x ≤ 5 or 0");
});

it.each([
  [({ x }) => x.le(1).when(x), /needs a binary variable, but x is not one/],
  [({ x, z }) => x.le(1).when(z.eq(1)), /needs a binary variable, as in when\(z\)/],
  [({ x, z }) => x.le(1).when(z).unless(z), /second condition/],
  [({ x }) => x.le(1).when(plant().z), /different models/],
  [({ model }) => model.constrain(sum([]).le(-1).when(plant().z)), /another model/],
  [({ x, z }) => sos1([x, z]).when(z), /cannot make a set conditional/],
  [({ x, z }) => sos1(x, z), /one argument/],
  [({ x }) => sos2([x, x.plus(1)]), /Member 1 of sos2 is x \+ 1/],
  [({ model, x, z }) => (model.constrain(sos1([x, z])).upper = 1), /special ordered set, which cannot be edited/],
  [({ model }) => model.variable("s", { semicontinuous: 5 }), /must be true or false/],
])("refuses mistake %#", (make, message) => expect(() => make(plant())).toThrow(message));
