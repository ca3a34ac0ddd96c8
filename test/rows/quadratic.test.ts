import { describe, expect, test } from "vitest";
import * as hullfit from "../../src/index.js";

const { abs, dot, expr, max, Model, norm, piecewise, quadForm, relation, solve, solveFixed, sum, violations } = hullfit;
const BACKENDS = ["highs", "glpk", "yalps", "interior"];

function plane(options = {}) {
  const model = new Model();
  const [x, y] = ["x", "y"].map((name) => model.variable(name, options));
  return { model, x, y, t: model.variable("t", { lower: 0 }), z: () => model.variable("z", { type: "binary" }) };
}

describe.each(BACKENDS)("on %s", (backend) => {
  test.each([
    ["squares", 0.5, ({ x, y }) => relation`${x}^2 + ${y}^2 <= 25`],
    ["squares, turned", -0.5, ({ x, y }) => relation`-${x}^2 - ${y}^2 >= -25`],
    ["a norm", 5, ({ x, y }) => norm([x, y]).le(5)],
    ["a cone", 0.5, ({ x, y, t }) => ((t.upper = 5), relation`${x}^2 + ${y}^2 <= ${t}^2`)],
    ["a cone, turned", -0.5, ({ x, y, t }) => ((t.upper = 5), relation`${t}^2 >= ${x}^2 + ${y}^2`)],
  ])("a disc of free variables, as %s, has its exact point and dual", async (_, dual, state) => {
    const made = plane();
    const { model, x, y } = made;
    const disc = model.constrain(state(made));
    model.maximize(expr`3 ${x} + 4 ${y}`);
    const result = await solve(model, { backend });
    const read = [result.objective, result.value(x), result.dual(disc), result.slack(disc), result.reducedCost(x)];
    [25, 3, dual, 0, 0].forEach((right, k) => expect(read[k]).toBeCloseTo(right, 7));
  });

  test("discs apart are infeasible, and a cone can be unbounded", async () => {
    const { model, x, y, t } = plane();
    model.constrain(relation`${x}^2 + ${y}^2 <= ${t}^2`);
    model.maximize(expr`${x} + ${y} - 1.4 ${t}`);
    const open = await solve(model, { backend });
    expect(open.status).toBe("unbounded");
    expect(Math.hypot(open.ray(x), open.ray(y))).toBeLessThan(open.ray(t) + 1e-6);
    t.upper = 1;
    model.constrain(norm([x.minus(2), y.minus(2)]).le(1.8));
    expect((await solve(model, { backend })).status).toBe("infeasible");
  });

  test("a depot may lie on a customer", async () => {
    const { model, x, y } = plane();
    const customers = [
      [1, 2, 5],
      [4, 6, 1],
      [6, 14, 2],
    ];
    model.minimize(sum(customers, ([a, b, load]) => norm([x.minus(a), y.minus(b)]).times(load)));
    expect((await solve(model, { backend })).objective).toBeCloseTo(31, 6);
  });
});

test.each([1e-6, 1e-3, 1e3, 1e6])("a ball of radius %d is solved to the same digits", async (radius) => {
  for (const state of [(x) => sum(x, (it) => it.square()).le(radius ** 2), (x) => norm(x).le(radius)]) {
    const model = new Model();
    const x = model.variables("x", [4]);
    model.constrain(state(x));
    model.maximize(dot([1, 2, 2, 4], x));
    const result = await solve(model);
    expect(result.objective / radius, result.message).toBeCloseTo(5, 5);
    expect(violations(model, result)).toEqual([]);
  }
});

test("rotated cones, nested norms and a sign that a constraint gives", async () => {
  const { model, x, y, t } = plane();
  model.constrain(x.ge(0));
  model.constrain(x.times(t).ge(4));
  model.minimize(x.plus(t.times(4)));
  expect((await solve(model)).objective).toBeCloseTo(8, 6);
  model.minimize(norm([max(y.negated().plus(3), 0), abs(y.plus(3)), norm([x, t])]).square());
  expect((await solve(model)).objective).toBeCloseTo(26, 5);
});

test("a norm of many variables is solved in one round", async () => {
  const model = new Model();
  const x = model.variables("x", [400]);
  model.constrain(norm(x).le(3));
  model.maximize(sum(x));
  const result = await solve(model);
  expect(result.objective).toBeCloseTo(60, 7);
  expect(result.attempts.at(-1).reason).toMatch(/after 1 round$/);
});

