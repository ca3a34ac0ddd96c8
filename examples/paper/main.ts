// npm run paper -- --help
import { CommanderError } from "commander";
import { Piscina } from "piscina";
import { parseArguments } from "./arguments.js";
import { describeMachine, measuredCode } from "./conditions.js";
import { Journal } from "./journal.js";
import type { Job, Measurement } from "./measure.js";
import { describeOutcome, summarize } from "./rows.js";
import { runPlan } from "./schedule.js";
import { formatTables } from "./tables.js";

async function main(): Promise<number> {
  const plan = parseArguments(process.argv.slice(2));
  const machine = describeMachine(plan.workers);
  const journal = new Journal(plan.state, [machine, measuredCode()]);
  console.error(`Finished fits are kept in ${journal.path}; run the command again to resume.`);
  const pool = new Piscina<Job, Measurement[]>({
    filename: new URL("worker.js", import.meta.url).href,
    minThreads: plan.workers,
    maxThreads: plan.workers,
    stricterFIFO: true,
  });

  const start = performance.now();
  const counts = { fresh: 0, reused: 0 };
  const measurements = await runPlan(plan, {
    journal,
    // A worker that runs out of memory costs its own job, not the run.
    execute: (job) =>
      pool.run(job).catch((error: Error) =>
        job.strategies.map((strategy): Measurement => ({
          ...job,
          strategy,
          status: "failure",
          reason: error.message,
        })),
      ),
    onMeasurement(measurement, reused) {
      counts[reused ? "reused" : "fresh"]++;
      if (reused) return;
      const { system, n, replication, strategy } = measurement;
      const progress = `${((performance.now() - start) / 1000).toFixed(0)} s, ${pool.queueSize} jobs waiting`;
      console.error(`[${progress}] ${system} n=${n} #${replication + 1} ${strategy}: ${describeOutcome(measurement)}`);
    },
  });
  await pool.destroy();

  const failures = measurements.filter(({ status }) => status === "failure").length;
  console.error(`${counts.fresh} fits run, ${counts.reused} reused, ${failures} failed.`);
  const rows = summarize(plan, measurements, machine);
  console.log(plan.json ? JSON.stringify(rows, null, 2) : formatTables(rows));
  return failures > 0 ? 1 : 0;
}

try {
  process.exitCode = await main();
} catch (error) {
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode === 0 ? 0 : 2;
}
