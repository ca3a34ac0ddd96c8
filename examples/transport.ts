// Dantzig's canning problem: ship cases from plants to markets at the least cost, on each backend in turn.
import { Model, solve, sum } from "hullfit";

const plants = ["Seattle", "San Diego"] as const;
const markets = ["New York", "Chicago", "Topeka"] as const;
const capacity = { Seattle: 350, "San Diego": 600 };
const need = { "New York": 325, Chicago: 300, Topeka: 275 };
const dollarsPerCase = {
  Seattle: { "New York": 225, Chicago: 153, Topeka: 162 },
  "San Diego": { "New York": 225, Chicago: 162, Topeka: 126 },
};

const model = new Model();
const ship = model.variables("ship", [plants, markets], { lower: 0 });
for (const p of plants) model.constrain(sum(markets, (m) => ship.at(p, m)).le(capacity[p]), { name: p });
const demands = markets.map((m) => model.constrain(sum(plants, (p) => ship.at(p, m)).ge(need[m]), { name: m }));
model.minimize(sum(plants, (p) => sum(markets, (m) => ship.at(p, m).times(dollarsPerCase[p][m]))));
console.log(model.toString());

for (const backend of ["highs", "yalps", "interior"] as const) {
  const result = await solve(model, { backend });
  if (result.status !== "optimal") throw new Error(`${backend}: ${result.status}`);
  const prices = demands.map((demand) => `${demand.name} ${result.dual(demand).toFixed(0)}`);
  console.log(`${backend}: cost ${result.objective.toFixed(0)}; one more case costs ${prices.join(", ")}`);
}
