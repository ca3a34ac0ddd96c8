import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const COMMAND = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
const REPORT_MEMORY = fileURLToPath(new URL("report-memory.cjs", import.meta.url));
/** Runs shorter than this many seconds are repeated, and their median is reported. */
const SHORT = 10;
const REPEATS = 3;

export interface Measurement {
  /** The whole process: start-up, reading, fitting and printing. */
  readonly seconds: number;
  readonly megabytes: number;
  readonly result: {
    readonly status?: string;
    readonly objective: number;
    readonly gap: number;
    readonly rounds: number;
    /** The call of `fit` alone. */
    readonly seconds: number;
    readonly phases: Readonly<Record<string, number>>;
  };
}

export function measure(...args: string[]): Measurement {
  return measureInTurn([[COMMAND, ...args]])[0];
}

/** Each call is a program and its arguments. Their repeats alternate, so that a change of load touches all alike. */
export function measureInTurn(calls: readonly (readonly string[])[], runs?: number): Measurement[] {
  const rounds = [calls.map(runOnce)];
  const count = runs ?? (rounds[0].every(({ seconds }) => seconds < SHORT) ? REPEATS : 1);
  while (rounds.length < count) rounds.push(calls.map(runOnce));
  return calls.map((_, k) => rounds.map((round) => round[k]).sort((a, b) => a.seconds - b.seconds)[rounds.length >> 1]);
}

function runOnce(args: readonly string[]): Measurement {
  const started = performance.now();
  const { stdout, stderr, output } = spawnSync(process.execPath, ["-r", REPORT_MEMORY, ...args, "--json"], {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
  const seconds = (performance.now() - started) / 1000;
  if (stdout === "") throw new Error(`${args.join(" ")} failed: ${stderr}`);
  return { seconds, megabytes: Number(output[3]) / 1024, result: JSON.parse(stdout) as Measurement["result"] };
}
