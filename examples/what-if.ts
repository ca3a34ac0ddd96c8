// What-if questions on a production plan. The solver stays open, so each answer starts from the one before.
import { assertOptimal, Model, openSolver } from "hullfit";

const products = [
  { name: "doors", profit: 3, framing: 1, glazing: 0, assembly: 3 },
  { name: "windows", profit: 5, framing: 0, glazing: 2, assembly: 2 },
];
const [doors, windows] = products;
const hours = { framing: 4, glazing: 12, assembly: 18 };

const model = new Model();
const make = model.variables("make", [products], { lower: 0 });
const capacity = model.constraints("capacity", [["framing", "glazing", "assembly"]], (shop) =>
  make.sum((amount, product) => amount.times(product[shop])).le(hours[shop]),
);
model.maximize(make.sum((amount, product) => amount.times(product.profit)));

const solver = openSolver(model);

async function report(scenario: string): Promise<void> {
  const result = await solver.solve();
  assertOptimal(result);
  const plan = make.map(result.value).entries();
  const amounts = plan.map(([product, amount]) => `${amount} ${product.name}`);
  console.log(`${scenario}: profit ${result.objective}, from ${amounts.join(" and ")}`);
}

await report("as planned");
for (const available of [12, 24]) {
  capacity.at("assembly").rhs = available;
  await report(`${available} hours of assembly`);
}
capacity.at("assembly").rhs = hours.assembly;

make.at(doors).cost = 9;
await report("doors earn 9");

capacity.at("glazing").setCoefficient(make.at(windows), 1);
await report("faster glazing");

make.at(doors).fix(1);
await report("one door");
make.at(doors).unfix();

model.remove(capacity.at("framing"));
await report("no limit on framing");
solver.dispose();
