// Builds the primal (3) with n(n − 1) + 2n rows, and watches memory over many small solves.
// Usage: tsx bench/modeling.ts [n = 1000] [solves = 10000]
import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { type BackendName, compile, Model, primalModel, solve, sum } from "hullfit";

type PeerTerm = [coefficient: number, variable: unknown];

interface PeerModel {
  addVar(options: { lb: number | "-infinity"; name: string }): unknown;
  addConstr(terms: PeerTerm[], comparison: ">=", bound: number): void;
  setObjective(terms: PeerTerm[], sense: "MINIMIZE"): void;
  toLPFormat(): string;
}

const [n = 1000, solves = 10_000] = process.argv.slice(2, 4).map(Number);
const task = process.argv.at(4);
// A low-discrepancy sequence: distinct points, and the same on every run.
const x = Array.from({ length: n }, (_, i) => [(i * 0.7548776662) % 1, (i * 0.569840291) % 1]);
const y = x.map(([a, b], i) => a * a + b * b + 0.1 * Math.sin(i));

function buildWithHullfit(): string {
  return `${compile(primalModel({ x, y }).model).matrix.rowCount} rows compiled`;
}

function buildWithPeer(): string {
  const peer = createRequire(import.meta.url)("lp-model") as { Model: new () => PeerModel };
  const model = new peer.Model();
  const free = (name: string): unknown => model.addVar({ lb: "-infinity", name });
  const g = x.map((_, i) => free(`g${i}`));
  const xi = x.map((point, i) => point.map((_, k) => free(`xi${i}_${k}`)));
  const error = x.map((_, i) => model.addVar({ lb: 0, name: `a${i}` }));
  const term = (coefficient: number, variable: unknown): PeerTerm => [coefficient, variable];
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      if (i === j) continue;
      model.addConstr([term(1, g[j]), term(-1, g[i]), ...xi[i].map((v, k) => term(x[i][k] - x[j][k], v))], ">=", 0);
    }
    for (const sign of [1, -1]) model.addConstr([term(1, error[i]), term(sign, g[i])], ">=", sign * y[i]);
  }
  model.setObjective(
    error.map((variable) => term(1 / n, variable)),
    "MINIMIZE",
  );
  return `${(model.toLPFormat().length / 1e6).toFixed(0)} MB of LP text`;
}

async function solveRepeatedly(backend: BackendName): Promise<string> {
  const readings: string[] = [];
  for (let count = 1; count <= solves; count++) {
    const model = new Model();
    const amounts = model.variables("amount", [10], { lower: 0, upper: 2 });
    model.constrain(sum(amounts).le(1 + (count % 15)));
    model.maximize(sum(amounts, (amount, k) => amount.times(k + 1)));
    const { status } = await solve(model, { backend });
    if (status !== "optimal") throw new Error(`Solve ${count} ended as ${status}.`);
    if (count % Math.ceil(solves / 5) !== 0) continue;
    globalThis.gc?.();
    readings.push((process.memoryUsage.rss() / 2 ** 20).toFixed(0));
  }
  return `MB after each fifth of ${solves} solves: ${readings.join(", ")}`;
}

const TASKS: Record<string, () => string | Promise<string>> = {
  hullfit: buildWithHullfit,
  "lp-model": buildWithPeer,
  highs: () => solveRepeatedly("highs"),
  glpk: () => solveRepeatedly("glpk"),
  yalps: () => solveRepeatedly("yalps"),
  interior: () => solveRepeatedly("interior"),
};

if (task) {
  const start = performance.now();
  const note = await TASKS[task]();
  const seconds = ((performance.now() - start) / 1000).toFixed(2);
  console.log(`| ${task} | ${seconds} | ${(process.resourceUsage().maxRSS / 1024).toFixed(0)} | ${note} |`);
} else {
  console.log("| task | seconds | peak MB | result |\n|---|---|---|---|");
  // Each task has a process of its own, so that peak memory is its own too.
  const flags = [...process.execArgv, "--expose-gc", "--max-old-space-size=4096"];
  for (const name of Object.keys(TASKS)) {
    execFileSync(process.execPath, [...flags, process.argv[1], `${n}`, `${solves}`, name], { stdio: "inherit" });
  }
}
