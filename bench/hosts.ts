// What a solve costs its host. It fails if a target is missed.
// Usage: tsx bench/hosts.ts [stalls] [cold] [warm] [size] [--against COMMIT]; "warm" needs that other commit.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { preview } from "vite";
import { markdownTable as table } from "../examples/paper/markdown.js";
import { launchChromium, LOOPBACK } from "./hosts/chromium.js";
import { buildCommit } from "./other-commit.js";

const MOST = { stall: 0.25, delay: 0.5, cold: 1.3, warmLp: 1, warmMilp: 1.5, yalpsBytes: 100_000 };
const ROOT = fileURLToPath(new URL("..", import.meta.url));
const LONG_SOLVES = "bench/hosts/long-solves.js";

const { values: flags, positionals } = parseArgs({ allowPositionals: true, options: { against: { type: "string" } } });

const node = (...args: string[]): string => execFileSync(process.execPath, args, { cwd: ROOT, encoding: "utf8" });
const median = (numbers: number[]): number => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

function within(value: number, most: number, digits = 2): string {
  if (value <= most) return value.toFixed(digits);
  process.exitCode = 1;
  return `${value.toFixed(digits)} (over ${most})`;
}

interface Watched {
  readonly stall: number;
  readonly delay: number;
  readonly status: string;
  readonly hasPoint: boolean;
}

/** Each case in a new process, and in a new page that is not cross-origin isolated. */
async function stalls(): Promise<string> {
  const { CASES } = (await import(pathToFileURL(join(ROOT, LONG_SOLVES)).href)) as { CASES: object };
  const server = await preview({
    configFile: false,
    root: ROOT,
    build: { outDir: ROOT },
    logLevel: "error",
    preview: LOOPBACK,
  });
  const browser = await launchChromium();
  const rows: string[][] = [];
  for (const name of Object.keys(CASES)) {
    const call = (library: string): string =>
      `(await import("./${LONG_SOLVES}")).watch(await import("./dist/${library}"), ${JSON.stringify(name)})`;
    const printed = node("--input-type=module", "--eval", `console.log(JSON.stringify(await ${call("index.js")}))`);
    const page = await browser.newPage();
    await page.goto(`${server.resolvedUrls?.local[0]}package.json`);
    const inPage = await page.evaluate<Watched>(`(async () => ${call("standalone.js")})()`);
    await page.close();
    const hosts = Object.entries({ Node: JSON.parse(printed) as Watched, Chromium: inPage });
    for (const [host, { stall, delay, status, hasPoint }] of hosts) {
      rows.push([name, host, within(stall, MOST.stall), within(delay, MOST.delay), status, hasPoint ? "yes" : "no"]);
    }
  }
  await Promise.all([browser.close(), server.close()]);
  return table(["case", "host", "longest stall s", "abort to result s", "status", "point"], rows);
}

/** Whole processes, in turn. */
function cold(): string {
  const seconds = (name: string): number => {
    const started = performance.now();
    const objective = Number(node(`bench/hosts/cold-${name}.js`));
    if (Math.abs(objective - 1100) > 1e-6) throw new Error(`${name} gives ${objective}.`);
    return (performance.now() - started) / 1000;
  };
  const runs = Array.from({ length: 31 }, () => [seconds("highs"), seconds("hullfit")]);
  const [alone, own] = [0, 1].map((k) => median(runs.map((run) => run[k])));
  return table(["highs s", "hullfit s", "ratio"], [[alone.toFixed(3), own.toFixed(3), within(own / alone, MOST.cold)]]);
}

function warm(): string {
  if (!flags.against) return "This needs --against COMMIT.";
  const libraries = [buildCommit(flags.against), ROOT].map((root) => pathToFileURL(join(root, "dist/index.js")).href);
  const time = (library: string): number[] => JSON.parse(node("bench/hosts/tiny-solves.js", library)) as number[];
  const runs = Array.from({ length: 5 }, () => libraries.map(time));
  const rows = Object.entries({ LP: MOST.warmLp, MILP: MOST.warmMilp }).map(([kind, most], k) => {
    const [before, now] = [0, 1].map((side) => median(runs.map((run) => run[side][k])));
    return [kind, before.toFixed(3), now.toFixed(3), within(now / before, most)];
  });
  return table(["tiny", `${flags.against} ms`, "ms", "ratio"], rows);
}

/** An app that solves one model, minified into one file. */
async function size(): Promise<string> {
  const rows: string[][] = [];
  for (const name of ["yalps", "interior", "highs", undefined]) {
    const contents = name
      ? `import { Model, solve } from "hullfit/core"; import { ${name} as backend } from "hullfit/${name}";
        solve(new Model(), { backend });`
      : `import { Model, solve } from "hullfit"; solve(new Model());`;
    const options = { bundle: true, minify: true, external: ["glpk.js"], logLevel: "error" as const };
    const { outputFiles } = await build({ ...options, stdin: { contents, resolveDir: ROOT }, write: false });
    const kilobytes = gzipSync(outputFiles[0].contents).length / 1000;
    const most = name === "yalps" ? MOST.yalpsBytes / 1000 : Infinity;
    rows.push([name ? `hullfit/core and hullfit/${name}` : "hullfit", within(kilobytes, most, 0)]);
  }
  return table(["imports", "kB gzipped"], rows);
}

const SECTIONS: Record<string, () => string | Promise<string>> = { stalls, cold, warm, size };
for (const name of positionals.length > 0 ? positionals : Object.keys(SECTIONS)) {
  if (!(name in SECTIONS)) throw new Error(`The sections are ${Object.keys(SECTIONS).join(", ")}.`);
  console.log(`\n## ${name}\n\n${await SECTIONS[name]()}`);
}
