// A production plan that cannot be met: why not, what would make it possible, and the best plan with shortages priced.
import { assertOptimal, findConflict, findRepair, Model, solve, sum } from "hullfit";

const orders = { May: 80, June: 150, July: 60 };
const months = ["May", "June", "July"] as const;

const model = new Model();
const make = model.variables("make", [months], { lower: 0 });
const capacity = model.constraints("capacity", [months], (month) => make.at(month).le(100));
const delivery = model.constraints("delivery", [months], (month) => {
  const soFar = months.slice(0, months.indexOf(month) + 1);
  return sum(soFar, (earlier) => make.at(earlier).minus(orders[earlier])).ge(0);
});
const cost = make.sum().times(12);
model.minimize(cost);
console.log(`the plan is ${(await solve(model)).status}`);

const conflict = await findConflict(model);
console.log(`these cannot all hold: ${conflict?.constraints.map(({ name }) => name).join(", ")}`);

// Overtime is easier to find in May.
const repair = await findRepair(model, {
  constraints: capacity,
  weight: (row) => (row === capacity.at("May") ? 1 : 2),
});
for (const { constraint, amount } of repair.violations)
  console.log(`it works with ${amount} more in ${constraint.name}`);

const late = model.soften(delivery);
model.minimize(cost.plus(late.sum().times(50)));
const result = await solve(model);
assertOptimal(result);
for (const [month, amount] of late.map(result.value).entries()) {
  if (amount > 0) console.log(`or else ${amount} units are late in ${month}`);
}
