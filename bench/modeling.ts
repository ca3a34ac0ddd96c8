// Builds the primal (3) with n(n − 1) + 2n rows in several ways, and watches memory over many small solves.
// Usage: tsx bench/modeling.ts [n = 1000] [solves = 10000] [tasks, such as methods,templates]
// With RELEASE set to the folder of another built copy of hullfit, the task "release" runs "methods" on that.
import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { BackendName, Relation, Variable } from "hullfit";

type PeerTerm = [coefficient: number, variable: unknown];

interface PeerModel {
  addVar(options: { lb: number | "-infinity"; name: string }): unknown;
  addConstr(terms: PeerTerm[], comparison: ">=", bound: number): void;
  setObjective(terms: PeerTerm[], sense: "MINIMIZE"): void;
  toLPFormat(): string;
}

const [n = 1000, solves = 10_000] = process.argv.slice(2, 4).map(Number);
const chosen = process.argv.at(4)?.split(",");
const { RELEASE } = process.env;
const isRelease = chosen?.join() === "release" && RELEASE !== undefined;
const library = isRelease ? pathToFileURL(resolve(RELEASE, "dist/index.js")).href : "hullfit";
const { compile, Model, primalModel, relation, solve, sum } = (await import(library)) as typeof import("hullfit");
// A low-discrepancy sequence: distinct points, and the same on every run.
const x = Array.from({ length: n }, (_, i) => [(i * 0.7548776662) % 1, (i * 0.569840291) % 1]);
const y = x.map(([a, b], i) => a * a + b * b + 0.1 * Math.sin(i));

/** g_j ≥ g_i + ξ_i0 d_0 + ξ_i1 d_1 */
type Row = (gj: Variable, gi: Variable, xi0: Variable, d0: number, xi1: Variable, d1: number) => Relation;

const byMethods: Row = (gj, gi, xi0, d0, xi1, d1) => gj.ge(gi.plus(xi0.times(d0)).plus(xi1.times(d1)));
const byTemplate: Row = (gj, gi, xi0, d0, xi1, d1) => relation`${gj} >= ${gi} + ${d0} * ${xi0} + ${d1} * ${xi1}`;

/** Each row is added by a call of its own, which makes its handle. */
function buildByRows(row: Row): string {
  const model = new Model();
  const g = model.variables("g", [n]);
  const xi = model.variables("xi", [n, 2]);
  const error = model.variables("error", [n], { lower: 0 });
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      if (j !== i)
        model.constrain(row(g.at(j), g.at(i), xi.at(i, 0), x[j][0] - x[i][0], xi.at(i, 1), x[j][1] - x[i][1]));
    }
    for (const sign of [1, -1]) model.constrain(error.at(i).ge(g.at(i).minus(y[i]).times(sign)));
  }
  model.minimize(sum(error).dividedBy(n));
  return `${compile(model).matrix.rowCount} rows compiled`;
}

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
  methods: () => buildByRows(byMethods),
  templates: () => buildByRows(byTemplate),
  ...(RELEASE && { release: () => buildByRows(byMethods) }),
  "lp-model": buildWithPeer,
  highs: () => solveRepeatedly("highs"),
  glpk: () => solveRepeatedly("glpk"),
  yalps: () => solveRepeatedly("yalps"),
  interior: () => solveRepeatedly("interior"),
};

if (chosen?.length === 1) {
  const [task] = chosen;
  const start = performance.now();
  const note = await TASKS[task]();
  const seconds = ((performance.now() - start) / 1000).toFixed(2);
  console.log(`| ${task} | ${seconds} | ${(process.resourceUsage().maxRSS / 1024).toFixed(0)} | ${note} |`);
} else {
  console.log("| task | seconds | peak MB | result |\n|---|---|---|---|");
  // Each task has a process of its own, so that peak memory is its own too.
  const flags = [...process.execArgv, "--expose-gc", "--max-old-space-size=4096"];
  for (const name of chosen ?? Object.keys(TASKS)) {
    execFileSync(process.execPath, [...flags, process.argv[1], `${n}`, `${solves}`, name], { stdio: "inherit" });
  }
}
