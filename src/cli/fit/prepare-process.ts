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

/** Later versions of Node have relaxed SIMD without a flag. A library may not set the engine's flags, but a program may. */
export function enableRelaxedSimd(rows: number, columns: number): void {
  if (columns < 2 || rows * columns < LARGE_TABLE || !process.versions.node.startsWith("20.")) return;
  process.getBuiltinModule("node:v8").setFlagsFromString("--experimental-wasm-relaxed-simd");
}
