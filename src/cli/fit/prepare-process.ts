/** Starting Node and reading a small file take about this long. */
const START_SECONDS = 0.5;
const WRITING_PER_READING = 0.5;
/** From about this many numbers on, a fit's master is large enough to be factored with fused arithmetic. */
const LARGE_TABLE = 2500;
/** In rows. */
const SHORT_TABLE = 15_000;

/** What is left of a time limit, which the reading of a large file and the writing of its results count against. */
export function timeLeft(timeLimit: number | undefined): number | undefined {
  return (
    timeLimit && Math.max(0, timeLimit - (1 + WRITING_PER_READING) * Math.max(0, process.uptime() - START_SECONDS))
  );
}

/** A fit allocates briskly, and the optimizing compiler would peel its loops to no gain. */
export function tuneEngine(): void {
  setEngineFlags("--semi-space-growth-factor=8 --no-turbo-loop-peeling");
}

/** A short fit would spend more on optimizing its code than on running it. Later versions of Node have relaxed SIMD. */
export function tuneEngineFor(rows: number, columns: number): void {
  if (rows < SHORT_TABLE) setEngineFlags("--max-inlined-bytecode-size-cumulative=200 --interrupt-budget=400000");
  if (columns >= 2 && rows * columns >= LARGE_TABLE) setEngineFlags("--experimental-wasm-relaxed-simd");
}

/** A library may not set the engine's flags, but a program may. These are known to suit Node 20 only. */
function setEngineFlags(flags: string): void {
  if (process.versions.node.startsWith("20.")) process.getBuiltinModule("node:v8").setFlagsFromString(flags);
}
