// The program of a JobWorker.
import { Clock } from "../clock.js";
import { type Batch, NEXT, type Reply, STOPPED } from "./job-worker.js";
import { definedJobs } from "./job.js";
import { nodeThreads } from "./platform.js";

const port = nodeThreads()?.parentPort;
const reply = (message: Reply): void => port?.postMessage(message);

async function serve({ module, name, inputs, counters, threads }: Batch): Promise<void> {
  await import(module);
  const job = definedJobs.get(name);
  const signal = {
    get aborted() {
      return Atomics.load(counters, STOPPED) === 1;
    },
  };
  const clock = new Clock({ signal: signal as AbortSignal, threads });
  try {
    while (job && !clock.expired) {
      const index = Atomics.add(counters, NEXT, 1);
      if (index >= inputs.length) break;
      reply({ index, output: await job.run(inputs[index], clock, (progress) => reply({ progress })) });
    }
    reply({ isFinished: true });
  } catch (error) {
    reply({ error: error as Error, errorName: (error as Error).name });
  }
}

port?.on("message", (batch: Batch) => void serve(batch));
