// A front and the best solutions of a knapsack with two kinds of profit: by the drivers, and by loops of fresh solves.
// Usage: tsx bench/planning.ts [items = 50] [solutions = 50]
import { assertOptimal, dot, type Expression, Model, paretoFront, solutions, solve, sum, type Variable } from "hullfit";
import { markdownTable } from "../examples/paper/markdown.js";

const [items = 50, wanted = 50] = process.argv.slice(2, 4).map(Number);

/** Whole numbers from 1 to 100, the same on every run. */
function amounts(offset: number): number[] {
  return Array.from({ length: items }, (_, k) => 1 + Math.floor(100 * (((k + offset) ** 2 * 0.7548776662) % 1)));
}

function knapsack(): { model: Model; take: Variable[]; first: Expression; second: Expression } {
  const model = new Model();
  const take = model.variables("take", [items], { type: "binary" }).values();
  const [weight, first, second] = [0, items, 2 * items].map((offset) => dot(amounts(offset), take));
  model.constrain(weight.le(25 * items));
  model.maximize(first);
  return { model, take, first, second };
}

async function frontByDriver(): Promise<number[]> {
  const { model, first, second } = knapsack();
  const { points } = await paretoFront(model, [{ maximize: first }, { maximize: second }]);
  return points.flatMap(({ objectives }) => objectives);
}

/** The ε-constraint method as it is usually written, with a second solve that breaks ties. */
async function frontByLoop(): Promise<number[]> {
  const { model, first, second } = knapsack();
  const floor = model.constrain(second.ge(0));
  const values: number[] = [];
  for (let best = await solve(model); best.status === "optimal"; best = await solve(model)) {
    const held = model.constrain(first.ge(best.objective));
    model.maximize(second);
    const point = await solve(model);
    assertOptimal(point);
    values.push(best.objective, point.objective);
    model.remove(held);
    model.maximize(first);
    floor.rhs = point.objective + 1;
  }
  return values;
}

async function solutionsByDriver(): Promise<number[]> {
  const values: number[] = [];
  for await (const plan of solutions(knapsack().model)) if (values.push(plan.objective) === wanted) break;
  return values;
}

async function solutionsByLoop(): Promise<number[]> {
  const { model, take } = knapsack();
  const values: number[] = [];
  while (values.length < wanted) {
    const plan = await solve(model);
    assertOptimal(plan);
    values.push(plan.objective);
    model.constrain(sum(take, (x) => (plan.value(x) > 0.5 ? x.negated().plus(1) : x)).ge(1));
  }
  return values;
}

async function compare(name: string, size: number, ...ways: (() => Promise<number[]>)[]): Promise<string[]> {
  const runs: { values: number[]; seconds: number }[] = [];
  for (const way of ways) {
    const start = performance.now();
    runs.push({ values: await way(), seconds: (performance.now() - start) / 1000 });
  }
  const [driver, loop] = runs;
  if (String(driver.values) !== String(loop.values)) throw new Error(`The two ways to the ${name} disagree.`);
  const figures = [driver.seconds, loop.seconds, loop.seconds / driver.seconds].map((figure) => figure.toFixed(2));
  return [name, String(driver.values.length / size), ...figures];
}

// HiGHS takes some seconds of work to reach its full speed, which the first side would otherwise pay for.
await frontByLoop();
await frontByDriver();
const rows = [
  await compare("front", 2, frontByDriver, frontByLoop),
  await compare("solutions", 1, solutionsByDriver, solutionsByLoop),
];
console.log(markdownTable(["list", "plans", "driver, s", "fresh solves, s", "ratio"], rows));
