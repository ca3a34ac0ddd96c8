import { describe, expect, it } from "vitest";
import { assertOptimal, compile, dot, Model, ModelError, quadForm, solve, sum } from "../../src/index.js";

const model = new Model();
const x = model.variables("x", [["a", "b"]]);
const reversed = model.variables("r", [["b", "a"]]);
const grid = model.variables("g", [["a", "b"], 3]);
const arcs = model.variables("f", [
  [
    ["a", "b"],
    ["b", "c"],
  ],
]);
const price = { a: 2, b: 3, unused: 9 };

describe("dot", () => {
  it.each([
    ["two lists", [2, 3], x.values()],
    ["a typed array", x.values(), Float64Array.of(2, 3)],
    ["a list in a family's order", [2, 3], x],
    ["an object", x, price],
    ["a Map", new Map(Object.entries(price).reverse()), x],
    ["a family in another order", x, reversed.mapWithKeys((_, key) => price[key])],
  ])("takes %s", (_, left, right) => expect(`${dot(left, right)}`).toBe("2 x[a] + 3 x[b]"));

  it("reads nested tables, also for a selection and for tuples", () => {
    const rows = [
      [1, 0, 2],
      [0, 3, 0],
    ];
    for (const table of [rows, { b: rows[1], a: rows[0] }, rows.flat()]) {
      expect(`${dot(table, grid)}`).toBe("g[a,0] + 2 g[a,2] + 3 g[b,1]");
    }
    expect(`${dot(rows, grid.select("b", null))}`).toBe("3 g[b,1]");
    expect(`${dot([4, 5], grid.select(null, 1))}`).toBe("4 g[a,1] + 5 g[b,1]");
    for (const table of [{ a: { b: 2 }, b: { c: 3 } }, new Map(arcs.keys().map((arc, k) => [arc, k + 2]))]) {
      expect(`${dot(table, arcs)}`).toBe("2 f[a,b] + 3 f[b,c]");
    }
  });

  it("reads a matrix by the parts of a pair", () => {
    const edges = model.variables("e", [
      [
        [0, 1],
        [1, 0],
      ],
    ]);
    expect(
      `${dot(
        [
          [9, 2],
          [3, 9],
        ],
        edges,
      )}`,
    ).toBe("2 e[0,1] + 3 e[1,0]");
  });

  it("takes expressions on both sides, on neither, and nothing", () => {
    expect([dot(x, reversed), dot([1, 2], [3, 4]), dot([], [])].map(String)).toEqual([
      "x[a]·r[a] + x[b]·r[b]",
      "11",
      "0",
    ]);
  });
});

it("quadForm gives the same objective from every form of its matrix", () => {
  const rows = [
    [4, 1],
    [1, 2],
  ];
  const table = { b: { b: 2, a: 1 }, a: { a: 4, b: 1 } };
  const pairs = new Model()
    .variables("q", [
      ["b", "a"],
      ["a", "b"],
    ])
    .mapWithKeys((_, i, j) => table[i][j]);
  const byRow = reversed.mapWithKeys((_, key) => table[key]);
  for (const [vector, matrix] of [
    [x, rows],
    [x.values(), rows],
    [x, table],
    [x, pairs],
    [x, byRow],
    [
      x,
      [
        [4, 2],
        [0, 2],
      ],
    ],
  ]) {
    model.minimize(quadForm(vector, matrix));
    expect([...compile(model).hessian.values]).toEqual([8, 2, 2, 4]);
  }
});

it("quadForm takes the members of several axes in order", () => {
  expect(
    `${quadForm(grid.select(null, 0), [
      [1, 0],
      [0, 2],
    ])}`,
  ).toBe("g[a,0]·g[a,0] + g[b,0]·(2 g[b,0])");
});

it.each([
  [() => dot([1, 2, 3], x), "cannot pair 2 terms with 3"],
  [() => dot([1], x.values()), "cannot pair 1 terms with 2"],
  [() => dot({ a: 1, B: 2 }, x), "has undefined for x[b]"],
  [() => dot([1, "2"], x), 'has "2" for x[b]'],
  [() => dot(price, x.values()), "goes only with a family"],
  [() => dot(2, x), "needs a list or a family, not 2"],
  [() => dot(x.at("a"), x), "needs a list or a family, not x[a]"],
  [() => dot(grid.select("a", null), grid.select("b", null)), "g[a,0] has no counterpart"],
  [() => dot(x.select("a"), x), "x[b] has no counterpart"],
  [
    () =>
      dot(
        [
          [1, 2],
          [3, 4],
          [5, 6],
        ],
        grid,
      ),
    "Axis 1 of g needs an array of 2",
  ],
  [() => quadForm(x, [[1, 0], [0]]), "cannot pair 2 terms with 1"],
  [
    () =>
      quadForm(x, [
        [1, 0],
        [0, NaN],
      ]),
    "has NaN for x[b] and x[b]",
  ],
  [() => quadForm(x, grid), "needs 2 × 2 entries"],
])("%# refuses what does not pair up", (mistake, message) => {
  expect(mistake).toThrow(ModelError);
  expect(mistake).toThrow(message);
});

describe("a matrix that is not convex", () => {
  const messageOf = (build) => {
    try {
      build();
    } catch ({ message }) {
      return message;
    }
    return "";
  };

  it("is refused with its eigenvalue", () => {
    const message = messageOf(() =>
      model.minimize(
        quadForm(x, [
          [1, 4],
          [4, 1],
        ]),
      ),
    );
    expect(message).toMatch(/not convex.*eigenvalue of about -3, and entries of up to 4\. Check its signs/);
  });

  it.each([
    [10, 1],
    [6, 1],
    [10, -1],
  ])("by rounding to %i decimals has a remedy that works, with the sign %i", async (decimals, sign) => {
    const factors = Array.from({ length: 12 }, (_, i) => [1, 2, 3].map((k) => 0.03 * Math.sin(k * i + k)));
    const covariance = factors.map((a) =>
      factors.map((b) => sign * Number(a.reduce((total, entry, k) => total + entry * b[k], 0).toFixed(decimals))),
    );
    const portfolio = new Model();
    const share = portfolio.variables("share", [12], { lower: 0 });
    portfolio.constrain(sum(share).eq(1));
    const state = () => portfolio[sign > 0 ? "minimize" : "maximize"](quadForm(share, covariance));
    const [, verb, ridge] = /Rounding.*(add|subtract) (\S+) (to|from) each diagonal/.exec(messageOf(state));
    // No eigenvalue moves by more than the size of the matrix times the change of an entry.
    expect(Number(ridge)).toBeLessThan(2 * 12 * 10 ** -decimals);
    covariance.forEach((row, i) => (row[i] += verb === "add" ? Number(ridge) : -ridge));
    state();
    assertOptimal(await solve(portfolio));
  });
});
