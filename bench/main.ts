// Usage: npm run bench -- [SECTION...] [--file DATA.csv]... [--against COMMIT]
import { cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { fit } from "hullfit";
import { markdownTable as table } from "../examples/paper/markdown.js";
import { mean, times } from "../examples/paper/statistics.js";
import { COMMAND, measure, measureInTurn, type Measurement } from "./command.js";
import { bowlFile, csvFile, scratchPath, systemFile } from "./data-files.js";
import { bowl, homes, plant } from "./data-sets.js";
import { timeFactorizations } from "./kernel.js";
import { buildCommit } from "./other-commit.js";
import { timePeers } from "./peers.js";
import { timeLogistic } from "./logistic.js";
import { timeTerms } from "./terms.js";
import { timeLimits } from "./time-limits.js";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { file: { type: "string", multiple: true, default: [] }, against: { type: "string" } },
});
const other = flags.against && buildCommit(flags.against);

const FIT_HEADER = ["seconds", "peak MB", "rounds", "master s", "pricing s", "other s"];

type Case = readonly [name: string, file: string, ...flags: string[]];

function fitCells({ seconds, megabytes, result: { status, rounds, phases } }: Measurement): string[] {
  const { master = 0, pricing = 0 } = phases;
  const total = seconds.toFixed(2) + (status === "optimal" ? "" : ` (${status})`);
  return [
    total,
    megabytes.toFixed(0),
    String(rounds),
    ...[master, pricing, seconds - master - pricing].map((s) => s.toFixed(2)),
  ];
}

/** Each case on all cores, on one thread, and with the other commit if there is one. */
function compare(cases: readonly Case[]): string {
  const rows = cases.map(([name, ...args]) => {
    const calls = [
      [COMMAND, "fit", ...args],
      [COMMAND, "fit", ...args, "--threads", "1"],
      ...(other ? [[join(other, "dist/cli/main.js"), "fit", ...args]] : []),
    ];
    const [all, ...rest] = measureInTurn(calls);
    return [name, ...fitCells(all), ...rest.map((run) => fitCells(run)[0])];
  });
  return table(["case", ...FIT_HEADER, "one thread s", ...(flags.against ? [`${flags.against} s`] : [])], rows);
}

function main(): string {
  return compare([
    ["inventory, n = 625", systemFile("inventory", 625)],
    ["quadratic, n = 10,000", systemFile("quadratic", 10_000)],
    ["inventory, n = 6,400", systemFile("inventory", 6400)],
    ["the same, least squares", systemFile("inventory", 6400), "--loss", "ls"],
    ["tandem, n = 4,096", systemFile("tandem", 4096)],
    ["bowl, d = 2, n = 5,000", bowlFile(5000, 2)],
    ["bowl, d = 1, n = 1,000,000", bowlFile(1e6, 1)],
  ]);
}

function real(): string {
  return compare([
    ["plant, d = 4, n = 5,000", csvFile("plant", () => plant(5000))],
    ["homes, d = 2, n = 10,000", csvFile("homes", () => homes(10_000))],
    ["bowl, d = 2, n = 5,000, slopes within 0.3", bowlFile(5000, 2), "--max-slope", "0.3"],
  ]);
}

function predict(): string {
  const saved = scratchPath("fit.json");
  measure("fit", systemFile("inventory", 6400), "--out", saved);
  const { x, y } = bowl(100_000, 2);
  const queries = csvFile("queries", () => ({ x: x.map((point) => point.map((value) => 40 + 5 * value)), y }));
  const { seconds, megabytes } = measure("predict", saved, queries);
  return table(["points", "seconds", "peak MB"], [["100,000", seconds.toFixed(2), megabytes.toFixed(0)]]);
}

