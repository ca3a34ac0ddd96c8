import { senseSign } from "../../../model/algebra/objective.js";
import type { Sense } from "../../../model/problem.js";
import { afterPause, Clock } from "../../../numeric/clock.js";
import type { Settings } from "../../backend.js";
import type { NativeAnswer, NativeOptions, SearchListener, NativeRequest, SearchState } from "./native.js";

/*
 * HiGHS runs without a pause. So a run gets a short trial on the calling thread, which is all that a small problem
 * needs, and is otherwise made in a worker. The worker sends each better point as it is found, so an abort can simply
 * end it, even in the midst of presolve.
 */

export const TRIAL_SECONDS = 0.08;
/** HiGHS has this long to heed its time limit before its worker is ended. */
const GRACE_SECONDS = 0.3;
const POLL_MILLISECONDS = 20;

/** The two places where a run can be made. */
export interface Places {
  readonly here: (request: NativeRequest, report: SearchListener) => NativeAnswer | Promise<NativeAnswer>;
  /** Absent, or gives undefined, where there are no workers. */
  readonly apart?: () => Promise<NativeAnswer | undefined>;
  /** Any limits of the trial besides its time. Without these, there is no trial. */
  readonly trial?: NativeOptions;
}

/** One run of HiGHS, with its clock and the best point and bound that it has seen in either place. */
export class HighsRun {
  readonly clock: Clock;
  private readonly timeLimit: number;
  private readonly sign: 1 | -1;
  private best: SearchState;

  constructor(
    private readonly request: NativeRequest,
    private readonly settings: Settings,
    sense: Sense,
  ) {
    const own = request.native?.time_limit;
    this.timeLimit = typeof own === "number" ? own : (settings.timeLimit ?? Infinity);
    this.clock = new Clock({ timeLimit: this.timeLimit, signal: settings.signal });
    this.sign = senseSign(sense);
    this.best = { objective: this.sign * Infinity, bound: -this.sign * Infinity };
  }

  async make({ here, apart, trial }: Places): Promise<NativeAnswer> {
    if (apart && trial) {
      const answer = await afterPause(() => this.tryHere(here, trial));
      if (answer) return answer;
    }
    return this.withBest((await apart?.()) ?? (await afterPause(() => here(this.rest, this.report))));
  }

  /** The request, in the time that is left. */
  get rest(): NativeRequest {
    return this.timeLimit < Infinity ? this.limitedTo(Infinity) : this.request;
  }

  get isStopped(): boolean {
    return this.clock.expired;
  }

  /** The answer of a run that was stopped from outside HiGHS. */
  get stopped(): NativeAnswer {
    const { values, objective, bound } = this.best;
    return { outcome: { status: "limit", values, bound: Number.isFinite(bound) ? bound : undefined }, objective };
  }

  readonly report: SearchListener = (state) => {
    this.note(state);
    if (state.values) this.settings.onPoint?.(state.values);
    this.settings.onProgress?.({ objective: this.best.objective, bound: this.best.bound });
    return this.settings.signal?.aborted === true;
  };

  /** Lets a moment pass, and returns whether the run is stopped. */
  async wait(): Promise<boolean> {
    await new Promise((resume) => setTimeout(resume, POLL_MILLISECONDS));
    return this.isStopped;
  }

  /** What the work gives, or undefined as soon as the signal aborts or the time limit is overrun. */
  async unlessStopped<Value>(work: Promise<Value>): Promise<Value | undefined> {
    const { signal } = this.settings;
    if (!signal && this.timeLimit === Infinity) return work;
    // A signal is polled, since it need only have `aborted`, and since Node warns if many solves listen to one.
    let poll: ReturnType<typeof setInterval> | undefined;
    const stop = new Promise<undefined>((resolve) => {
      const check = (): void => {
        if (signal?.aborted || this.clock.seconds > this.timeLimit + GRACE_SECONDS) resolve(undefined);
      };
      poll = setInterval(check, POLL_MILLISECONDS);
      check();
    });
    return Promise.race([work, stop]).finally(() => clearInterval(poll));
  }

  /** The answer, unless the trial was too short for one. */
  private async tryHere(here: Places["here"], limits: NativeOptions): Promise<NativeAnswer | undefined> {
    const started = this.clock.seconds;
    const answer = await here(this.limitedTo(TRIAL_SECONDS, limits), this.report);
    const { status } = answer.outcome;
    const isSpent = this.clock.seconds - started >= TRIAL_SECONDS;
    const isOutOfIterations = answer.isOutOfIterations && "simplex_iteration_limit" in limits;
    const isCutShort = (status === "limit" || status === "undecided") && (isSpent || isOutOfIterations);
    if (!isCutShort) return answer;
    this.withBest(answer);
    return this.isStopped ? this.stopped : undefined;
  }

  private limitedTo(most: number, others?: NativeOptions): NativeRequest {
    const seconds = Math.max(0, Math.min(most, this.timeLimit - this.clock.seconds));
    const forIis = this.request.task === "iis" && { iis_time_limit: seconds };
    return { ...this.request, limits: { time_limit: seconds, ...forIis, ...others } };
  }

  /** At a limit, the trial may have got further than the run that followed it. */
  private withBest(answer: NativeAnswer): NativeAnswer {
    const { outcome, objective = NaN } = answer;
    if (outcome.status !== "limit") return answer;
    this.note({ values: outcome.values, objective, bound: outcome.bound ?? NaN });
    return { ...answer, ...this.stopped };
  }

  private note({ values, objective, bound }: SearchState): void {
    const { best, sign } = this;
    const point = values && !(sign * objective > sign * best.objective) ? { values, objective } : best;
    this.best = { ...point, bound: sign * bound > sign * best.bound ? bound : best.bound };
  }
}
