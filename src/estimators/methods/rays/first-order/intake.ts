// Takes the progress of each first-order round, and gives how many of the next rays should enter.
import { clamp } from "../../../../numeric/vectors.js";

/** The rays that enter for each row, and for each dimension beyond the first. */
const PER_ROW = { least: 0.05, most: 0.6 };
/** Rays enter at least in this proportion to the ratio of the remaining gap to the cost of a repair. */
const PER_RATIO = 0.3;
/** A round that leaves more than this share of the gap is slow. The intake then rises, and otherwise falls. */
const SLOW = 0.65;
const CHANGE = { rise: 2, fall: 1.5 };
/** Within this multiple of the goal, rounds are slow for lack of accuracy rather than of rays. */
const NEAR = 4;

/**
 * Each new ray unsettles the master's duals and slows its steps, so only the deepest enter. More do while rays are what
 * the fit lacks: when the weights meet the rows better than the fit meets the optimum, and when the gap falls slowly,
 * as it does where the fit is affine over wide regions.
 */
export class Intake {
  private forProgress = PER_ROW.least;
  private forRatio = Infinity;
  private lastRemaining = Infinity;

  constructor(private readonly dimension: number) {}

  get perRow(): number {
    return Math.max(this.forProgress, this.forRatio) * Math.max(1, this.dimension - 1);
  }

  /** Takes the fit's remaining gap, the relative cost of repairing the weights, and the goal. */
  record(remaining: number, repair: number, goal: number): void {
    const isSlow = remaining > SLOW * this.lastRemaining && remaining > NEAR * goal;
    const changed = isSlow ? this.forProgress * CHANGE.rise : this.forProgress / CHANGE.fall;
    this.forProgress = clamp(changed, PER_ROW.least, PER_ROW.most);
    this.forRatio = repair > 0 ? (PER_RATIO * remaining) / repair : Infinity;
    this.lastRemaining = remaining;
  }
}
