// A roster over a sparse set: only the shifts that someone has offered to work get a variable.
import { assertOptimal, max, min, Model, relation, solve, sum } from "hullfit";

const nurses = ["A", "B", "C", "D"];
const days = ["Mon", "Tue", "Wed", "Thu"];
const shifts = ["day", "night"];
const offers: [nurse: string, day: string, shift: string][] = [
  ["A", "Mon", "day"],
  ["A", "Mon", "night"],
  ["A", "Tue", "day"],
  ["A", "Wed", "day"],
  ["A", "Thu", "day"],
  ["B", "Mon", "night"],
  ["B", "Tue", "day"],
  ["B", "Tue", "night"],
  ["B", "Thu", "night"],
  ["C", "Mon", "day"],
  ["C", "Tue", "night"],
  ["C", "Wed", "day"],
  ["C", "Wed", "night"],
  ["D", "Wed", "night"],
  ["D", "Thu", "day"],
];

const model = new Model();
const works = model.variables("works", [offers], { type: "binary" });
model.constraints("covered", [days, shifts], (day, shift) => sum(works.select(null, day, shift)).eq(1));
model.constraints("once", [nurses, days], (nurse, day) => sum(works.select(nurse, day, null)).le(1));
model.constraints("rest", [offers], ([nurse, day, shift]) => {
  const next = days[days.indexOf(day) + 1];
  if (shift !== "night" || !works.has(nurse, next, "day")) return null;
  return relation`${works.at(nurse, day, shift)} + ${works.at(nurse, next, "day")} <= 1`;
});
const loads = nurses.map((nurse) => sum(works.select(nurse, null, null)));
model.minimize(max(loads).minus(min(loads)));

const result = await solve(model);
assertOptimal(result);
console.log(`the busiest works ${result.objective} more than the least busy`);
for (const { nurse, day, shift, chosen } of works.map(result.value).records("nurse", "day", "shift", "chosen")) {
  if (chosen) console.log(`${day} ${shift}: nurse ${nurse}`);
}
