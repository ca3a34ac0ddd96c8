import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compile, Model, ModelError, sum } from "../../src/model/index.js";

describe("building", () => {
  it("merges terms, moves constants right and compiles by columns", () => {
    const model = new Model();
    const [x, y] = model.variables("x", [2], { lower: (k) => -k });
    model.constrain(x.plus(x).plus(y).plus(1).le(y.times(4).plus(6)));
    model.constrain(x.minus(x).plus(y).minus(1).between(0, 2));
    model.maximize(y.times(2).plus(3));
    const { matrix, ...problem } = compile(model);
    expect([...matrix.starts, ...matrix.rows, ...matrix.values]).toEqual([0, 1, 3, 0, 0, 1, 2, -3, 1]);
    expect([...problem.rowLower, ...problem.rowUpper]).toEqual([-Infinity, 1, 5, 3]);
    expect([problem.sense, problem.offset, ...problem.cost, problem.lower[1]]).toEqual(["maximize", 3, 0, 2, -1]);
  });

  it("multiplies out a quadratic, and pads it for later variables", () => {
    const model = new Model();
    const [x, y] = model.variables("x", [2]);
    model.minimize(x.minus(y.times(2)).plus(3).square());
    model.variable("later");
    const { offset, cost, hessian } = compile(model);
    expect([offset, ...cost]).toEqual([9, 6, -12, 0]);
    expect([...hessian.starts, ...hessian.values]).toEqual([0, 2, 4, 4, 2, -4, -4, 8]);
  });

  it("indexes families by keys and counts", () => {
    const ship = new Model().variables("ship", [["a", "b"], 3]);
    expect([ship.at("b", 1).name, ship.at("b", 1).index, [...ship].length]).toEqual(["ship[b,1]", 4, 6]);
  });

  it("flattens a chain too deep for recursion, and a recurrence that doubles at each step", () => {
    const model = new Model();
    const x = model.variables("x", [100_000]);
    let twice = x.at(0).plus(0);
    for (let step = 0; step < 100; step++) twice = twice.times(0.5).plus(twice.times(0.5));
    model.minimize(sum(x).plus(twice));
    expect([...compile(model).cost.slice(0, 2), compile(model).cost.at(-1)]).toEqual([2, 1, 1]);
  });

  it("relaxes integers and moves constraints between blocks", () => {
    const model = new Model();
    const row = model.constrain(model.variable("x", { type: "binary" }).le(1), { block: "a" });
    model.relax();
    model.setBlock(row, 2);
    expect([compile(model).integer, compile(model).upper[0], row.block]).toEqual([undefined, 1, 2]);
  });

  it("prints as mathematics", () => {
    const model = new Model();
    const x = model.variable("x");
    const n = model.variable("n", { type: "integer", lower: 0, upper: 5 });
    model.constrain(n.times(2).minus(x).ge(1), { name: "cover", block: "a" });
    model.constrain(x.between(-1, 1));
    model.minimize(x.minus(1).square());
    expect(`${model}`.split("\n")).toEqual([
      "minimize x² - 2 x + 1",
      "subject to",
      "  cover: 2 n - x ≥ 1  (block a)",
      "  c1: -1 ≤ x ≤ 1",
      "variables",
      "  x free",
      "  0 ≤ n ≤ 5, integer",
    ]);
    expect(model.toString(1)).toContain("… and 1 more");
  });
});

describe("mistakes", () => {
  const stranger = new Model().variable("stranger");
  it.each([
    [/\(x\).times was given NaN/, (_, x) => x.times(NaN)],
    [/was given undefined/, (_, x) => x.le(undefined)],
    [/was given "2"/, (_, x) => x.plus("2")],
    [/on x has the upper bound NaN/, (_, x) => x.le(NaN)],
    [/lower bound Infinity/, (_, x) => x.eq(Infinity)],
    [/Term 1 of a sum is undefined/, (_, x) => sum(2, (k) => [x][k])],
    [
      /y\[2\] has its lower bound 2 above its upper bound 1/,
      (m) => m.variables("y", [3], { lower: (k) => k, upper: 1 }),
    ],
    [/Unknown option "lb"/, (m) => m.variable("y", { lb: 0 })],
    [/x and stranger belong to different models/, (_, x) => x.plus(stranger)],
    [/stranger belongs to another model/, (m) => m.constrain(stranger.le(1))],
    [/stranger belongs to another model/, (m) => m.minimize(stranger)],
    [/y has no key "c" on axis 1/, () => new Model().variables("y", [["a"]]).at("c")],
    [/y has no key 0.5/, () => new Model().variables("y", [2]).at(0.5)],
    [/key "a" twice/, (m) => m.variables("y", [["a", "a"]])],
    [/list of axes/, (m) => m.variables("y", ["a", "b"])],
    [/disc is not convex/, (m, x) => m.constrain(x.square().eq(1), { name: "disc" })],
    [/neither linear nor quadratic/, (_, x) => x.square().times(x)],
    [/not concave.*involves x/, (m, x) => m.maximize(x.square())],
    [/overflows/, (m, x) => m.constrain(x.times(1e200).times(1e200).le(1))],
    [/needs a comparison/, (m, x) => m.constrain(x <= 1)],
  ])("%s, and the model is as it was", (message, mistake) => {
    const model = new Model();
    const x = model.variable("x");
    expect(() => mistake(model, x)).toThrow(message);
    expect(() => mistake(model, x)).toThrow(ModelError);
    expect(`${model}`).toBe("minimize 0\nvariables\n  x free");
  });

  it("accepts every Gram matrix, and refuses it once a flat direction bends down", () => {
    const vector = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 5, maxLength: 5 });
    fc.assert(
      fc.property(fc.array(vector, { maxLength: 4 }), (factors) => {
        const model = new Model();
        const x = [...model.variables("x", [5])];
        const gram = (i, j) => factors.reduce((total, factor) => total + factor[i] * factor[j], 0);
        const form = sum(5, (i) => sum(5, (j) => x[i].times(x[j]).times(gram(i, j))));
        model.minimize(form);
        expect(() => model.minimize(form.minus(sum(x, (v) => v.square()).times(1e-4)))).toThrow(/not convex/);
      }),
    );
  });
});
