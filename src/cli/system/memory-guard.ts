import { statSync } from "node:fs";
import { totalmem } from "node:os";
import { SolverError } from "../../errors.js";
import { STANDARD_INPUT } from "./read-file.js";

/*
 * When the heap of Node's main thread is full, the process aborts with a native stack trace. A worker only ends with
 * an error. So the command runs in one whenever that could happen, and otherwise saves the time that one takes to start.
 */

/** Below `scarce` bytes of memory any input may be too much. Beyond `plenty`, Node's heap gets no more. */
const MEMORY = { scarce: 3 * 2 ** 30, plenty: 16 * 2 ** 30 };
/** An input up to this share of the memory is safe. */
const SMALL_INPUT_SHARE = 1 / 500;
const MARK = "HULLFIT_GUARDED";
/** A worker that is busy cannot give up its Ctrl-C handler, so the main thread does after this long. */
const SECOND_INTERRUPT_MILLISECONDS = 500;

export const OUT_OF_MEMORY = "out of memory; use fewer rows, or give Node more with --max-old-space-size";

/** Failed allocations outside the heap can be caught. */
export function isOutOfMemory(error: unknown): boolean {
  return error instanceof RangeError && /allocat|out of memory|Invalid string length/i.test(error.message);
}

export function mayExhaustHeap(args: readonly string[]): boolean {
  if (process.env[MARK]) return false;
  const isLimited = /max.(old.space|heap).size/.test(`${process.execArgv.join()} ${process.env.NODE_OPTIONS}`);
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity, MEMORY.plenty);
  const hasOutputFlag = (k: number): boolean => ["--out", "--rows", "--plot"].includes(args[k - 1]);
  if (isLimited || memory < MEMORY.scarce) return true;
  return args.some((arg, k) => !hasOutputFlag(k) && isLargerThan(SMALL_INPUT_SHARE * memory, arg));
}

function isLargerThan(bytes: number, arg: string): boolean {
  try {
    return arg === STANDARD_INPUT || (statSync(arg, { throwIfNoEntry: false })?.size ?? 0) > bytes;
  } catch {
    return false;
  }
}

/** Runs the command's own program in a worker, and returns its exit code. */
export function runGuarded(program: URL, args: string[]): Promise<number> {
  const { Worker } = process.getBuiltinModule("node:worker_threads");
  const stdin = args.includes(STANDARD_INPUT);
  const env = { ...process.env, [MARK]: process.stderr.isTTY ? "terminal" : "pipe" };
  const worker = new Worker(program, { argv: args, env, stdin });
  if (worker.stdin) process.stdin.pipe(worker.stdin);
  // The worker's output is piped here, and must drain even if its reader has left.
  for (const name of ["stdout", "stderr"] as const) process[name].on("error", () => worker[name].resume());

  const forward = (): void => {
    worker.postMessage("SIGINT");
    setTimeout(() => process.off("SIGINT", forward), SECOND_INTERRUPT_MILLISECONDS).unref();
  };
  worker.on("message", (isListening) => process[isListening ? "on" : "off"]("SIGINT", forward));
  return new Promise<number>((resolve, reject) => {
    worker.on("exit", resolve).on("error", (error: NodeJS.ErrnoException) => {
      reject(error.code === "ERR_WORKER_OUT_OF_MEMORY" ? new SolverError(OUT_OF_MEMORY) : error);
    });
  }).finally(() => stdin && process.stdin.destroy());
}

/** In such a worker, makes the terminal and Ctrl-C appear as they would on the main thread. */
export function joinGuard(): void {
  const port = process.env[MARK] && process.getBuiltinModule("node:worker_threads").parentPort;
  if (!port) return;
  process.stderr.isTTY = process.env[MARK] === "terminal";
  process.on("newListener", (event) => event === "SIGINT" && port.postMessage(true));
  process.on("removeListener", (event) => event === "SIGINT" && port.postMessage(false));
  port.on("message", () => process.emit("SIGINT")).unref();
}
