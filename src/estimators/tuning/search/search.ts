import { Clock } from "../../../numeric/clock.js";
import type { FitOptions } from "../../options.js";
import { crossValidate } from "../../problem/cross-validation.js";
import { lossOf } from "../../problem/sample.js";
import type { CandidateFit, FoldFit, Folds, FoldSplit } from "./folds.js";
import { type FoldJobName, type JobInput, type JobName, type JobOutput, runJobs } from "./run-jobs.js";

/** One way to fit, as the input of its job for a fold. */
export type Candidate<Name extends FoldJobName> = (split: FoldSplit, fold: number, pass: number) => JobInput<Name>;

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

  /** Cross-validates candidates. Each gives a fit for every step of its path that all folds reached: one, for most. */
  async validate<Name extends FoldJobName>(
    stage: string,
    name: Name,
    { sample, rows, splits }: Folds,
    candidates: readonly Candidate<Name>[],
    passes = 1,
  ): Promise<CandidateFit[][]> {
    const paths = await crossValidate<FoldFit>(sample.y.length, {
      splits: rows,
      candidates: candidates.length,
      passes,
      run: async (tasks) => {
        const inputs = tasks.map(({ candidate, fold, pass }) => candidates[candidate](splits[fold], fold, pass));
        const outputs: JobOutput<FoldJobName>[] = await this.run(stage, name, inputs);
        return outputs.map((output) => [output ?? []].flat());
      },
      valuesOf: ({ residuals }) => residuals,
    });
    return paths.map((path) =>
      path
        .filter(({ isComplete }) => isComplete)
        .map(({ trials, values: residuals }) => ({
          members: trials.map(({ fitted }) => fitted),
          residuals,
          loss: lossOf(sample, residuals),
        })),
    );
  }
}

export function stoppedWarning(choice: string): string {
  return `the search for ${choice} was stopped early; this is the best candidate so far`;
}
