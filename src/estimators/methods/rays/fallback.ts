import type { MethodResult, MethodTask } from "../method.js";

/** A fallback is ready when the fit has run for this many seconds, or for this share of its time limit. */
const DUE = { seconds: 2, share: 0.5 };
/** The first round takes at least this many times as long as all that comes before it. */
const FIRST_ROUND_PER_SET_UP = 3;
/** An exact fit that gains less than this share of its loss in three rounds is better than a few planes. */
const SETTLED = 1e-3;

/**
 * The envelopes of the first rounds fit worse than a few planes do. So a fit that may be stopped, and is still in that
 * stage, pauses once to fit a few planes. They are used only if it is stopped.
 */
export class Fallback {
  found: MethodResult["fallback"];
  private readonly due: number;
  private readonly losses: number[] = [];
  private lastSeen: number;

  constructor(private readonly task: MethodTask) {
    const { seconds, remaining } = task.clock;
    const limit = seconds + (remaining.timeLimit ?? Infinity);
    const isNeeded = task.keepsStoppedFit && (remaining.signal || limit < Infinity);
    this.due = isNeeded ? Math.min(DUE.seconds, DUE.share * limit) : Infinity;
    this.lastSeen = seconds - FIRST_ROUND_PER_SET_UP * seconds;
  }

  /** Before each round, with the loss of the best fit so far. It acts if a round as long as the last would end too late. */
  async prepare(loss: number): Promise<void> {
    const { sample, clock } = this.task;
    const { losses } = this;
    const endOfRound = 2 * clock.seconds - this.lastSeen;
    this.lastSeen = clock.seconds;
    losses.push(loss);
    const isSettled = loss < losses[0] && (losses.at(-4) ?? Infinity) - loss < SETTLED * loss;
    if (this.found || endOfRound < this.due || isSettled || clock.expired) return;
    const { growPlanes } = await import("../../planes/quick-planes.js");
    this.found = await clock.time("few planes", () => growPlanes(sample, clock));
  }
}
