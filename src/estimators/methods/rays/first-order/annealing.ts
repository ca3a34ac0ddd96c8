// Takes the gap that each round's weights would prove, and gives the factor for the next round's primal weight.
import { clamp } from "../../../../numeric/vectors.js";

/** Annealing gives up after this many rounds, and the backend's master takes over. */
const MAX_ROUNDS = 60;
/** The share of the goal that the weights may lose on the way to feasibility. */
const BUDGET = 0.95;
/** A loss that grows by less than this share of the goal in a round is steady. */
const STEADY = 0.04;
/** What the primal weight is multiplied by in a round, if the loss is over the budget, or still grows. */
const REHEAT = 1.7;
const CAREFUL = 1 / 2;
/** Otherwise it is divided by 4 for a gap of 1e-6, and by more for a wider one. */
const quickDivisor = (goal: number): number => clamp(4 * (goal / 1e-6) ** 0.3, 4, 30);

/**
 * A schedule that lowers the primal weight until the rays' weights satisfy the master's rows. Lowering it too fast
 * satisfies them with rays and multipliers that are slack at the best fit, which weakens the bound.
 */
export class Annealing {
  /** What the primal weight is to be multiplied by in the next round. */
  factor: number;
  private rounds = 0;
  private lastLoss = Infinity;

  constructor(private readonly goal: number) {
    this.factor = 1 / quickDivisor(goal);
  }

  get hasEnded(): boolean {
    return this.rounds >= MAX_ROUNDS;
  }

  /**
   * `loss` is how much the bound has weakened: the gap that the last weights would prove if they satisfied the rows.
   */
  record(loss: number): void {
    const { goal } = this;
    if (loss > BUDGET * goal) this.factor = REHEAT;
    else this.factor = loss > this.lastLoss + STEADY * goal ? CAREFUL : 1 / quickDivisor(goal);
    this.lastLoss = loss;
    this.rounds++;
  }
}
