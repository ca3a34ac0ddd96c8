import type { Measurement } from "./measure.js";
import { PUBLISHED } from "./published.js";
import type { Plan, Size } from "./schedule.js";
import { mean, standardError } from "./statistics.js";
import { type EstimatorNumber, STRATEGIES, STRATEGY_NAMES } from "./strategies.js";

export const ESTIMATORS: readonly EstimatorNumber[] = [1, 2, 3, 4];

/** One cell of the paper's tables, as `--json` prints it. A figure that was not measured is null. */
export interface Row extends Size {
  readonly estimator: EstimatorNumber;
  /** What `fit` did: "primal", "dual", "decomposition" or "knots". */
  readonly method: string | null;
  /** The fits that reached the optimum. The means are over these. */
  readonly replications: number;
  /** Why each other fit did not. */
  readonly unfinished: readonly string[];
  readonly seconds: number | null;
  readonly secondsStandardError: number | null;
  readonly eimse: number | null;
  readonly eimseStandardError: number | null;
  readonly paper: { readonly seconds: number | null; readonly eimse: number | null };
  readonly settings: Pick<Plan, "seed" | "timeLimit" | "budget"> & { readonly machine: string };
}

export function summarize(plan: Plan, measurements: readonly Measurement[], machine: string): Row[] {
  const settings = { seed: plan.seed, timeLimit: plan.timeLimit, budget: plan.budget, machine };
  return plan.sizes.flatMap(({ system, n }) =>
    ESTIMATORS.map((estimator): Row => {
      const attempts = STRATEGY_NAMES.filter((name) => STRATEGIES[name].estimator === estimator).map((name) =>
        measurements.filter((each) => each.system === system && each.n === n && each.strategy === name),
      );
      const chosen = attempts.find((some) => some.some(({ status }) => status === "optimal")) ?? [];
      const finished = chosen.filter((each) => each.status === "optimal");
      const seconds = finished.map((each) => each.seconds);
      const errors = finished.map((each) => each.eimse);
      const published = PUBLISHED[system].find((row) => row.n === n);
      return {
        system,
        n,
        estimator,
        method: finished.at(0)?.method ?? null,
        replications: finished.length,
        unfinished: attempts
          .flat()
          .filter((each) => each.status !== "optimal")
          .map(describeOutcome),
        seconds: orNull(mean(seconds)),
        secondsStandardError: seconds.length > 1 ? standardError(seconds) : null,
        eimse: orNull(mean(errors)),
        eimseStandardError: errors.length > 1 ? standardError(errors) : null,
        paper: { seconds: published?.seconds[estimator - 1] ?? null, eimse: published?.eimse[estimator - 1] ?? null },
        settings,
      };
    }),
  );
}

export function describeOutcome(measurement: Measurement): string {
  switch (measurement.status) {
    case "optimal":
      return `${measurement.seconds.toFixed(2)} s`;
    case "limit":
      return `not finished in ${measurement.timeLimit} s`;
    case "failure":
      return `failed: ${measurement.reason}`;
  }
}

function orNull(value: number): number | null {
  return Number.isNaN(value) ? null : value;
}
