import type { Journal } from "./journal.js";
import type { Job, Measurement } from "./measure.js";
import { mean, sum, times } from "./statistics.js";
import { STRATEGIES, STRATEGY_NAMES, type StrategyName } from "./strategies.js";
import type { SystemName } from "./systems.js";

/** A time below this may be mostly overhead, and predicts nothing. */
const SETUP_SECONDS = 1;

export interface Size {
  readonly system: SystemName;
  readonly n: number;
}

export interface Plan {
  /** In increasing n within each system. */
  readonly sizes: readonly Size[];
  readonly replications: number;
  readonly seed: number;
  /** The seconds that one direct fit may take. */
  readonly timeLimit: number;
  /** A direct strategy is repeated at one size while its total is expected to stay within these seconds. */
  readonly budget: number;
}

interface Runner {
  readonly journal: Journal;
  execute(job: Job): Promise<Measurement[]>;
  onMeasurement(measurement: Measurement, reused: boolean): void;
}

/** Every measurement of a plan, from the journal where it is there. */
export async function runPlan(plan: Plan, runner: Runner): Promise<Measurement[]> {
  const { sizes, seed, timeLimit } = plan;
  const job = (size: Size, replication: number, strategies: readonly StrategyName[]): Job => {
    return { ...size, replication, seed, timeLimit, strategies };
  };
  const direct = STRATEGY_NAMES.filter((name) => STRATEGIES[name].reach);
  const scalable = STRATEGY_NAMES.filter((name) => !direct.includes(name));

  /** Climbs through one system's sizes. The program has n² entries, so its time grows at least that fast. */
  async function climb(system: SystemName, strategy: StrategyName): Promise<Measurement[]> {
    const series: Measurement[] = [];
    let secondsPerEntry = 0;
    for (const size of sizes.filter((size) => size.system === system)) {
      if (size.n > (STRATEGIES[strategy].reach ?? 0) || secondsPerEntry * size.n ** 2 > timeLimit) break;
      const seconds: number[] = [];
      do {
        const [measurement] = await complete(job(size, seconds.length, [strategy]), runner);
        series.push(measurement);
        if (measurement.status !== "optimal") return series;
        seconds.push(measurement.seconds);
      } while (seconds.length < plan.replications && sum(seconds) + mean(seconds) <= plan.budget);
      if (mean(seconds) > SETUP_SECONDS) secondsPerEntry = mean(seconds) / size.n ** 2;
    }
    return series;
  }

  const systems = [...new Set(sizes.map((size) => size.system))];
  // One replication of every size comes before the next, so that an interrupted run has a whole table.
  const jobs = times(plan.replications, (replication) => sizes.map((size) => job(size, replication, scalable))).flat();
  const results = await Promise.all([
    ...jobs.map((each) => complete(each, runner)),
    ...systems.flatMap((system) => direct.map((strategy) => climb(system, strategy))),
  ]);
  return results.flat();
}

async function complete(job: Job, runner: Runner): Promise<Measurement[]> {
  const known = job.strategies.flatMap((strategy) => runner.journal.find(job, strategy) ?? []);
  for (const measurement of known) runner.onMeasurement(measurement, true);
  const strategies = job.strategies.filter((name) => !known.some(({ strategy }) => strategy === name));
  const fresh = strategies.length > 0 ? await runner.execute({ ...job, strategies }) : [];
  for (const measurement of fresh) {
    runner.journal.record(job, measurement);
    runner.onMeasurement(measurement, false);
  }
  return [...known, ...fresh];
}
