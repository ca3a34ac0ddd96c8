import { describe, expect, it } from "vitest";
import { abs, Model, piecewise, solve, sos1, sum } from "../../../src/index.js";

const near = (value) => expect.closeTo(value, 6);

/** Three plants of up to 100 units meet a demand of 30, which is what gives each M. */
function plants(addLogic, options = {}) {
  const model = new Model();
  const units = [0, 1, 2].map((block) => {
    const make = model.variable(`make${block}`, { lower: 0, upper: 100, ...options });
    const open = model.variable(`open${block}`, { type: "binary" });
    return { make, open, cost: addLogic(model, make, open, { block }) ?? 0 };
  });
  model.constrain(sum(units, ({ make }) => make).eq(30));
  model.minimize(
    sum(units, ({ make, open, cost }, k) =>
      make
        .times(3 - k)
        .plus(open.times(10 + 25 * k))
        .plus(cost),
    ),
  );
  return { model, units };
}

/** Pricers that pick the cheapest of some points `[make, open]`. */
function choosing(units, points) {
  const calls = [];
  const pricer =
    ({ make, open }) =>
    (cost) => {
      const price = ([amount, state]) => amount * cost(make) + state * cost(open);
      const [amount, state] = points.reduce((best, point) => (price(point) < price(best) ? point : best));
      calls.push(amount);
      return {
        point: [
          [make, amount],
          [open, state],
        ],
      };
    };
  return { pricers: Object.fromEntries(units.map((unit, k) => [k, pricer(unit)])), calls };
}

describe.each([
  [
    "unless",
    (model, make, open, at) => void model.constrain(make.le(0).unless(open), at),
    [
      [0, 0],
      [0, 1],
      [100, 1],
    ],
    [5, 0],
  ],
  [
    "when",
    (model, make, open, at) => void model.constrain(make.le(4).when(open), at),
    [
      [0, 0],
      [100, 0],
      [0, 1],
      [4, 1],
    ],
    [5, 1],
  ],
  [
    "an indicator that needs no M",
    (model, make, open, at) => void model.constrain(make.le(50).when(open), at),
    [
      [0, 0],
      [100, 0],
      [50, 1],
    ],
    [60, 1],
  ],
  [
    "a set",
    (model, make, open, at) => void model.constrain(sos1([make, open]), at),
    [
      [0, 0],
      [100, 0],
      [0, 1],
    ],
    [5, 1],
  ],
  [
    "abs",
    (model, make, open, at) => void model.constrain(abs(make.minus(10)).le(open.times(80).plus(10)), at),
    [
      [0, 0],
      [20, 0],
      [0, 1],
      [100, 1],
    ],
    [25, 0],
  ],
  [
    "a concave cost",
    (model, make, open, at) => {
      const cost = piecewise(make, [
        [0, 0],
        [10, 50],
        [100, 140],
      ]);
      model.constrain(cost.le(open.times(90).plus(50)), at);
      return cost;
    },
    [
      [0, 0],
      [10, 0],
      [100, 1],
    ],
    [20, 0],
  ],
])("a pricer of a block with %s", (_, addLogic, points, outside) => {
  it("may return any point of the block as it was written", async () => {
    const { model, units } = plants(addLogic);
    const { pricers, calls } = choosing(units, points);
    const result = await solve(model, { decompose: { pricers } });
    expect(result).toMatchObject({ status: "optimal", objective: near((await solve(model)).objective) });
    expect(calls.length).toBeGreaterThan(0);
  });

  it("may return no other", async () => {
    const { model, units } = plants(addLogic);
    const { pricers } = choosing(units, [outside]);
    await expect(solve(model, { decompose: { pricers } })).rejects.toThrow("returned a point outside its block");
  });
});

it("knows a semi-continuous variable by its range", async () => {
  const addRow = (model, make, open, at) => void model.constrain(make.le(open.times(100)), at);
  const { model, units } = plants(addRow, { lower: 20, semicontinuous: true });
  const within = (points) => solve(model, { decompose: { pricers: choosing(units, points).pricers } });
  expect(
    (
      await within([
        [0, 0],
        [20, 1],
        [100, 1],
      ])
    ).objective,
  ).toEqual(near(90));
  await expect(within([[10, 1]])).rejects.toThrow("outside its block");
});

it("says that the result rests on a pricer whose bound it took", async () => {
  const { model, units } = plants((model, make, open, at) => void model.constrain(make.le(4).when(open), at));
  const { pricers } = choosing(units, [
    [0, 0],
    [100, 0],
    [0, 1],
    [4, 1],
  ]);
  const vouching = (cost) => {
    const { point } = pricers[0](cost);
    return { point, bound: point.reduce((total, [variable, value]) => total + value * cost(variable), 0) };
  };
  expect(await solve(model, { decompose: { pricers } })).toMatchObject({ objective: 30, proof: "verified" });
  expect(await solve(model, { decompose: { pricers: { 0: vouching } } })).toMatchObject({
    objective: 30,
    proof: "trusted",
  });
});
