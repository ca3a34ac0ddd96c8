import { describe, expect, it } from "vitest";
import { Model, ModelError, solve, sum } from "../../src/index.js";

const namesOn = (keys) => [...new Model().variables("x", [keys])].map(({ name }) => name).join(" ");
const arcs = [
  ["s", "a"],
  ["s", "b"],
  ["a", "b"],
  ["b", "t"],
];

describe("names", () => {
  it.each([
    ["x[oats] x[milk]", [{ price: 1, name: "oats" }, { name: "milk" }]],
    ["x[7] x[9]", [{ id: 7, city: "Oslo" }, { id: 9 }]],
    [
      "x[a,b] x[b,c]",
      [
        { from: "a", to: "b", cost: 2 },
        { from: "b", to: "c", cost: 3 },
      ],
    ],
    [
      "x[1,2] x[2,3]",
      [
        { from: 1, to: 2 },
        { from: 2, to: 3 },
      ],
    ],
    ["x[elm#0] x[elm#1] x[oak]", [{ name: "elm" }, { name: "elm" }, { name: "oak" }]],
    ["x[#0] x[#1]", [{}, Object.create(null)]],
    ["x[own]", [{ toString: () => "own" }]],
    ["x[elm,3]", [[{ name: "elm" }, 3]]],
    ["x[2026-03-01]", [new Date("2026-03-01")]],
    ["x[a] x[b]", new Set(["a", "b"])],
  ])("%s", (names, keys) => expect(namesOn(keys)).toBe(names));

  it("ends on objects that refer to each other", () => {
    const node = { city: "Oslo" };
    node.next = node;
    expect(namesOn([node])).toMatch(/^x\[Oslo/);
  });
});

describe("looking up", () => {
  it("finds a tuple by its value, whole or spread out, beside other axes", () => {
    const flow = new Model().variables("flow", [arcs, 2], { upper: ([from], period) => from.length + period });
    const ways = [flow.at(["a", "b"], 1), flow.at("a", "b", 1), flow.at([["a", "b"], 1]), flow.at(flow.keys()[5])];
    expect(ways.map(({ name, index, upper }) => [name, index, upper])).toEqual(Array(4).fill(["flow[a,b,1]", 5, 2]));
    expect([flow.size, flow.has("a", "b", 0), flow.has("b", "a", 0), flow.has("a", "b", 2)]).toEqual([
      8,
      true,
      false,
      false,
    ]);
  });

  it("tells apart tuples that print alike, and finds a date by its time", () => {
    const keys = [["a,b", "c"], ["a", "b,c"], [1, 2], ["1", 2], [1, [2]], [1], new Date(5)];
    const x = new Model().variables("x", [keys]);
    expect(
      structuredClone(keys)
        .map(x.at)
        .map(({ index }) => index),
    ).toEqual([0, 1, 2, 3, 4, 5, 6]);
  });

  it("selects by a pattern, and keeps the keys", () => {
    const flow = new Model().variables("flow", [arcs, 2]);
    expect(`${sum(flow.select(null, "b", 1))}`).toBe("flow[s,b,1] + flow[a,b,1]");
    expect(flow.select("s", null, null).select(null, "b", null).keys()).toEqual([
      [arcs[1], 0],
      [arcs[1], 1],
    ]);
    expect([flow.select("t", null, null).size, flow.select(null, null, 0).size]).toEqual([0, 4]);
    expect(() => flow.select(null, null, 2)).toThrow("flow has no key 2 on axis 2");
  });

  it("takes an empty sparse set", () => {
    const flow = new Model().variables("flow", [[]]);
    expect([flow.has("a", "b"), flow.select("a", null).size]).toEqual([false, 0]);
  });
});

it("reads a family's values and duals by its keys", async () => {
  const model = new Model();
  const flow = model.variables("flow", [arcs], { lower: 0 });
  const limit = model.constraints("limit", [arcs], (arc) => flow.at(arc).le(arc[1] === "t" ? 5 : 2));
  const balance = model.constraints("balance", [["s", "a", "b", "t"]], (node) =>
    "st".includes(node) ? null : sum(flow.select(null, node)).eq(sum(flow.select(node, null))),
  );
  model.maximize(flow.at("b", "t").minus(flow.at("a", "b").dividedBy(4)));
  const result = await solve(model);
  expect(flow.map(result.value).entries()).toEqual(arcs.map((arc, k) => [arc, [2, 2, 2, 4][k]]));
  expect(limit.map(result.dual).at("s", "b")).toBe(1);
  expect(JSON.stringify(limit.select("b", null).map(result.slack))).toBe('{"limit[b,t]":1}');
  expect([balance.keys(), balance.has("s"), `${balance.at("a")}`]).toEqual([
    ["a", "b"],
    false,
    "balance[a]: flow[s,a] - flow[a,b] = 0",
  ]);
  expect(() => balance.at("s")).toThrow("balance[s] was left out");
  expect(() => result.value(flow)).toThrow(".map(result.value)");
});

it("puts a family's constraints in blocks, among others that its rule adds", () => {
  const model = new Model();
  const x = model.variable("x");
  const rule = (k) => (model.constrain(x.ge(-k - 1)), x.le(k));
  const caps = model.constraints("cap", [2], rule, { block: (k) => `b${k}` });
  expect(caps.values().map(String)).toEqual(["cap[0]: x ≤ 0  (block b0)", "cap[1]: x ≤ 1  (block b1)"]);
});

it.each([
  [/brackets of their own: \[\[2024, 2025, 2026\]\]/, (m) => m.variables("a", [2024, 2025, 2026])],
  [/brackets of their own/, (m) => m.variables("a", [{ name: "oats" }])],
  [
    /brackets of their own/,
    (m) =>
      m.variables(
        "a",
        Array.from({ length: 40 }, (_, k) => [k, k + 1]),
      ),
  ],
  [/takes 2 key.*brackets of their own/, () => new Model().variables("a", [10, 20]).at(10)],
  [/key \["s", "a"\] twice/, (m) => m.variables("a", [[...arcs, ["s", "a"]]])],
  [/no key \["t", "s"\]/, () => new Model().variables("a", [arcs]).at("t", "s")],
  [/no key \{name: "oats"\}.*identity/, () => new Model().variables("a", [[{ name: "oats" }]]).at({ name: "oats" })],
  [/rule of c\[1\] returned undefined/, (m, x) => m.constraints("c", [2], (k) => [x.le(1)][k])],
  [/constraint c\[2\] is not convex/, (m, x) => m.constraints("c", [3], (k) => (k < 2 ? x : x.square()).eq(1))],
  [/needs a function/, (m, x) => m.constraints("c", [2], x.le(1))],
  [/Unknown option "name"/, (m, x) => m.constraints("c", [2], () => x.le(1), { name: "d" })],
])("%s, and the model is as it was", (message, mistake) => {
  const model = new Model();
  const x = model.variable("x");
  expect(() => mistake(model, x)).toThrow(message);
  expect(() => mistake(model, x)).toThrow(ModelError);
  expect(`${model}`).toBe("minimize 0\nvariables\n  x free");
});