test("a parabola that is unbounded along no ray gets no verdict", async () => {
  const { model, x, y } = plane();
  model.constrain(x.square().le(y));
  model.maximize(x);
  expect((await solve(model)).status).toBe("failure");
});

describe.each(["highs", "glpk", "yalps"])("with integers on %s", (backend) => {
  const means = [0.9, 1.4, 1.1, 1.7, 0.6, 1.2];
  const exposures = [0.2, 0.9, -0.3, 1.1, 0.1, 0.5];
  const matrix = exposures.map((a, i) => exposures.map((b, j) => a * b + (i === j ? 0.3 + 0.1 * i : 0)));
  // For two assets the objective is a parabola in the share of the first.
  const best = (unit) =>
    Math.min(
      ...matrix.flatMap((row, i) =>
        row.slice(0, i).map((both, j) => {
          const [a, b] = [row[i] - 2 * both + matrix[j][j], 2 * (both - matrix[j][j]) - unit * (means[i] - means[j])];
          const share = Math.min(1, Math.max(0, -b / (2 * a)));
          return a * share ** 2 + b * share + matrix[j][j] - unit * means[j];
        }),
      ),
    );

  test.each([
    ["rows", 1, 1],
    ["indicators", 1, 1],
    ["rows", 0, 1e-6],
  ])("two of six assets by %s, with returns at %d and a scale of %d", async (how, unit, scale) => {
    const model = new Model();
    const share = model.variables("share", [6], { lower: 0 });
    const held = model.variables("held", [6], { type: "binary" });
    const budget = model.constrain(sum(share).eq(1));
    model.constraints("only", [6], (k) =>
      how === "rows" ? share.at(k).le(held.at(k)) : share.at(k).le(0).unless(held.at(k)),
    );
    model.constrain(sum(held).le(2));
    model.maximize(dot(means, share).times(unit).minus(quadForm(share, matrix)).times(scale));
    const result = await solve(model, { backend });
    expect(result.objective / scale, result.message).toBeCloseTo(-best(unit), 6);
    expect([result.gap, typeof result.proof]).toEqual([0, "string"]);
    const rough = await solve(model, { backend, gap: 0.2, start: result });
    expect([rough.status, rough.gap <= 0.2, rough.bound >= result.objective - 1e-9]).toEqual(["optimal", true, true]);
    if (unit === 0)
      expect((await solveFixed(model, result, { backend })).dual(budget) / scale).toBeCloseTo(-2 * best(0), 5);
  });

  test("free integers far from zero, an exact fit, and no end", async () => {
    const { model, x, y } = plane({ type: "integer" });
    model.minimize(expr`(${x} - 1000.4)^2 + (${x} + 2 ${y} - 3)^2`);
    expect((await solve(model, { backend })).objective).toBeCloseTo(0.36, 6);
    model.minimize(expr`(${x} - 7)^2 + (${x} + 2 ${y} - 3)^2`);
    expect((await solve(model, { backend })).objective).toBe(0);
    model.minimize(expr`(${x} - ${y})^2 - ${x}`);
    expect((await solve(model, { backend })).status).toBe("unbounded");
  });

  test("logic may be all that bounds the model", async () => {
    const { model, x, y, z } = plane();
    const on = z();
    model.constrain(x.le(3).when(on));
    model.constrain(x.le(5).unless(on));
    model.minimize(expr`(${y} - ${x})^2 - ${x} - ${on}`);
    expect((await solve(model, { backend })).objective).toBeCloseTo(-5, 6);
  });

  test("a condition on a quadratic or a norm, and a curve", async () => {
    const { model, x, y, z } = plane({ lower: -9, upper: 9 });
    const near = z();
    model.constrain(relation`(${x} - 1)^2 + ${y}^2 <= 1`.when(near));
    model.constrain(
      norm([x.plus(5), y.minus(4)])
        .le(2)
        .unless(near),
    );
    model.maximize(y);
    expect((await solve(model, { backend })).objective).toBeCloseTo(6, 6);
    model.maximize(
      piecewise(x, [
        [-9, 5],
        [0, 0],
        [9, 27],
      ]),
    );
    expect((await solve(model, { backend })).objective).toBeCloseTo(6, 6);
  });
});

