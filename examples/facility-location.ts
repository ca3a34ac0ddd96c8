// A mixed-integer program: which depots to open, and which towns each should serve.
import { assertOptimal, dot, Model, relation, solve, sum } from "hullfit";

const depots = ["north", "centre", "south"] as const;
const rent = { north: 40, centre: 90, south: 50 };
const capacity = { north: 30, centre: 60, south: 35 };
const demand = [10, 15, 20, 15];
const distance = { north: [1, 2, 5, 8], centre: [4, 3, 2, 4], south: [8, 6, 3, 1] };

const model = new Model();
const open = model.variables("open", [depots], { type: "binary" });
const serve = model.variables("serve", [depots, demand.length], { lower: 0 });
model.constraints("demand", [demand.length], (town) => sum(serve.select(null, town)).eq(demand[town]));
model.constraints("capacity", [depots], (d) => relation`${sum(serve.select(d, null))} <= ${capacity[d]} ${open.at(d)}`);
const rents = dot(rent, open);
const haulage = dot(distance, serve);
model.minimize(rents.plus(haulage));

const result = await solve(model, { timeLimit: 10 });
assertOptimal(result);
const opened = depots.filter((d) => result.value(open.at(d)) === 1);
console.log(`open ${opened.join(" and ")}: rent ${result.value(rents)}, haulage ${result.value(haulage).toFixed(0)}`);
