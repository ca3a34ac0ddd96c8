import { senseSign } from "../model/algebra/objective.js";
import type { Problem } from "../model/problem.js";
import { feasibilityFault, rowViolations } from "./verify/feasibility.js";
import { objectiveValue } from "./verify/optimality.js";

export interface RejectedPoint {
  readonly values: Float64Array;
  /** The largest violation of a row, and that row; −1 if there is none. */
  readonly violation: number;
  readonly row: number;
}

/** Of tidied points, the feasible one with the best objective, or else the one whose largest violation is least. */
export function bestRejected(problem: Problem, points: readonly Float64Array[]): RejectedPoint | undefined {
  const ranked = points
    .filter((values) => values.length === problem.cost.length && values.every(Number.isFinite))
    .map((values) => {
      const { violations } = rowViolations(problem, values);
      const row = violations.reduce((worst, excess, i) => (excess > (violations[worst] ?? 0) ? i : worst), -1);
      const violation = violations[row] ?? 0;
      const cost = senseSign(problem.sense) * objectiveValue(problem, values);
      return { values, violation, row, cost, miss: feasibilityFault(problem, values) ? violation : 0 };
    });
  return ranked.sort((a, b) => a.miss - b.miss || a.cost - b.cost).at(0);
}
