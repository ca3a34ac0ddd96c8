import { Clock } from "../../../numeric/clock.js";
import type { FitOptions } from "../../options.js";
import { type JobInput, type JobName, type JobOutput, runJobs } from "./run-jobs.js";

/** Runs the stages of a search within a share of the time that is left, and reports their progress. */
export class TuningSearch {
  /** Whether a time limit or an abort has cut a stage short. */
  wasStopped = false;
  readonly clock: Clock;

  constructor(
    private readonly whole: Clock,
    private readonly onProgress: FitOptions["onProgress"],
    share = 1 / 2,
  ) {
    const { timeLimit, signal, threads } = whole.remaining;
    this.clock = new Clock({ signal, threads, timeLimit: timeLimit && share * timeLimit });
  }

  async run<Name extends JobName>(
    stage: string,
    name: Name,
    inputs: readonly JobInput<Name>[],
  ): Promise<(JobOutput<Name> | undefined)[]> {
    if (inputs.length === 0) return [];
    let done = 0;
    const report = (): void =>
      this.onProgress?.({
        round: 0,
        objective: Infinity,
        bound: 0,
        gap: Infinity,
        seconds: this.whole.seconds,
        search: { stage, done: done++, total: inputs.length },
      });
    report();
    const outputs = await runJobs(name, inputs, this.clock, report);
    this.wasStopped ||= this.clock.expired;
    return outputs;
  }
}

export function stoppedWarning(choice: string): string {
  return `the search for ${choice} was stopped early; this is the best candidate so far`;
}
