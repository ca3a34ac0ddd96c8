import { INSPECT } from "../model/interop/inspect.js";
import { Clock } from "../numeric/clock.js";
import type { Settings } from "./backend.js";
import { BY_INDEX, type Names } from "./verify/names.js";

/** One step toward a verdict. */
export interface Attempt {
  /** The name of the solver that was used. */
  readonly backend: string;
  /** What was tried, such as "as given", "rescaled, refinement 1" or "search 2". */
  readonly method: string;
  /** Whether its answer passed the checks. The last one that did is the verdict. */
  readonly accepted: boolean;
  /** Why it was accepted, or why not. */
  readonly reason: string;
}

/** The record of one solve: its attempts, which go to the caller's log as they happen, and the points that they gave. */
export class Trace {
  readonly attempts: Attempt[];
  /** Points of the problem that were not accepted. */
  readonly points: Float64Array[];
  private current: Pick<Attempt, "backend" | "method"> | undefined;
  private readonly clock: Clock;

  constructor(
    readonly names: Names = BY_INDEX,
    private readonly write?: (line: string) => void,
    private readonly stage?: { readonly name: string; readonly of: Trace },
  ) {
    this.attempts = stage?.of.attempts ?? Object.defineProperty([], INSPECT, { value: briefWhenNested });
    this.points = stage?.of.points ?? [];
    this.clock = stage?.of.clock ?? new Clock({});
  }

  /** A trace into the same record, for a named part of the solve that may run beside the rest. */
  part(name: string): Trace {
    return new Trace(this.names, this.write, { name, of: this });
  }

  /** For a backend, which then need not word its progress if nobody reads it. */
  get log(): Settings["log"] {
    return this.write && ((line) => this.note(`  ${line}`));
  }

  note(line: string): void {
    this.write?.(`${this.clock.seconds.toFixed(3).padStart(7)} s  ${line}`);
  }

  /** Starts an attempt, which lasts until `accept` or `reject`. */
  begin(backend: string, step: string): this {
    const method = this.stage ? `${this.stage.name}, ${step}` : step;
    this.note(`${backend}, ${method}`);
    this.current = { backend, method };
    return this;
  }

  accept(reason: string): void {
    this.end(true, reason);
  }

  reject(reason: string): void {
    this.end(false, reason);
  }

  /** Ends the attempt in which a backend threw an error, if it got as far as one. */
  abandon(backend: string, reason: string): void {
    if (!this.current) this.begin(backend, "start");
    this.reject(reason);
  }

  private end(accepted: boolean, reason: string): void {
    if (this.current) this.attempts.push({ ...this.current, accepted, reason });
    this.current = undefined;
    this.note(`  ${accepted ? "accepted" : "no verdict"}: ${reason}`);
  }
}

/** Inside a result, `console.log` only counts the attempts, which would crowd out the answer. */
function briefWhenNested(this: Attempt[], depthLeft: number | null, options: { depth?: number | null }): unknown {
  return depthLeft === options.depth ? [...this] : `[${this.length} ${this.length === 1 ? "attempt" : "attempts"}]`;
}

/** Why a solver's outcome other than an optimum is no verdict. */
export const UNPROVEN = {
  infeasible: "the solver says infeasible, which needs a proof",
  unbounded: "the solver says unbounded, which needs a proof",
  undecided: "the solver ended without an answer",
  limit: "it was stopped by a limit",
};

/** Under a symbol, a trace follows settings through `{ ...settings }`, and stays behind when they go to a worker. */
const TRACE = Symbol("trace");

export function withTrace(settings: Settings, trace: Trace): Settings {
  return { ...settings, ...{ [TRACE]: trace } };
}

/** Parts settings from their trace, so that no inner solve adds to it unasked. Without one, the trace is a silent one. */
export function takeTrace(given: Settings & { [TRACE]?: Trace }): { settings: Settings; trace: Trace } {
  const { [TRACE]: trace = new Trace(), ...settings } = given;
  return { settings, trace };
}
