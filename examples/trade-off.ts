// How much carbon can a grid save, and at what price? Usage: tsx examples/trade-off.ts [PLOT.svg]
import { writeFileSync } from "node:fs";
import { assertOptimal, Model, paretoFront, solveInOrder } from "hullfit";
import { plotFront } from "hullfit/io";

// Capacity in MWh, and the cost and the tonnes of CO₂ of one MWh.
const plants = [
  { name: "lignite", capacity: 400, cost: 30, carbon: 1.1 },
  { name: "coal", capacity: 400, cost: 40, carbon: 0.8 },
  { name: "gas", capacity: 500, cost: 65, carbon: 0.4 },
  { name: "wind", capacity: 250, cost: 70, carbon: 0 },
  { name: "biomass", capacity: 300, cost: 130, carbon: 0.1 },
];

const model = new Model();
const output = model.variables("output", [plants], { lower: 0, upper: ({ capacity }) => capacity });
model.constrain(output.sum().eq(800), { name: "demand" });
const cost = output.sum((amount, plant) => amount.times(plant.cost));
const carbon = output.sum((amount, plant) => amount.times(plant.carbon));

const front = await paretoFront(model, [
  { minimize: cost, name: "cost" },
  { minimize: carbon, name: "tonnes of CO₂" },
]);
for (const { value } of front.points) console.log(`${value(carbon).toFixed(0)} t for ${value(cost).toFixed(0)}`);

const choice = await solveInOrder(model, [{ minimize: cost, tolerance: 0.25 }, { minimize: carbon }]);
assertOptimal(choice);
console.log(`paying 25% above the least cost brings it to ${choice.objective.toFixed(0)} t`);

const plot = process.argv.slice(2).find((path) => path.endsWith(".svg"));
if (plot) writeFileSync(plot, await plotFront(front));
