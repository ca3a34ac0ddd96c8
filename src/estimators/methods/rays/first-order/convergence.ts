// Takes the bounds of each first-order round, and gives an estimate of the remaining gap and a test for stopping.
import type { LoopState } from "../../../../decomp/loop/roles.js";

/** The fit has stalled when so many rounds have not halved what remains. The first rounds can be slow for long. */
const PATIENCE = { far: 12, near: 7, nearGap: 1e-4 };

/** Judges how far the best fit is from the optimum, while the master's weights are too infeasible to prove much. */
export class Convergence {
  /** An estimate of the relative gap. */
  remaining = Infinity;
  private readonly lowers: number[] = [];
  private lastHalved = Infinity;
  private roundsSinceHalved = 0;

  /**
   * Takes a round's estimate of the upper bound. The estimate may meet the lower bound by chance. So the remaining gap
   * counts as at least one round's gain in the lower bound, which is about what remains under linear convergence.
   */
  record(estimate: number, { lower, scale }: LoopState): void {
    const gainPerRound = (lower - (this.lowers.at(-2) ?? -Infinity)) / 2;
    this.lowers.push(lower);
    this.remaining = Math.max(Math.abs(estimate - lower), gainPerRound) / scale;
    this.roundsSinceHalved++;
    if (!(this.remaining <= this.lastHalved / 2)) return;
    this.lastHalved = this.remaining;
    this.roundsSinceHalved = 0;
  }

  hasEnded(goal: number): boolean {
    const patience = this.lastHalved < PATIENCE.nearGap ? PATIENCE.near : PATIENCE.far;
    return this.remaining <= goal || this.roundsSinceHalved >= patience;
  }
}
