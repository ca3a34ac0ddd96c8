// npx tsx examples/paper/differences.ts: the figures behind the notes on Tables 4 and 6 in docs/paper.md.
import { expectedInventoryCost } from "./inventory.js";
import { markdownTable, significant, withError } from "./markdown.js";
import { optimalFit } from "./optimal-fit.js";
import { PUBLISHED } from "./published.js";
import { Random } from "./random.js";
import { eimse, mean, standardError, times, variance } from "./statistics.js";
import { DEFAULT_SEED, design, simulate, type SystemName, SYSTEMS, trueValues } from "./systems.js";
import { simulateTandem } from "./tandem.js";

const REPLICATIONS = 30;
/** The paper's true value at a point is the mean of this many runs. */
const PAPER_TRUTH_COPIES = 1000;

function responses(system: SystemName, n: number, replication: number): number[] {
  return simulate({ system, n, replication, seed: DEFAULT_SEED }).y;
}

for (const system of ["inventory", "tandem"] as const) {
  const truth = trueValues(system, design(system, 64));
  const noise = mean(times(REPLICATIONS, (replication) => eimse(responses(system, 64, replication), truth)));
  const added = (noise * SYSTEMS[system].copies) / PAPER_TRUTH_COPIES;
  console.log(
    `${system}: a response has variance ${significant(noise, 2)}; the paper's truth, ${significant(added, 2)}`,
  );
}

const floors: string[][] = [];
for (const { n, eimse: published } of PUBLISHED.inventory) {
  const x = design("inventory", n);
  const y = trueValues("inventory", x);
  const floor = async (loss: "ls" | "lad"): Promise<string> =>
    eimse(await optimalFit({ x, y }, { loss }), y).toFixed(3);
  floors.push([String(n), await floor("ls"), await floor("lad"), published[3].toFixed(3)]);
}
console.log(markdownTable(["n", "least squares, no noise", "LAD, no noise", "paper's estimator 4"], floors));

const [shortRun, longRun] = [expectedInventoryCost(), expectedInventoryCost(10_000)];
const startUp = design("inventory", 100).map(([quantity, r]) => shortRun(quantity, r) - longRun(quantity, r));
console.log(
  `inventory: the start adds ${significant(Math.min(...startUp), 2)} to ${significant(Math.max(...startUp), 2)}`,
);
console.log(
  `inventory at r = 35, Q = 39.75, 40, 40.25: ${[39.75, 40, 40.25].map((q) => shortRun(q, 35).toFixed(1)).join(", ")}`,
);

for (const customers of [600, 1200]) {
  const random = new Random("warm-up", customers);
  const spread = variance(times(20_000, () => simulateTandem([2.88, 2.88, 2.88], random, customers)));
  console.log(`tandem: at the cube's center, customer ${customers}'s sojourn has variance ${significant(spread, 2)}`);
}

const halved: string[][] = [];
for (const { n, eimse: published } of PUBLISHED.tandem.slice(0, 2)) {
  const x = design("tandem", n);
  const truth = trueValues("tandem", x);
  const errors = { stated: [] as number[], doubled: [] as number[] };
  for (let replication = 0; replication < REPLICATIONS; replication++) {
    const [y, other] = [replication, replication + REPLICATIONS].map((each) => responses("tandem", n, each));
    errors.stated.push(eimse(await optimalFit({ x, y }, {}), truth));
    errors.doubled.push(eimse(await optimalFit({ x, y: y.map((value, i) => (value + other[i]) / 2) }, {}), truth));
  }
  const cells = Object.values(errors).map((values) => withError(mean(values), standardError(values)));
  halved.push([String(n), ...cells, published[3].toFixed(3)]);
}
console.log(markdownTable(["n", "LAD, 30 runs a point", "LAD, 60 runs a point", "paper's estimator 4"], halved));