describe("a quadratic constraint", () => {
  test.each([
    [/q is not convex.* involves/, ({ x, y }) => relation`${x}^2 + ${y}^2 >= 1`],
    [/q is not convex.*one side only/, ({ x }) => x.square().eq(1)],
    [/q is not convex.*keeps one sign/, ({ x, y }) => x.square().le(y.square())],
    [/q is not convex/, ({ x, t }) => x.square().le(t.square().plus(1))],
    [/q is not convex/, ({ x, y, t }) => x.square().le(t.square().plus(y))],
    [/q is not convex/, ({ x, t }) => x.times(t).le(1)],
    [/q is not convex: norm\(x, y\) is convex/, ({ x, y }) => norm([x, y]).ge(1)],
    [/q is a cone with a condition/, ({ x, t, z }) => x.square().le(t.square()).when(z())],
    [/q has abs\(x\)², but its factors must be linear/, ({ x }) => abs(x).square().le(1)],
  ])("is refused with %s", (message, state) => {
    const made = plane();
    expect(() => made.model.constrain(state(made), { name: "q" })).toThrow(message);
    expect(made.model.listConstraints()).toEqual([]);
  });

  test("prints, is edited and copied, and is checked again when it is solved", async () => {
    const { model, x, y, t } = plane();
    const disc = model.constrain(relation`(${x} - 1)^2 + ${y}^2 - ${y} <= 4`, { name: "disc" });
    expect([`${disc}`, `${disc.expression}`]).toEqual(["disc: (x - 1)² + y² - y ≤ 4", "(x - 1)² + y² - y"]);
    expect(violations(model, { x: 4, y: 2, t: 0 })).toMatchObject([{ name: "disc", amount: 7 }]);
    expect(() => disc.setBounds(1, Infinity)).toThrow(/disc is not convex/);
    disc.setCoefficient(y, 0);
    disc.rhs = 9;
    model.maximize(x);
    expect((await solve(model.copy())).objective).toBeCloseTo(4, 7);
    model.constrain(y.square().le(t.square()), { name: "cone" });
    t.lower = -1;
    await expect(solve(model)).rejects.toThrow(/cone is not convex/);
  });

  test.each(["compile", "dualize", "sensitivity", "findConflict", "findBlocks", "blockStructure", "decompose"])(
    "is refused by %s, as a norm is",
    async (name) => {
      const call = async (model) => (name === "decompose" ? solve(model, { decompose: true }) : hullfit[name](model));
      const { model, x, y } = plane();
      const disc = model.constrain(x.square().le(1), { name: "disc" });
      await expect(call(model)).rejects.toThrow(/has the quadratic constraint disc/);
      model.remove(disc);
      model.minimize(norm([x, y]));
      await expect(call(model)).rejects.toThrow(/has the norm/);
    },
  );

  test("survives the plain form and both file formats", async () => {
    const { model, x, y, t, z } = plane();
    const s = model.variable("s", { upper: 0 });
    model.constrain(x.le(0).unless(z()));
    model.constrain(
      quadForm(
        [x.minus(1), y],
        [
          [2, 1],
          [1, 3],
        ],
      )
        .plus(x)
        .le(9),
    );
    model.constrain(relation`-${s} * (${t} + 1) >= (${x} + ${y})^2 + 2`);
    model.constrain(norm([x.minus(4), y, 1]).le(3));
    model.minimize(expr`${t} - ${s} + ${norm([x, y.minus(5)])} + 1`);
    const result = await solve(model);
    const plain = hullfit.fromPlainModel(JSON.parse(JSON.stringify(hullfit.toPlainModel(model))));
    expect(plain.toJSON()).toBe(model.toJSON());
    expect(hullfit.fromPlainResult(plain, hullfit.toPlainResult(model, result)).objective).toBe(result.objective);
    for (const format of ["lp", "mps"]) {
      const read = await hullfit.readModel(await hullfit.writeModel(model, format));
      expect((await solve(read)).objective).toBeCloseTo(result.objective, 5);
    }
  });

  const mps = (section) => `NAME\nROWS\n N o\n L q\nCOLUMNS\n x o -1\n y o -1\nRHS\n r q 3\n${section}\nENDATA`;
  test.each([
    "Minimize\n -x - y\nSubject To\n q: [ x^2 + x * y + y ^2 ] <= 3\nEnd",
    "Minimize\n -x - y\nSubject To\n q: - [ x^2 + 0.5 x y + 0.5 y * x + y^2 ] >= -3\nEnd",
    mps("QCMATRIX q\n x x 1\n x y 0.5\n y x 0.5\n y y 1"),
    mps("QSECTION q\n x x 2\n x y 1\n y y 2"),
  ])("is read from %j", async (text) => {
    expect((await solve(await hullfit.readModel(text))).objective).toBeCloseTo(-2, 7);
  });
});
