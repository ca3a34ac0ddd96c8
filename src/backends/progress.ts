import { HullfitError } from "../errors.js";
import { Clock } from "../numeric/clock.js";

/** The state of a search over integers. `objective` and `bound` enclose the optimum, and are infinite until known. */
export interface SearchProgress {
  /** That of the best point so far, as the solver gives it. Only the result is verified. */
  readonly objective: number;
  /** No point has a better objective. */
  readonly bound: number;
  /** The distance between the two, relative to the objective. */
  readonly gap: number;
  /** The time since the search began. */
  readonly seconds: number;
}

/** Between better points, progress is reported no more often than this. */
const QUIET_SECONDS = 0.1;

/** The distance between an objective and its bound, relative to the objective. */
export function relativeGap(objective: number, bound: number): number {
  if (!Number.isFinite(objective)) return Infinity;
  return objective === bound ? 0 : Math.abs(objective - bound) / Math.abs(objective);
}

type Report = (state: Pick<SearchProgress, "objective" | "bound">, isLast?: boolean) => void;

/** Carries an error of the caller's own through a solver, which would take any other for a crash. */
class CallbackError extends HullfitError {}

/** The caller's callback, made fit to be called from inside a solver. `withProgress` restores what it throws. */
export function shielded<Argument>(callback: (argument: Argument) => void): (argument: Argument) => void {
  return (argument) => {
    try {
      callback(argument);
    } catch (cause) {
      throw new CallbackError("a callback threw", { cause });
    }
  };
}

/** Runs work that reports to a solver's callback, and passes that on to the caller's. */
export async function withProgress<Value>(
  onProgress: ((progress: SearchProgress) => void) | undefined,
  work: (report: Report | undefined) => Promise<Value>,
): Promise<Value> {
  const clock = new Clock({});
  const tell = onProgress && shielded(onProgress);
  let last: SearchProgress | undefined;
  const report: Report = ({ objective, bound }, isLast) => {
    const { seconds } = clock;
    if (!isLast && last?.objective === objective && seconds < last.seconds + QUIET_SECONDS) return;
    last = { objective, bound, gap: relativeGap(objective, bound), seconds };
    tell?.(last);
  };
  try {
    return await work(tell && report);
  } catch (error) {
    throw error instanceof CallbackError ? error.cause : error;
  }
}
