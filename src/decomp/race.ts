import type { Answer } from "../backends/answer.js";
import { Solver } from "../backends/solver.js";
import type { Trace } from "../backends/trace.js";
import { SolverError, UnsupportedError } from "../errors.js";
import { Clock } from "../numeric/clock.js";

/*
 * No one can tell beforehand whether blocks will help, so a decomposition that is not done soon gets a direct solve as
 * its rival, and the first verdict ends both. A backend that works on another thread runs beside the decomposition. Any
 * other takes turns with it, each turn as long as all before it together, so that each has a quarter of the time or more.
 */

/** A decomposition runs alone for these seconds, or for this share of its time limit if that is less. */
const HEAD_START = { seconds: 2, share: 1 / 4 };
const POLL_MILLISECONDS = 20;

/** Why a decomposition has no verdict of its own, when its rival has one. */
export const OVERTAKEN = "the direct solve ended first";

/** Solves the whole model, from whatever is known by now. */
type Rival = (solver: Solver, trace: Trace) => Promise<Answer>;

/** The clock of a decomposition. Its pauses give the rival its turns, and it expires once the rival has a verdict. */
export class Race extends Clock {
  /** What the rival's last turn came to. */
  answer: Answer | undefined;
  private rival: { readonly solve: Rival; readonly trace: Trace } | undefined;
  private readonly headStart = Math.min(HEAD_START.seconds, HEAD_START.share * this.secondsLeft);
  private nextTurn = this.headStart;
  private turn: { readonly stop: AbortController; readonly done: Promise<void> } | undefined;
  private readonly stop: AbortController;

  /** `direct` is the solver for the whole model, with the caller's limits. */
  constructor(private readonly direct: Solver) {
    const stop = new AbortController();
    super({ ...direct.clock.remaining, signal: stop.signal });
    this.stop = stop;
  }

  override get expired(): boolean {
    return super.expired || this.direct.clock.expired;
  }

  get isOvertaken(): boolean {
    return this.answer !== undefined && this.answer.status !== "limit" && this.answer.status !== "failure";
  }

  /** A clock for work that cannot pause. It doubles from one try to the next, and lets the rival have its turns between. */
  slice(): Clock {
    return this.within(Math.max(this.headStart, this.seconds));
  }

  /** Runs a decomposition against a rival, if it can have one. When this returns, neither is running. */
  async run<Value>(solve: Rival | undefined, trace: Trace, decompose: () => Promise<Value>): Promise<Value> {
    // The caller's signal is polled, since it need only have `aborted`.
    const { signal } = this.direct.clock.remaining;
    const passOn = (): void => void (signal?.aborted && [this.stop, this.turn?.stop].forEach((it) => it?.abort()));
    const poll = signal && setInterval(passOn, POLL_MILLISECONDS);
    this.rival = solve && { solve, trace: trace.part("direct solve") };
    try {
      return await decompose();
    } finally {
      this.rival = undefined;
      this.endTurn();
      clearInterval(poll);
      await this.turn?.done;
    }
  }

  override async pause(): Promise<void> {
    await super.pause();
    if (!this.rival || this.seconds < this.nextTurn || this.expired) return;
    const { backend, settings } = this.direct;
    if (settings.threads !== 1 && (await backend.leavesThread?.()))
      this.startTurn(Infinity).catch(() => this.stop.abort());
    else await this.startTurn(this.seconds);
  }

  /** Gives the rival all the time that is left, since the decomposition can do no more. */
  async handOver(): Promise<Answer | undefined> {
    await this.turn?.done;
    if (this.rival && !this.expired) await this.startTurn(Infinity);
    return this.answer;
  }

  /** Has the rival stop for now, and give up its best point. */
  endTurn(): void {
    this.turn?.stop.abort();
  }

  private startTurn(seconds: number): Promise<void> {
    const stop = new AbortController();
    const clock = new Clock({ ...this.within(seconds).remaining, signal: stop.signal });
    this.nextTurn = Infinity;
    this.turn = { stop, done: this.takeTurn(clock) };
    return this.turn.done;
  }

  private async takeTurn(clock: Clock): Promise<void> {
    const { direct, rival } = this;
    try {
      this.answer = await rival?.solve(new Solver(direct.backend, direct.settings, clock), rival.trace);
    } catch (error) {
      // The whole model may be too much for a backend that does well on its parts.
      if (!(error instanceof SolverError || error instanceof UnsupportedError)) throw error;
      rival?.trace.abandon(direct.backend.name, error.message);
      this.answer = { status: "failure", message: error.message };
    }
    if (this.isOvertaken) this.stop.abort();
    else if (this.answer?.status === "limit" && clock.isAllButExpired) this.nextTurn = 2 * this.seconds;
    else this.rival = undefined;
  }
}
