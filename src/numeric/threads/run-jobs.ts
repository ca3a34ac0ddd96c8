import { SolverError } from "../../errors.js";
import { Clock } from "../clock.js";
import { JobWorker, NEXT, STOPPED, workerEntry } from "./job-worker.js";
import { isPlainData, type Job } from "./job.js";
import { usableThreads } from "./platform.js";

/** A worker takes about this long to start, so work that has taken less calls for none. */
const WORTH_A_WORKER_SECONDS = 0.25;
const POLL_MILLISECONDS = 20;

const ignore = (): void => undefined;

/**
 * Runs a job on each input, on this thread and on workers. Returns the outputs in the order of the inputs, with
 * undefined for each that the clock kept from starting.
 */
export async function shareJobs<Input, Output>(
  job: Job<Input, Output>,
  inputs: readonly Input[],
  clock: Clock,
  onDone: () => void,
): Promise<(Output | undefined)[]> {
  const wanted = Math.min(inputs.length, usableThreads(clock.remaining.threads)) - 1;
  const workerCount = workerEntry() && isPlainData(inputs) ? wanted : 0;
  const counters = workerCount > 0 ? newCounters() : new Int32Array(2);
  const batch = { module: job.module, name: job.name, inputs, counters, threads: 1 };
  const outputs = new Map<number, Output>();
  const record = (index: number, output: unknown): void => void outputs.set(index, output as Output);
  const stop = (): number => Atomics.store(counters, STOPPED, 1);
  const serving: Promise<void>[] = [];
  const callWorkers = (): void => {
    while (serving.length < workerCount && clock.seconds > WORTH_A_WORKER_SECONDS) {
      const served = JobWorker.take(workerCount)?.serve(batch, record);
      if (!served) return;
      served.catch(stop);
      serving.push(served);
    }
  };
  let reported = 0;
  const report = (): void => {
    for (; reported < outputs.size && !clock.expired; reported++) onDone();
  };

  const own = workerCount > 0 ? new Clock({ ...clock.remaining, threads: 1 }) : clock;
  const poll = setInterval(() => (clock.expired ? stop() : callWorkers()), POLL_MILLISECONDS);
  try {
    callWorkers();
    while (!(await clock.shouldStop()) && !Atomics.load(counters, STOPPED)) {
      const index = Atomics.add(counters, NEXT, 1);
      if (index >= inputs.length) break;
      record(index, await job.run(inputs[index], own, ignore));
      report();
    }
    // A worker that is still starting has taken nothing, and is not waited for.
    const taken = Math.min(inputs.length, Atomics.exchange(counters, NEXT, inputs.length));
    if (outputs.size < taken) await Promise.all(serving);
    // What a worker took and did not finish is done here.
    for (let index = 0; index < taken; index++) {
      if (!outputs.has(index) && !clock.expired) record(index, await job.run(inputs[index], clock, ignore));
    }
    report();
  } finally {
    clearInterval(poll);
    stop();
  }
  return inputs.map((_, index) => outputs.get(index));
}

/**
 * Runs one job on a worker, or here if there is none. The result is undefined if the clock expired before the job
 * began, or ended a job that does not heed it.
 */
export async function runApart<Input, Output, Progress>(
  job: Job<Input, Output, Progress>,
  input: Input,
  clock: Clock,
  { onProgress = ignore, stdin }: { onProgress?: (progress: Progress) => void; stdin?: NodeJS.ReadableStream } = {},
): Promise<Output | undefined> {
  const worker = isPlainData(input) && JobWorker.take();
  if (!worker) return job.run(input, clock, onProgress);
  if (worker.thread.stdin) stdin?.pipe(worker.thread.stdin);
  const counters = newCounters();
  const batch = { module: job.module, name: job.name, inputs: [input], counters, threads: clock.remaining.threads };
  const outputs: unknown[] = [];
  let poll: ReturnType<typeof setInterval> | undefined;
  await new Promise<void>((resolve, reject) => {
    poll = setInterval(() => {
      if (!clock.expired) return;
      Atomics.store(counters, STOPPED, 1);
      if (!job.heedsClock) resolve(worker.end());
    }, POLL_MILLISECONDS);
    const report = (progress: unknown): void => onProgress(progress as Progress);
    worker.serve(batch, (_, output) => outputs.push(output), report).then(resolve, reject);
  }).finally(() => clearInterval(poll));
  if (outputs.length > 0 || clock.expired) return outputs[0] as Output | undefined;
  if (Atomics.load(counters, NEXT) > 0) throw new SolverError("a worker thread ended without an answer");
  return job.run(input, clock, onProgress);
}

function newCounters(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
}
