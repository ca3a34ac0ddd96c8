// Which power plants to run in each period, when starting one costs money, and what electricity is then worth.
import { assertOptimal, max, Model, solve, solveFixed, sum } from "hullfit";

const plants = [
  { name: "coal", least: 150, most: 400, perUnit: 20, perPeriod: 800, perStart: 6000 },
  { name: "gas", least: 60, most: 250, perUnit: 35, perPeriod: 400, perStart: 1500 },
  { name: "peaker", least: 10, most: 120, perUnit: 70, perPeriod: 100, perStart: 200 },
];
const demand = [180, 430, 620, 390, 700, 260];
const periods = demand.length;

const model = new Model();
const on = model.variables("on", [plants, periods], { type: "binary" });
const output = model.variables("output", [plants, periods]);
model.constraints("range", [plants, periods], (plant, t) => [
  output.at(plant, t).between(plant.least, plant.most).when(on.at(plant, t)),
  output.at(plant, t).eq(0).unless(on.at(plant, t)),
]);
const balance = model.constraints("balance", [periods], (t) => sum(output.select(null, t)).eq(demand[t]));

// Every plant is off before the first period.
const starts = on.mapWithKeys((isOn, plant, t) => max(isOn.minus(t > 0 ? on.at(plant, t - 1) : 0), 0));
const starting = starts.sum((start, plant) => start.times(plant.perStart));
const running = on.sum((isOn, plant) => isOn.times(plant.perPeriod));
const fuel = output.sum((amount, plant) => amount.times(plant.perUnit));
model.minimize(sum([starting, running, fuel]));

const result = await solve(model);
assertOptimal(result);
console.log(`cost ${result.objective.toFixed(0)}, of which ${result.value(starting).toFixed(0)} for starts`);
for (const plant of plants) {
  console.log(`${plant.name}: ${output.select(plant, null).map(result.value).map(Math.round).values().join(" ")}`);
}

const committed = await solveFixed(model, result);
assertOptimal(committed);
console.log(`prices: ${balance.map(committed.dual).map(Math.round).values().join(" ")}`);
