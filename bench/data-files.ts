import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Random } from "../examples/paper/random.js";
import { times } from "../examples/paper/statistics.js";
import { DEFAULT_SEED, simulate, type SystemName } from "../examples/paper/systems.js";

const BOWL_NOISE = 0.3;
const folder = mkdtempSync(join(tmpdir(), "hullfit-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

export const scratchPath = (name: string): string => join(folder, name);

/** One of the paper's systems on its grid of n points. */
export function systemFile(system: SystemName, n: number): string {
  return csvFile(`${system}-${n}`, () => simulate({ system, n, replication: 0, seed: DEFAULT_SEED }));
}

/** Uniform points in [−1, 1]^d, with y = |x|² plus Gaussian noise. */
export function bowl(n: number, d: number, seed = DEFAULT_SEED): { x: number[][]; y: number[] } {
  const random = new Random(seed, "bowl", n, d);
  const x = times(n, () => times(d, () => 2 * random.uniform() - 1));
  return { x, y: x.map((point) => Math.hypot(...point) ** 2 + BOWL_NOISE * random.normal()) };
}

export function bowlFile(n: number, d: number): string {
  return csvFile(`bowl-${d}-${n}`, () => bowl(n, d));
}

export function csvFile(name: string, draw: () => { x: number[][]; y: number[] }): string {
  const path = scratchPath(`${name}.csv`);
  if (existsSync(path)) return path;
  const { x, y } = draw();
  const header = [...x[0].map((_, k) => `x${k + 1}`), "y"].join();
  writeFileSync(
    path,
    [header, ...x.map((point, i) => [...point, y[i]].map((v) => v.toPrecision(12)).join())].join("\n"),
  );
  return path;
}
