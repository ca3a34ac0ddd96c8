import fc from "fast-check";
import { expect, test } from "vitest";
import * as hullfit from "../../../src/index.js";
import { at, build, collect, pointOf, programs, RUNS, sorted, vector } from "../../planning/small-models.js";

const { abs, allDifferent, and, anyOf, dot, findConflict, Model, not, or, solutions, solve, sos1, violations } =
  hullfit;

/** The solver and `violations` both accept just the expected points of the box. */
async function expectPoints({ model, x, box }, expected, backend) {
  const plans = await collect(solutions(model, { backend }));
  expect(sorted(plans.map((plan) => pointOf(plan, x)))).toEqual(sorted(expected));
  expect(box.filter((point) => violations(model, ({ index }) => point[index]).length === 0)).toEqual(expected);
}

test("anyOf keeps the points that meet one of its cases", () => {
  const ranges = fc.tuple(vector, fc.integer({ min: -4, max: 4 }), fc.constantFrom(0, 2, Infinity));
  const cases = fc.array(fc.array(ranges, { minLength: 1, maxLength: 2 }), { maxLength: 3 });
  const check = async (program, cases) => {
    const built = build(program);
    built.model.constrain(anyOf(cases.map((all) => all.map(([a, b, width]) => dot(a, built.x).between(b, b + width)))));
    const meets = (point) =>
      cases.some((all) => all.every(([a, b, width]) => at(a, point) >= b && at(a, point) <= b + width));
    await expectPoints(built, built.feasible.filter(meets), program.backend);
  };
  return fc.assert(fc.asyncProperty(programs, cases, check), RUNS);
}, 60_000);

test("allDifferent keeps the points whose terms differ, with few values or many", () => {
  const terms = fc.array(fc.tuple(vector, fc.integer({ min: -1, max: 1 })), { maxLength: 4 });
  const check = async (program, terms, scale) => {
    const built = build(program);
    built.model.constrain(allDifferent(terms.map(([a, b]) => dot(a, built.x).plus(b).times(scale))));
    const differ = (point) => new Set(terms.map(([a, b]) => at(a, point) + b)).size === terms.length;
    await expectPoints(built, built.feasible.filter(differ), program.backend === "yalps" ? "highs" : program.backend);
  };
  return fc.assert(fc.asyncProperty(programs, terms, fc.constantFrom(1, 50), check), { ...RUNS, numRuns: 10 });
}, 60_000);

test("and, or and not guard a comparison as their truth table says", () => {
  const { formula } = fc.letrec((tie) => ({
    formula: fc.tuple(fc.constantFrom("and", "or", "not"), fc.array(tie("part"), { minLength: 1, maxLength: 3 })),
    part: fc.oneof({ maxDepth: 2 }, fc.integer({ min: 0, max: 2 }), tie("formula")),
  }));
  const fold = (node, leaves, rules) =>
    typeof node === "number" ? leaves[node] : rules[node[0]](node[1].map((part) => fold(part, leaves, rules)));
  const truths = { and: (all) => all.every(Boolean), or: (all) => all.some(Boolean), not: ([first]) => !first };
  const check = async (tree, method) => {
    const built = build({ ranges: Array(4).fill([0, 1]), rows: [] });
    const condition = fold(tree, built.x, { and, or, not: ([first]) => not(first) });
    built.model.constrain(method === "itself" ? condition : built.x[3].ge(1)[method](condition));
    const allows = (point, isTrue) => (method === "itself" ? isTrue : point[3] === 1 || isTrue !== (method === "when"));
    await expectPoints(
      built,
      built.box.filter((point) => allows(point, fold(tree, point, truths))),
    );
  };
  return fc.assert(fc.asyncProperty(formula, fc.constantFrom("when", "unless", "itself"), check), RUNS);
}, 60_000);

