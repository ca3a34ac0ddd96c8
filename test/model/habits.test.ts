// What JavaScript programmers do without thinking must work, or throw.
import { describe, expect, it } from "vitest";
import * as hullfit from "../../src/index.js";

const { abs, blockStructure, compile, dot, dualize, expr, findConflict, max, min, Model, ModelError } = hullfit;
const { piecewise, quadForm, readModel, solve, sos1, sum, violations, writeModel } = hullfit;

function setUp() {
  const model = new Model();
  const x = model.variables("x", [["a", "b"]], { lower: 0 });
  const caps = model.constraints("cap", [["a", "b"]], (key) => x.at(key).le(1), { block: (key) => key });
  const total = model.constrain(sum(x).ge(3), { name: "total" });
  return { model, x, caps, total };
}

describe("a handle is one object", () => {
  it("however a variable or a constraint is reached", async () => {
    const { model, x, caps } = setUp();
    const conflict = await findConflict(model);
    const [block] = blockStructure(model).blocks;
    const inFamily = (family) => [
      [...family][0],
      family.values()[0],
      family.entries()[0][1],
      family.select("a").at("a"),
      family.map((same) => same).at("a"),
      family.records("key", "it")[0].it,
    ];
    const variables = [
      model.variableNamed("x[a]"),
      model.listVariables()[0],
      block.variables[0],
      violations(model, () => -1)[0].variable,
    ];
    for (const variable of [...inFamily(x), ...variables]) expect(variable).toBe(x.at("a"));
    const rows = [
      model.constraintNamed("cap[a]"),
      model.listConstraints()[0],
      block.constraints[0],
      conflict.constraints[0],
    ];
    for (const row of [...inFamily(caps), ...rows]) expect(row).toBe(caps.at("a"));
    model.constrain(x.at("a").le(-1));
    model.remove(model.constraintNamed("total"));
    expect((await findConflict(model)).bounds[0].variable).toBe(x.at("a"));
  });

  it("in a dual, a copy and a model from a file, each of which has its own", async () => {
    const { model, x } = setUp();
    const dual = dualize(model);
    expect(dual.constraintOf(x.at("a"))).toBe(dual.model.listConstraints()[0]);
    expect(dual.variableOf(model.listConstraints()[0])).toBe(dual.model.listVariables()[0]);
    for (const other of [model.copy(), await readModel(await writeModel(model, "mps"))]) {
      expect(other.listVariables()[0]).toBe(other.listVariables()[0]);
      expect(other.listVariables()).not.toContain(x.at("a"));
    }
  });

  it("so handles can be the keys of a family", () => {
    const { model, x, caps } = setUp();
    const excess = model.variables("excess", [caps]);
    expect(excess.at(caps.at("b")).name).toBe("excess[cap[b]]");
    expect(new Map([[x.at("a"), 1]]).get(x.at("a"))).toBe(1);
  });
});

describe("an iterator gives its items each time that it is used", () => {
  function* once(items) {
    yield* items;
  }

  it("as an axis, or two", () => {
    const model = new Model();
    const keys = new Map([
      ["a", 1],
      ["b", 2],
    ]).keys();
    const x = model.variables("x", [keys, keys]);
    const rows = model.constraints("row", [keys], (i) => sum(keys, (j) => x.at(i, j)).le(1));
    expect(rows.values().map(String)).toEqual(["row[a]: x[a,a] + x[a,b] ≤ 1", "row[b]: x[b,a] + x[b,b] ≤ 1"]);
  });

  it("as any other list", () => {
    const { model, x, caps } = setUp();
    const [terms, points] = [
      once(x),
      once([
        [0, 0],
        [1, 2],
      ]),
    ];
    const uses = [
      sum,
      max,
      min,
      sos1,
      (list) => dot(list, list),
      (list) =>
        quadForm(list, [
          [1, 0],
          [0, 1],
        ]),
    ];
    for (const use of uses) expect(`${use(terms)}`).toBe(`${use(x.values())}`);
    expect([0.5, 1].map((at) => `${piecewise(at, points)}`)).toEqual(["1", "2"]);
    const rows = once(caps);
    model.variables("slack", [rows]);
    model.remove(rows);
    expect(model.listConstraints()).toHaveLength(1);
  });

  it("as a start", async () => {
    const model = new Model();
    const start = once([[model.variable("n", { type: "integer" }), NaN]]);
    for (const use of [1, 2]) await expect(solve(model, { start }), `use ${use}`).rejects.toThrow("the start of n");
  });

  it("and one that was always empty stays so", () => expect(`${sum(new Set().values())}`).toBe("0"));
});

