/** The longest stretch of work, in milliseconds, between two chances for timers and signals to run. */
const PAUSE_INTERVAL = 100;

/** Long work is cut into slices of about this many milliseconds. */
const SLICE = 40;

/** Work that is stopped may take this many seconds, and this share of its time limit, to make its result usable. */
const GRACE = { seconds: 0.6, share: 0.04 };

/** A solver may stop this many seconds before its time limit. */
const SOLVER_RESOLUTION = 0.01;

/** All clocks share the one event loop. */
let lastPause = performance.now();
let comingTurn: Promise<void> | undefined;

interface Limits {
  /** Seconds. */
  readonly timeLimit?: number;
  readonly signal?: AbortSignal;
  readonly threads?: number;
}

/**
 * The limits on a piece of work: its time, an abort signal and its threads. It also records the time of each phase.
 * Work that is stopped has a short grace period in which to make its result usable.
 */
export class Clock {
  /** Seconds by phase. */
  readonly phases: Record<string, number> = {};
  private readonly started = performance.now();
  private expiry: number | undefined;
  private reserved = 0;

  constructor(private readonly limits: Limits) {}

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  get expired(): boolean {
    return this.limits.signal?.aborted === true || this.seconds >= this.deadline;
  }

  /** For work whose result takes long to make usable: it expires this much before its time limit, and has more grace. */
  reserve(seconds: number): void {
    this.reserved = Math.min(Math.max(this.reserved, seconds), this.limits.timeLimit ?? 0);
  }

  private get deadline(): number {
    return (this.limits.timeLimit ?? Infinity) - this.reserved;
  }

  /** How much of the grace period is used up: 0 until the clock expires, and 1 when the result is due. */
  get overtime(): number {
    if (!this.expired) return 0;
    this.expiry ??= Math.min(this.deadline, this.seconds);
    return (this.seconds - this.expiry) / this.grace;
  }

  /** Seconds until the result of expired work is due. */
  get graceLeft(): number {
    return (1 - this.overtime) * this.grace;
  }

  private get grace(): number {
    const { timeLimit = 0, signal } = this.limits;
    return GRACE.seconds + (signal?.aborted ? 0 : GRACE.share * timeLimit + this.reserved);
  }

  /** The limits to hand to a solve that starts now. */
  get remaining(): Limits {
    const { timeLimit, signal, threads } = this.limits;
    return {
      timeLimit: timeLimit === undefined ? undefined : Math.max(0, this.deadline - this.seconds),
      signal,
      threads,
    };
  }

  /** Whether a solver that was given the remaining limits may have stopped for them. Some count whole milliseconds. */
  get isAllButExpired(): boolean {
    return this.expired || this.secondsLeft < SOLVER_RESOLUTION;
  }

  get secondsLeft(): number {
    return this.remaining.timeLimit ?? Infinity;
  }

  /** A clock that starts now, and expires with this one or after these seconds. */
  within(seconds: number): Clock {
    const timeLimit = Math.min(this.secondsLeft, seconds);
    return new Clock({ ...this.remaining, timeLimit: timeLimit < Infinity ? timeLimit : undefined });
  }

  /** Lets the event loop run now and then: the host stays responsive, and an abort can arrive no other way. */
  async pause(): Promise<void> {
    if (sinceLastPause() > PAUSE_INTERVAL) await sharedTurn();
  }

  /** Like `expired`, after a pause. */
  async shouldStop(): Promise<boolean> {
    await this.pause();
    return this.expired;
  }

  /** Calls `work` on consecutive ranges of at least `least` items, with pauses. Returns false if `stop` cut it short. */
  async inSlices(
    count: number,
    least: number,
    work: (from: number, to: number) => void,
    stop = (done: number): boolean => done > 0 && this.expired,
  ): Promise<boolean> {
    for (let from = 0, size = least; from < count;) {
      await this.pause();
      if (stop(from)) return false;
      const [before, to] = [performance.now(), Math.min(count, from + size)];
      work(from, to);
      size = Math.max(least, Math.floor(size * Math.min(4, SLICE / (performance.now() - before))));
      from = to;
    }
    return true;
  }

  async time<T>(phase: string, work: () => T | Promise<T>): Promise<T> {
    const before = this.seconds;
    const result = await work();
    this.phases[phase] = (this.phases[phase] ?? 0) + this.seconds - before;
    return result;
  }
}

/** Runs work that cannot pause, soon after a pause. Of many such calls at once, each waits for a pause of its own. */
export async function afterPause<Value>(work: () => Value): Promise<Value> {
  while (sinceLastPause() > SLICE) await sharedTurn();
  return work();
}

function sinceLastPause(): number {
  return Math.abs(performance.now() - lastPause);
}

/** It takes two turns, since a browser queues the timers that came due during the work behind the first message. */
function sharedTurn(): Promise<void> {
  return (comingTurn ??= nextTurn()
    .then(nextTurn)
    .then(() => {
      comingTurn = undefined;
      lastPause = performance.now();
    }));
}

/** A message comes back at once, where a timer would be delayed in a hidden tab and held up by a test's fake ones. */
function nextTurn(): Promise<void> {
  if (typeof MessageChannel !== "function") return new Promise((resume) => setTimeout(resume));
  const { port1, port2 } = new MessageChannel();
  return new Promise((resume) => {
    port1.onmessage = () => {
      port1.close();
      resume();
    };
    port2.postMessage(undefined);
  });
}
