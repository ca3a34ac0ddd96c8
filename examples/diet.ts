// Chvátal's diet problem, over plain objects: the cheapest basket that meets each need, and what each need costs.
import { assertOptimal, Model, solve } from "hullfit";

const foods = [
  { name: "oats", price: 3, most: 4, energy: 110, protein: 4, calcium: 2 },
  { name: "chicken", price: 24, most: 3, energy: 205, protein: 32, calcium: 12 },
  { name: "eggs", price: 13, most: 2, energy: 160, protein: 13, calcium: 54 },
  { name: "milk", price: 9, most: 8, energy: 160, protein: 8, calcium: 285 },
  { name: "pie", price: 20, most: 2, energy: 420, protein: 4, calcium: 22 },
  { name: "beans", price: 19, most: 2, energy: 260, protein: 14, calcium: 80 },
];
const needs = [
  { name: "energy", least: 2000 },
  { name: "protein", least: 55 },
  { name: "calcium", least: 800 },
] as const;

const model = new Model();
const servings = model.variables("servings", [foods], { lower: 0, upper: (food) => food.most });
const enough = model.constraints("enough", [needs], ({ name, least }) =>
  servings.sum((amount, food) => amount.times(food[name])).ge(least),
);
model.minimize(servings.sum((amount, food) => amount.times(food.price)));
console.log(model);

const result = await solve(model);
assertOptimal(result);
console.log(`cost ${result.objective.toFixed(1)} cents`);
for (const [food, amount] of servings.map(result.value).entries()) {
  if (amount > 0) console.log(`${amount.toFixed(1)} servings of ${food.name}`);
}
for (const [need, price] of enough.map(result.dual).entries()) {
  console.log(`100 more of ${need.name} would cost ${(100 * price).toFixed(1)} cents`);
}
