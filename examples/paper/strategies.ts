import type { FitOptions } from "hullfit";

export type EstimatorNumber = 1 | 2 | 3 | 4;

interface Strategy {
  readonly estimator: EstimatorNumber;
  readonly options: FitOptions;
  /** For a direct strategy, which builds all n² constraints: the largest n at which the paper ran it. */
  readonly reach?: number;
}

const strategies = {
  qp: { estimator: 1, options: { loss: "ls", method: "primal", backend: "interior" }, reach: 400 },
  ls: { estimator: 1, options: { loss: "ls" } },
  simplex: { estimator: 2, options: { method: "dual", backend: "highs", algorithm: "simplex" }, reach: 1400 },
  ipm: { estimator: 3, options: { method: "dual", backend: "highs", algorithm: "ipm" }, reach: 1400 },
  lad: { estimator: 4, options: {} },
} as const;

export type StrategyName = keyof typeof strategies;

/** The ways to compute the paper's four estimators. Of two for one estimator, the first that finishes is reported. */
export const STRATEGIES: Readonly<Record<StrategyName, Strategy>> = strategies;

export const STRATEGY_NAMES = Object.keys(STRATEGIES) as readonly StrategyName[];