function mixed() {
  const model = new Model();
  const x = model.variable("x", { lower: 2, upper: 20 });
  const cells = model.variables("cell", [3], { type: "integer", lower: 1, upper: 3 });
  const [y, z] = model.variables("on", [2], { type: "binary" });
  const apart = model.constrain(anyOf([x.le(1), x.ge(8)]), { name: "apart" });
  const distinct = model.constrain(allDifferent(cells), { name: "distinct" });
  model.constrain(x.ge(11).when(and(y, z)));
  model.minimize(x.plus(dot([1, 2, 3], cells)).minus(y.plus(z).times(5)));
  return { model, x, cells, y, z, apart, distinct };
}

test("they print, and add no variable to the model", () => {
  const { model, apart, distinct } = mixed();
  expect(String(apart)).toBe("apart: holds(x ≤ 1) + holds(x ≥ 8) ≥ 1");
  expect(String(distinct)).toBe("distinct: allDifferent(cell[0], cell[1], cell[2]) ≥ 1");
  expect(model.listVariables()).toHaveLength(6);
});

test("they survive a copy, the plain form, model files, decomposition and solveFixed", async () => {
  const { model } = mixed();
  const others = [model.copy(), hullfit.fromPlainModel(JSON.parse(JSON.stringify(hullfit.toPlainModel(model))))];
  for (const format of ["lp", "mps"]) {
    for (const plain of [false, true])
      others.push(await hullfit.readModel(await hullfit.writeModel(model, format, { plain })));
  }
  for (const other of others) expect((await solve(other)).objective).toBeCloseTo(11, 9);
  expect((await hullfit.solveFixed(model, await solve(model))).objective).toBeCloseTo(11, 9);
  model.listConstraints().forEach((constraint, k) => model.setBlock(constraint, k % 2));
  expect((await solve(model, { decompose: true })).objective).toBeCloseTo(11, 9);
});

test("findConflict names them, with the bounds that take part", async () => {
  const names = ({ constraints, bounds }) => [
    ...constraints.map(({ name }) => name),
    ...bounds.map(({ variable, side }) => `${variable} ${side}`),
  ];
  const { model, x, cells } = mixed();
  x.upper = 7;
  expect(names(await findConflict(model))).toEqual(["apart", "x lower", "x upper"]);
  x.upper = 20;
  const high = model.constrain(cells.at(0).ge(4), { name: "high" });
  expect(names(await findConflict(model))).toEqual(["high", "cell[0] upper"]);
  model.remove(high);
  for (const cell of cells) cell.upper = 2;
  expect(names(await findConflict(model))).toHaveLength(7);
});

test("they follow later edits, and need no bounds", async () => {
  const model = new Model();
  const cells = model.variables("cell", [3], { type: "integer", lower: 1, upper: 2 });
  const x = model.variable("x");
  model.constrain(allDifferent(cells));
  model.constrain(anyOf([x.le(-3), abs(x.minus(9)).le(1)]));
  model.minimize(cells.sum().plus(abs(x.minus(3))));
  expect((await solve(model)).status).toBe("infeasible");
  cells.at(0).upper = Infinity;
  expect((await solve(model)).objective).toBeCloseTo(11, 9);
  model.relax();
  await expect(solve(model)).rejects.toThrow("allDifferent(cell[0], cell[1], cell[2]) needs integer variables");
});

test("what they cannot state is refused by name", () => {
  const { x, y, z, cells } = mixed();
  expect(() => anyOf(x.le(1), x.ge(8))).toThrow("anyOf takes one argument");
  expect(() => anyOf([y])).toThrow("anyOf needs comparisons such as x.le(1), but was given on[0]");
  expect(() => anyOf([abs(x).ge(1)])).toThrow("A comparison in anyOf is not convex");
  expect(() => anyOf([x.square().le(1)])).toThrow("anyOf takes linear terms");
  expect(() => anyOf([sos1([y, z])])).toThrow("special ordered set");
  expect(() => anyOf([x.le(1), mixed().x.le(1)])).toThrow("different models");
  expect(() => allDifferent([x, y])).toThrow("but was given x");
  expect(() => and(y, cells.at(0))).toThrow("cell[0] is not one");
});
