import { statSync } from "node:fs";
import { totalmem } from "node:os";
import { STANDARD_INPUT } from "./read-file.js";

/** Below `scarce` bytes of memory any input may be too much. Beyond `plenty`, Node's heap gets no more. */
const MEMORY = { scarce: 3 * 2 ** 30, plenty: 16 * 2 ** 30 };
/** An input up to this share of the memory is safe. */
const SMALL_INPUT_SHARE = 1 / 500;

export const OUT_OF_MEMORY = "out of memory; use fewer rows, or give Node more with --max-old-space-size";

/** A worker whose heap was full, or an allocation outside the heap that failed. */
export function isOutOfMemory(error: unknown): boolean {
  const cause = error instanceof Error ? (error.cause as NodeJS.ErrnoException | undefined) : undefined;
  if (cause?.code === "ERR_WORKER_OUT_OF_MEMORY") return true;
  return error instanceof RangeError && /allocat|out of memory|Invalid string length/i.test(error.message);
}

/** Whether the command needs a worker. Otherwise it saves the time that one takes to start. */
export function mayExhaustHeap(args: readonly string[]): boolean {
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
