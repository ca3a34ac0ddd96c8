import { createHash } from "node:crypto";
import { appendFileSync, existsSync, mkdirSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import type { Job, Measurement } from "./measure.js";
import { STRATEGIES, type StrategyName } from "./strategies.js";

/** Finished fits, one JSON line each. Each set of conditions has a file of its own, so that runs never mix. */
export class Journal {
  readonly path: string;
  readonly #entries: Map<string, Measurement>;

  constructor(folder: string, conditions: unknown) {
    mkdirSync(folder, { recursive: true });
    const fingerprint = createHash("sha256").update(JSON.stringify(conditions)).digest("hex");
    this.path = join(folder, `${fingerprint.slice(0, 16)}.jsonl`);
    this.#entries = new Map(existsSync(this.path) ? readEntries(this.path) : []);
  }

  find(job: Job, strategy: StrategyName): Measurement | undefined {
    return this.#entries.get(keyOf(job, strategy));
  }

  /** Failures are not kept, so that the next run tries them again. */
  record(job: Job, measurement: Measurement): void {
    if (measurement.status === "failure") return;
    const key = keyOf(job, measurement.strategy);
    this.#entries.set(key, measurement);
    appendFileSync(this.path, `${JSON.stringify([key, measurement])}\n`);
  }
}

function keyOf({ seed, system, n, replication, timeLimit }: Job, strategy: StrategyName): string {
  return [seed, system, n, replication, strategy, STRATEGIES[strategy].reach ? timeLimit : "unlimited"].join(" ");
}

function readEntries(path: string): [string, Measurement][] {
  const bytes = readFileSync(path);
  // An interruption may have left half a line, which the next record must not continue.
  const end = bytes.lastIndexOf("\n") + 1;
  if (end < bytes.length) truncateSync(path, end);
  const lines = bytes.toString("utf8", 0, end).split("\n").slice(0, -1);
  return lines.map((line, index) => {
    try {
      return JSON.parse(line) as [string, Measurement];
    } catch (cause) {
      throw new Error(`line ${index + 1} of ${path} is damaged; delete the line to run that fit again`, { cause });
    }
  });
}
