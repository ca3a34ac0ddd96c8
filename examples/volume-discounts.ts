// Buying from suppliers whose prices fall with the size of the order. Each price list is the breakpoints of a cost.
import { assertOptimal, Model, piecewise, solve, sum } from "hullfit";

const suppliers = [
  // 10 each, and 7 for each unit beyond 200.
  {
    name: "tiered",
    leastOrder: 0,
    cost: [
      [0, 0],
      [200, 2000],
      [500, 4100],
    ],
  },
  // 10.50 each, but 8 for all of an order of 300 or more.
  {
    name: "all-units",
    leastOrder: 0,
    cost: [
      [0, 0],
      [300, 3150],
      [300, 2400],
      [400, 3200],
    ],
  },
  // 400 for a delivery, and 7.50 each, from 150 units.
  {
    name: "wholesale",
    leastOrder: 150,
    cost: [
      [0, 0],
      [0, 400],
      [350, 3025],
    ],
  },
];

const model = new Model();
const order = model.variables("order", [suppliers], { lower: ({ leastOrder }) => leastOrder, semicontinuous: true });
const costs = order.mapWithKeys((amount, { cost }) => piecewise(amount, cost));
const need = model.constrain(sum(order).ge(0));
model.minimize(sum(costs));

for (const amount of [100, 280, 620, 1000]) {
  need.rhs = amount;
  const result = await solve(model);
  assertOptimal(result);
  const orders = order.map(result.value).map(Math.round).entries();
  const placed = orders.filter(([, size]) => size > 0).map(([{ name }, size]) => `${size} ${name}`);
  console.log(`${amount} units cost ${result.objective.toFixed(0)}: ${placed.join(", ")}`);
}
