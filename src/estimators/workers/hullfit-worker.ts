// The program of a JobWorker.
import * as errors from "../../errors.js";
import { Clock } from "../../numeric/clock.js";
import { nodeThreads } from "../../numeric/threads/platform.js";
import { solveFullJob } from "../methods/full/solve-full.js";
import { SEARCH_JOBS } from "../tuning/search/run-jobs.js";
import { type Batch, type Job, NEXT, type Reply, STOPPED } from "./job-worker.js";

const JOBS: Record<string, Job<never, unknown>["run"]> = { ...SEARCH_JOBS, solveFullJob };

const port = nodeThreads()?.parentPort;
const reply = (message: Reply): void => port?.postMessage(message);

async function serve({ name, inputs, counters, threads }: Batch): Promise<void> {
  const signal = {
    get aborted() {
      return Atomics.load(counters, STOPPED) === 1;
    },
  };
  const clock = new Clock({ signal: signal as AbortSignal, threads });
  try {
    while (!clock.expired) {
      const index = Atomics.add(counters, NEXT, 1);
      if (index >= inputs.length) break;
      reply({ index, output: await JOBS[name](inputs[index] as never, clock) });
    }
    reply({ isFinished: true });
  } catch (error) {
    // Any other error is met again, with its stack, when the caller runs the missing job itself.
    const isOurs = error instanceof errors.HullfitError && error.name in errors;
    reply(isOurs ? { error: { name: error.name, message: error.message } } : { isFinished: true });
  }
}

port?.on("message", (batch: Batch) => void serve(batch));
