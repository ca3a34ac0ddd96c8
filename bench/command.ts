import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const COMMAND = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
const REPORT_MEMORY = fileURLToPath(new URL("report-memory.cjs", import.meta.url));
/** A run shorter than this many seconds is repeated, and the median of the runs is reported. */
const SHORT = 5;
const REPEATS = 3;

export interface Measurement {
  /** The whole process: start-up, reading, fitting and printing. */
  readonly seconds: number;
  readonly megabytes: number;
  readonly result: {
    readonly status?: string;
    readonly objective: number;
    readonly rounds: number;
    readonly phases: Readonly<Record<string, number>>;
  };
}

export function measure(...args: string[]): Measurement {
  const runs = [runOnce(args)];
  while (runs[0].seconds < SHORT && runs.length < REPEATS) runs.push(runOnce(args));
  return runs.sort((a, b) => a.seconds - b.seconds)[runs.length >> 1];
}

function runOnce(args: readonly string[]): Measurement {
  const started = performance.now();
  const { stdout, stderr, output } = spawnSync(process.execPath, ["-r", REPORT_MEMORY, COMMAND, ...args, "--json"], {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
  const seconds = (performance.now() - started) / 1000;
  if (stdout === "") throw new Error(`hullfit ${args.join(" ")} failed: ${stderr}`);
  return { seconds, megabytes: Number(output[3]) / 1024, result: JSON.parse(stdout) as Measurement["result"] };
}
