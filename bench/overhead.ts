// What checking costs: a warm `solve` against the highs package alone, on each LP in a folder of .mps and .lp files.
// Both start from a model in memory. Usage: tsx bench/overhead.ts FOLDER [--runs N = 3] [--cpu]
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { gunzipSync } from "node:zlib";
import type { Highs } from "highs";
import { compile, type Problem, readModel, solve } from "hullfit";

const MOST = { inAll: 1.5, onOne: 15 };

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "3" }, cpu: { type: "boolean", default: false } },
});
if (positionals.length !== 1) throw new Error("Usage: tsx bench/overhead.ts FOLDER [--runs N] [--cpu]");
const [folder] = positionals;
const highs = await (createRequire(import.meta.url)("highs") as () => Promise<Highs>)();

/** In milliseconds. CPU time is the steadier on a busy machine. */
const now = (): number => (flags.cpu ? process.cpuUsage().user / 1000 : performance.now());

function solveAlone({ sense, offset, cost, lower, upper, rowLower, rowUpper, matrix }: Problem): void {
  const size = { numRows: matrix.rowCount, numCols: matrix.columnCount };
  const native = highs.createModel();
  native.options.set("output_flag", false);
  native.passModel({
    ...size,
    sense: highs.constants.objectiveSense[sense],
    offset,
    colCost: cost,
    colLower: lower,
    colUpper: upper,
    rowLower,
    rowUpper,
    matrix: { format: "csc", ...size, starts: matrix.starts, indices: matrix.rows, values: matrix.values },
  });
  native.raw.run();
  if (native.getModelStatus() === highs.constants.modelStatus.optimal) native.getSolution();
  native.dispose();
}

/** The least of some runs, after one that warms the code up. */
async function time(work: () => unknown): Promise<number> {
  await work();
  let least = Infinity;
  for (let run = 0; run < Number(flags.runs); run++) {
    const started = now();
    await work();
    least = Math.min(least, now() - started);
  }
  return least;
}

console.log("| model | status | attempts | highs ms | solve ms | ratio |\n|---|---|---|---|---|---|");
const total = { count: 0, alone: 0, checked: 0, failures: 0 };
let worst = { name: "", ratio: 0 };
for (const name of readdirSync(folder).filter((file) => /\.(mps|lp)(\.gz)?$/i.test(file))) {
  const bytes = readFileSync(join(folder, name));
  const model = await readModel(/\.gz$/i.test(name) ? gunzipSync(bytes) : bytes);
  const problem = compile(model);
  if (problem.hessian || problem.integer) continue;
  const { status, attempts } = await solve(model);
  const [alone, checked] = [await time(() => solveAlone(problem)), await time(() => solve(model))];
  const ratio = checked / alone;
  console.log(
    `| ${[name, status, attempts?.length, ...[alone, checked, ratio].map((n) => n.toFixed(2))].join(" | ")} |`,
  );
  total.count++;
  total.alone += alone;
  total.checked += checked;
  if (status === "failure") total.failures++;
  if (ratio > worst.ratio) worst = { name, ratio };
}
const ratio = total.checked / total.alone;
console.log(
  `\n${total.count} LPs, ${total.failures} failures: ${total.checked.toFixed(0)} ms against ${total.alone.toFixed(0)} ms, ` +
    `${ratio.toFixed(2)} times in all, and at most ${worst.ratio.toFixed(1)} times (${worst.name}).`,
);
if (total.failures > 0 || !(ratio <= MOST.inAll) || worst.ratio > MOST.onOne) process.exitCode = 1;
