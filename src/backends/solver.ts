import type { Problem } from "../model/problem.js";
import { Clock } from "../numeric/clock.js";
import type { Answer } from "./answer.js";
import type { Backend, Outcome, Settings } from "./backend.js";
import { solveBridged } from "./bridges/solve-bridged.js";

/** A backend with the settings and the clock of one checked solve, which may run it many times. */
export class Solver {
  constructor(
    readonly backend: Backend,
    readonly settings: Settings,
    readonly clock = new Clock(settings),
  ) {}

  /** The same solver on the same clock, with some settings changed. */
  with(changes: Settings): Solver {
    return new Solver(this.backend, { ...this.settings, ...changes }, this.clock);
  }

  /** The same solver on a clock of its own, which expires after these seconds at the latest. */
  within(seconds: number): Solver {
    return new Solver(this.backend, this.settings, this.clock.within(seconds));
  }

  /** The same solver for the LPs and inner searches of a search, to which its gap, start and progress do not apply. */
  get exact(): Solver {
    const none = undefined;
    return this.with({ absoluteGap: none, gap: none, start: none, onProgress: none, onPoint: none });
  }

  /** The backend's own answer, in the time that is left. */
  async run(problem: Problem): Promise<Outcome> {
    if (await this.clock.shouldStop()) return { status: "limit" };
    return solveBridged(this.backend, problem, { ...this.settings, ...this.clock.remaining });
  }

  /** The answer when every try has failed. */
  giveUp(fault: string): Answer {
    if (this.clock.expired) return { status: "limit" };
    const message = `The ${this.backend.name} backend found no answer that passes verification: ${fault}.`;
    return { status: "failure", message };
  }
}
