// Learn a cost from data, then optimize it: the best order quantity Q and reorder point r that a warehouse allows.
import { readFile } from "node:fs/promises";
import { assertOptimal, fit, Model, relation, solve } from "hullfit";

const lines = (await readFile(new URL("inventory.csv", import.meta.url), "utf8")).trim().split("\n");
const rows = lines.slice(1).map((line) => line.split(",").map(Number));
const cost = await fit({ x: rows.map(([q, r]) => [q, r]), y: rows.map(([, , y]) => y) });
console.log(cost);
console.log(`without limits: cost ${(await cost.minimize()).value.toFixed(2)}`);

// The bounds keep the search among the simulated policies. Beyond them the fit only extrapolates.
const model = new Model();
const cases = model.variable("cases", { type: "integer" });
const q = cases.times(4);
const r = model.variable("r", { type: "integer", lower: 36, upper: 45 });
model.constrain(relation`36 <= ${q} <= 45`);
model.constrain(relation`${q} + ${r} <= 77`, { name: "shelf" });
model.minimize(cost.at([q, r]));

const result = await solve(model);
assertOptimal(result);
console.log(
  `in cases of 4, on a shelf of 77: Q ${result.value(q)}, r ${result.value(r)}, cost ${result.objective.toFixed(2)}`,
);
