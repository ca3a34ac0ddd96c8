import { fit, HullfitError } from "hullfit";
import { eimse } from "./statistics.js";
import { STRATEGIES, type StrategyName } from "./strategies.js";
import { DEFAULT_SEED, type Sample, simulate, SYSTEMS, trueValues } from "./systems.js";

/** One data set to simulate, and the fits to make of it. */
export interface Job extends Sample {
  readonly strategies: readonly StrategyName[];
  /** For direct strategies, in seconds. */
  readonly timeLimit: number;
}

export type Outcome =
  | { readonly status: "optimal"; readonly seconds: number; readonly eimse: number; readonly method: string }
  | { readonly status: "limit"; readonly timeLimit: number }
  | { readonly status: "failure"; readonly reason: string };

export type Measurement = Sample & Outcome & { readonly strategy: StrategyName };

export async function measure({ strategies, timeLimit, ...sample }: Job): Promise<Measurement[]> {
  const data = simulate(sample);
  const truth = trueValues(sample.system, data.x);
  const measurements: Measurement[] = [];
  for (const strategy of strategies) {
    const { options, reach } = STRATEGIES[strategy];
    let outcome: Outcome;
    try {
      await warmUp(sample, strategy);
      const start = performance.now();
      const result = await fit(data, reach ? { ...options, timeLimit } : options);
      const seconds = (performance.now() - start) / 1000;
      if (result.status === "optimal") {
        outcome = { status: "optimal", seconds, eimse: eimse(result.fitted, truth), method: result.method };
      } else if (result.status === "limit" && reach) outcome = { status: "limit", timeLimit };
      else outcome = { status: "failure", reason: `the fit stopped at a gap of ${result.gap}` };
    } catch (error) {
      if (!(error instanceof HullfitError)) throw error;
      outcome = { status: "failure", reason: error.message };
    }
    measurements.push({ ...sample, strategy, ...outcome });
  }
  return measurements;
}

const warm = new Set<string>();

/** Solvers load on first use. A tiny fit keeps that out of the timings. */
async function warmUp({ system }: Sample, strategy: StrategyName): Promise<void> {
  const key = `${system} ${strategy}`;
  if (warm.has(key)) return;
  warm.add(key);
  const data = simulate({ system, n: 3 ** SYSTEMS[system].dimension, replication: 0, seed: DEFAULT_SEED });
  await fit(data, STRATEGIES[strategy].options);
}
