// Dantzig's canning problem: ship cases from plants to markets at the least cost, on each backend in turn.
import { assertOptimal, dot, Model, solve, sum } from "hullfit";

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
model.constraints("supply", [plants], (p) => sum(ship.select(p, null)).le(capacity[p]));
const demand = model.constraints("demand", [markets], (m) => sum(ship.select(null, m)).ge(need[m]));
model.minimize(dot(dollarsPerCase, ship));
console.log(model.toString());

for (const backend of ["highs", "yalps", "interior"] as const) {
  const result = await solve(model, { backend });
  assertOptimal(result);
  const prices = markets.map((m) => `${m} ${result.dual(demand.at(m)).toFixed(0)}`);
  console.log(`${backend}: cost ${result.objective.toFixed(0)}; one more case costs ${prices.join(", ")}`);
}