describe("JSON", () => {
  const parsed = (value) => JSON.parse(JSON.stringify(value));

  it("holds the text of each part of a model, and never its store", async () => {
    const { model, x, caps, total } = setUp();
    const a = x.at("a");
    expect(parsed([a, a.plus(1), abs(a), a.le(1), total])).toEqual([
      "x[a]",
      "x[a] + 1",
      "abs(x[a])",
      "x[a] ≤ 1",
      "total: x[a] + x[b] ≥ 3",
    ]);
    expect(parsed(await findConflict(model))).toEqual({ constraints: [...caps, total].map(String), bounds: [] });
    expect(parsed(blockStructure(model)).blocks[0]).toEqual({
      label: "a",
      constraints: [`${caps.at("a")}`],
      variables: ["x[a]"],
    });
    expect(parsed(x)).toEqual({ "x[a]": "x[a]", "x[b]": "x[b]" });
    model.variables("many", [200]);
    expect(parsed(model)).toContain("many[199] free");
    expect(parsed(dualize(model)).model).toMatch(/^maximize/);
  });

  it("holds the columns of an implicit block", async () => {
    const model = new Model();
    const need = model.constrain(sum([]).ge(6), { name: "need" });
    const price = () => [{ cost: 1, coefficients: new Map([[need, 2]]) }];
    const result = await solve(model, { decompose: { implicitBlocks: [{ price }] } });
    expect(parsed(result).weights).toEqual([[{ cost: 1, coefficients: [["need: 0 ≥ 6", 2]] }, 3]]);
  });
});

it("JavaScript's arithmetic throws, and its text does not", () => {
  const { x, total } = setUp();
  const a = x.at("a");
  for (const slip of [
    () => a > 0.5,
    () => 2 * a,
    () => -a,
    () => Math.max(a, 0),
    () => 0 <= a.le(1),
    () => x > 0,
    () => total / 2,
  ]) {
    expect(slip).toThrow(ModelError);
  }
  expect(() => a.le(a + 1)).toThrow("JavaScript's + makes text");
  expect(["is " + a, `${a}`, [a, a].join(), Object.keys({ [a]: 1 })[0]]).toEqual([
    "is x[a]",
    "x[a]",
    "x[a],x[a]",
    "x[a]",
  ]);
});

it("keeps the idioms of released programs", () => {
  const model = new Model();
  const flow = model.variables("flow", [[["a", "b"]]], { lower: 0, upper: undefined });
  flow.at("a", "b").le(1);
  expect([flow.select("b", null).size, `${sum(flow.select(null, "nowhere"))}`]).toEqual([0, "0"]);
  expect([flow.at("a", "b").upper, model.listConstraints()]).toEqual([Infinity, []]);
});

it("records has a plain object for each member, with tuples spread out", () => {
  const flow = new Model()
    .variables("flow", [
      [
        ["a", "b"],
        ["b", "c"],
      ],
      2,
    ])
    .map(({ index }) => index);
  expect(flow.select("b", null, null).records("from", "to", "day", "amount")).toStrictEqual([
    { from: "b", to: "c", day: 0, amount: 2 },
    { from: "b", to: "c", day: 1, amount: 3 },
  ]);
  expect(Object.keys(flow.records("__proto__", "to", "day", "amount")[0])).toHaveLength(4);
  expect(() => flow.records("arc", "day", "amount")).toThrow("needs 4 names");
  expect(() => flow.records("node", "node", "day", "amount")).toThrow("names that differ");
  expect(() => flow.records(["from", "to", "day", "amount"])).toThrow(ModelError);
});

describe("a model can be read back", () => {
  it("its objective, with edits, pieces and squares", async () => {
    const { model, x, total } = setUp();
    const [a, b] = x;
    expect(JSON.stringify(model.getObjective())).toBe('{"sense":"minimize","expression":"0"}');
    model.remove(total);
    model.maximize(expr`4 - (${a} - ${b} - 1)^2 - ${abs(b)} - 2 ${max(a.minus(0.5), 0)}^2`);
    b.cost = 3;
    const [before, { sense, expression }] = [compile(model), model.getObjective()];
    const result = await solve(model);
    expect(result.value(expression)).toBeCloseTo(result.objective, 9);
    model.minimize(0);
    model[sense](expression);
    expect(JSON.stringify(compile(model))).toBe(JSON.stringify(before));
  });

  it("a constraint's expression, as it is at the time", () => {
    const { model, x } = setUp();
    const row = model.constrain(expr`2 ${x.at("a")} + ${abs(x.at("b"))} + 1`.le(x.at("b")));
    const before = row.expression;
    row.setCoefficient(x.at("a"), 5);
    expect([`${before}`, `${row.expression}`, row.upper]).toEqual([
      "2 x[a] - x[b] + abs(x[b])",
      "5 x[a] - x[b] + abs(x[b])",
      -1,
    ]);
  });
});
