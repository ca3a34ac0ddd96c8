/** Starting Node and reading a small file take about this long. */
const START_SECONDS = 0.5;
const WRITING_PER_READING = 0.5;
/** From about this many numbers on, a fit's master is large enough to be factored with fused arithmetic. */
const LARGE_TABLE = 2500;

/** What is left of a time limit, which the reading of a large file and the writing of its results count against. */
export function timeLeft(timeLimit: number | undefined): number | undefined {
  return (
    timeLimit && Math.max(0, timeLimit - (1 + WRITING_PER_READING) * Math.max(0, process.uptime() - START_SECONDS))
  );
}

/** A library may not set the engine's flags, but a program may. These are known to suit Node 20 only. */
function setEngineFlag(flag: string): void {
  if (process.versions.node.startsWith("20.")) process.getBuiltinModule("node:v8").setFlagsFromString(flag);
}

/** A small fit spends much of its time in the optimizing compiler, and peeling loops adds to that for no gain. */
export function lightenCompiler(): void {
  setEngineFlag("--no-turbo-loop-peeling");
}

/** Later versions of Node have relaxed SIMD by default. */
export function enableFusedArithmetic(rows: number, columns: number): void {
  if (columns >= 2 && rows * columns >= LARGE_TABLE) setEngineFlag("--experimental-wasm-relaxed-simd");
}