function peers(): string {
  const reference = systemFile("inventory", 625);
  const own = measure("fit", reference);
  const solvers = [...timePeers(reference), { name: "hullfit", seconds: own.seconds, objective: own.result.objective }];
  const rows = solvers.map(({ name, seconds, objective }) => [
    name,
    seconds?.toFixed(2) ?? "stopped",
    objective?.toFixed(7) ?? "",
  ]);
  return table(["inventory, n = 625", "seconds", "loss"], rows);
}

function growth(sizes: readonly (readonly [n: number, d: number])[]): string {
  const rows = sizes.map(([n, d]) => [n.toLocaleString("en"), String(d), ...fitCells(measure("fit", bowlFile(n, d)))]);
  return table(["n", "d", ...FIT_HEADER], rows);
}

/** A million rows beside 100,000, to a gap of 1e-3. */
function largest(dimension: number): string {
  const sizes = [100_000, 1_000_000];
  const runs = sizes.map((n) => measureInTurn([[COMMAND, "fit", bowlFile(n, dimension), "--gap", "1e-3"]], 1)[0]);
  const rows = runs.map((run, k) => [
    `bowl, d = ${dimension}, n = ${sizes[k].toLocaleString("en")}`,
    ...fitCells(run),
    (run.seconds / runs[0].seconds).toFixed(1),
  ]);
  return table(["case", ...FIT_HEADER, "times as long"], rows);
}

function estimators(): string {
  const plain = systemFile("inventory", 1600);
  const variants = [
    "",
    "--loss ls",
    "--loss quantile --tau 0.9",
    "--loss expectile --tau 0.9",
    "--loss huber --delta 0.5",
    "--shape concave",
    "--monotone increasing",
    "--monotone decreasing",
    "--max-slope 1",
    "--backend highs",
  ];
  const runs = variants.map((flags) => measure("fit", plain, ...flags.split(" ").filter(Boolean)));
  const rows = runs.map((run, k) => [
    k === 0 ? "none" : `\`${variants[k]}\``,
    (run.seconds / runs[0].seconds).toFixed(1),
    ...fitCells(run),
  ]);
  return table(["flags", "ratio", ...FIT_HEADER], rows);
}

/** The error against the true function on new points, over 21 seeds. */
async function accuracy(): Promise<string> {
  const rows: string[][] = [];
  for (const maxSlope of [undefined, "auto"] as const) {
    const errors = new Float64Array(21);
    for (const seed of times(errors.length, (k) => k)) {
      const fitted = await fit(bowl(300, 2, seed), { maxSlope });
      errors[seed] = mean(
        bowl(2000, 2, seed).x.map((point) => (fitted.predict(point) - Math.hypot(...point) ** 2) ** 2),
      );
    }
    errors.sort();
    rows.push([maxSlope ?? "none", ...[0, 10, 20].map((rank) => errors[rank].toFixed(4))]);
  }
  return table(["max slope", "least", "median", "greatest"], rows);
}

const SECTIONS: Record<string, () => string | Promise<string>> = {
  main,
  real,
  million2: () => largest(2),
  million3: () => largest(3),
  limits: timeLimits,
  predict,
  peers,
  rows: () => growth([1000, 3000, 10_000, 30_000].map((n) => [n, 2])),
  columns: () => growth([1, 2, 3, 4, 6, 8, 10].map((d) => [2000, d])),
  estimators,
  terms: timeTerms,
  logistic: timeLogistic,
  kernel: async () => table(["matrix", "entries of L", "ms", "GFlop/s"], await timeFactorizations()),
  accuracy,
};

const unknown = positionals.find((name) => !(name in SECTIONS));
if (unknown) throw new Error(`There is no section "${unknown}"; the sections are ${Object.keys(SECTIONS).join(", ")}.`);
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
if (flags.file.length > 0) console.log(`\n## files\n\n${compare(flags.file.map((file) => [file, file]))}`);
for (const name of positionals.length + flags.file.length > 0 ? positionals : Object.keys(SECTIONS))
  console.log(`\n## ${name}\n\n${await SECTIONS[name]()}`);
