// Uses each part of the package that loads on demand, and prints one line of JSON.
import { fit, Model, readModel, solve, writeModel } from "hullfit";
import { plotFit, readTable, selectData } from "hullfit/io";

const CSV = "a,b,y\n-1,-1,-2\n-1,0,-1\n-1,1,0\n0,-1,-1\n0,0,1\n0,1,1\n1,-1,0\n1,0,1\n1,1,2\n";

async function knapsack() {
  const model = new Model();
  const [a, b] = model.variables("take", [2], { type: "integer", lower: 0, upper: 3 });
  model.constrain(a.times(2).plus(b.times(3)).le(10.5));
  model.maximize(a.times(3).plus(b.times(4)));
  return readModel(await writeModel(model, "mps"));
}

const table = async () => selectData(await readTable(CSV), {}).data;
const solveOn = async (backend) => (await solve(await knapsack(), { backend })).objective;

const PARTS = {
  fit: async () => (await fit(await table())).objective,
  tune: async () => (await fit(await table(), { tune: true, threads: 2 })).status,
  plot: async () => (await plotFit(await fit(await table()), await table())).slice(0, 4),
  highs: () => solveOn("highs"),
  yalps: () => solveOn("yalps"),
  glpk: () => solveOn("glpk"),
};

async function main() {
  const results = {};
  for (const [name, part] of Object.entries(PARTS)) results[name] = await part().catch(String);
  console.log(JSON.stringify(results));
}

main();
