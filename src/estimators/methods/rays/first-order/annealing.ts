// Takes what each round's weights would prove, and gives the factor for the next round's primal weight.
import { clamp } from "../../../../numeric/vectors.js";

/** The share of the goal that the weights may lose on the way to feasibility. */
const BUDGET = 0.95;
/** A loss that grows by less than this share of the goal in a round is steady. */
const STEADY = 0.04;
/** What the primal weight is multiplied by in a round, if the loss is over the budget, or still grows. */
const REHEAT = 1.7;
const CAREFUL = 1 / 2;
/** Otherwise it is divided by 8 for a gap of 1e-6, and by more for a wider one. */
const quickDivisor = (goal: number): number => clamp(8 * (goal / 1e-6) ** 0.2, 4, 30);
/** A round is wasted unless it brings the gap to this share of the least so far. */
const PROGRESS = 0.8;

/** The two parts of the relative gap that a round's weights would prove once they were repaired. */
export interface Shortfall {
  /** What would be left if they met the rows as they are. */
  readonly loss: number;
  /** An estimate of what the repair adds. */
  readonly repair: number;
}

/**
 * A schedule that lowers the primal weight until the rays' weights nearly satisfy the master's rows. Lowering it too
 * fast satisfies them with rays and multipliers that are slack at the best fit, which weakens the bound.
 */
export class Annealing {
  /** What the primal weight is to be multiplied by in the next round. */
  factor: number;
  wastedRounds = 0;
  private lastLoss = Infinity;
  private leastGap = Infinity;

  constructor(private readonly goal: number) {
    this.factor = 1 / quickDivisor(goal);
  }

  record({ loss, repair }: Shortfall): void {
    const { goal } = this;
    if (loss > BUDGET * goal) this.factor = REHEAT;
    else this.factor = loss > this.lastLoss + STEADY * goal ? CAREFUL : 1 / quickDivisor(goal);
    this.lastLoss = loss;
    // A gap that looks closed and is not has made no progress either.
    const gap = Math.max(loss + repair, goal);
    if (gap < PROGRESS * this.leastGap) this.leastGap = gap;
    else this.wastedRounds++;
  }
}
