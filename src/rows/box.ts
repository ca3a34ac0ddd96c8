import type { Problem } from "../model/problem.js";
import { maxNorm } from "../numeric/vectors.js";
import type { RelaxedAnswer } from "./relaxation.js";

/** The box starts at this many times the problem's largest number, and grows by that factor at most so many times. */
const GROWTH = { factor: 30, times: 6 };

/**
 * Provisional bounds for a relaxation that is unbounded for want of rows. Within them it has a point to separate, but
 * its objective is no bound.
 */
export class ProvisionalBounds {
  private radius: number;
  private growths = 0;

  constructor({ lower, upper, rowLower, rowUpper }: Problem) {
    const sizes = [lower, upper, rowLower, rowUpper].map((list) => maxNorm(list.filter(Number.isFinite)));
    this.radius = GROWTH.factor * Math.ceil(Math.max(1, ...sizes));
  }

  /** Returns false if it is as large as it gets. */
  grow(): boolean {
    if (this.growths === GROWTH.times) return false;
    this.growths++;
    this.radius *= GROWTH.factor;
    return true;
  }

  /** The answer to the stage as it is or, if that is unbounded, within the box. */
  async solve(
    stage: Problem,
    solve: (within: Problem) => Promise<RelaxedAnswer>,
  ): Promise<{ answer: RelaxedAnswer; isBoxed: boolean }> {
    const free = await solve(stage);
    if (free.status !== "unbounded") return { answer: free, isBoxed: false };
    do {
      const lower = stage.lower.map((bound) => (bound > -Infinity ? bound : -this.radius));
      const upper = stage.upper.map((bound) => (bound < Infinity ? bound : this.radius));
      const answer = await solve({ ...stage, lower, upper });
      if (answer.status !== "infeasible") return { answer, isBoxed: true };
    } while (this.grow());
    return { answer: free, isBoxed: true };
  }
}
