import type { FitProgress } from "../../estimators/options.js";
import { formatGap } from "./output.js";
import { terminal } from "./terminal.js";

/** Quick runs show no progress at all. */
const QUIET_MILLISECONDS = 500;
const REDRAW_MILLISECONDS = 100;
const CLEAR_LINE = "\r\x1b[K";

interface Watcher {
  /** Aborted by Ctrl-C. */
  readonly signal: AbortSignal;
  readonly onProgress: (progress: Pick<FitProgress, "round" | "gap" | "search">) => void;
  /** For work that has no rounds, and words its own progress. */
  readonly show: (state: string) => void;
}

/**
 * Runs long work with a progress line on a terminal. The first Ctrl-C asks the work to stop, and a second ends the
 * process. Work that never pauses would keep a handler from running, so there Ctrl-C ends the process at once.
 */
export async function watch<T>(canPause: boolean, work: (watcher: Watcher) => Promise<T>): Promise<T> {
  const { signal } = terminal;
  const started = performance.now();
  let state = "working";
  let drawn: number | undefined;

  function draw(): void {
    const elapsed = performance.now() - started;
    const due = drawn === undefined ? QUIET_MILLISECONDS : drawn + REDRAW_MILLISECONDS;
    if (elapsed < due || !terminal.isInteractive()) return;
    drawn = elapsed;
    const hint = signal.aborted ? "stopping" : "Ctrl-C stops";
    terminal.write("stderr", `${CLEAR_LINE}${state}  ${(elapsed / 1000).toFixed(1)} s  (${hint})`);
  }

  function onProgress({ round, gap, search }: Parameters<Watcher["onProgress"]>[0]): void {
    if (search) state = `searching: ${search.stage} ${search.done}/${search.total}`;
    else state = Number.isFinite(gap) ? `round ${round}  gap ${formatGap(gap)}` : `round ${round}`;
    draw();
  }

  function show(text: string): void {
    state = text;
    draw();
  }

  const timer = setInterval(draw, REDRAW_MILLISECONDS).unref();
  if (canPause) terminal.catchInterrupt(true);
  try {
    return await work({ signal, onProgress, show });
  } finally {
    clearInterval(timer);
    terminal.catchInterrupt(false);
    if (drawn !== undefined) terminal.write("stderr", CLEAR_LINE);
  }
}
