import { startWorker, type TextWorker } from "./text-worker.js";

/** Asks a helper to take tasks in a kernel's memory until the epoch ends. */
export interface Assignment {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly epoch: number;
}

/**
 * The owner of a memory waits inside the kernel, where no message reaches it. So a lost task is reported in that
 * memory, by a record of this many bytes: the kind of fault, and then the text of a helper's trap.
 */
const FAULT_BYTES = 256;
const [TRAPPED, STALLED] = [1, 2];

/** All that a helper does. */
const SERVE = `({ module, memory, epoch, index }) => {
  const { serve, faultRecord } = new WebAssembly.Instance(module, { env: { memory } }).exports;
  try {
    serve(index, epoch);
  } catch (error) {
    const record = new Uint8Array(memory.buffer, faultRecord(), ${FAULT_BYTES});
    if (Atomics.load(record, 0)) return;
    record.set(new TextEncoder().encode(error.message).subarray(0, record.length - 1), 1);
    Atomics.store(record, 0, ${TRAPPED});
  }
}`;
/** Helpers hold on to the memories that they have served in, so idle ones are let go. */
const IDLE_MILLISECONDS = 2000;

let helpers: (TextWorker | undefined)[] = [];
let openEpochs = 0;
let idleTimer: ReturnType<typeof setTimeout> | undefined;

/** Calls `count` helpers for an epoch. None is waited for: the caller does the tasks of those that are late or missing. */
export function callHelpers(assignment: Assignment, count: number): void {
  openEpochs++;
  clearTimeout(idleTimer);
  while (helpers.length < count) helpers.push(startWorker(SERVE, { name: "hullfit kernel" }));
  for (let k = 0; k < count; k++) helpers[k]?.post({ ...assignment, index: k + 1 });
}

/** Once for each call of `callHelpers`, after its epoch has ended. */
export function releaseHelpers(): void {
  if (--openEpochs > 0) return;
  idleTimer = setTimeout(dismissHelpers, IDLE_MILLISECONDS);
  // A browser's timer is a number.
  idleTimer.unref?.();
}

/** Ends the helpers' threads, unless they are at work. */
export function dismissHelpers(): void {
  if (openEpochs > 0) return;
  for (const helper of helpers) helper?.end();
  helpers = [];
}

/** Releases any helper that waits for a task of the owner's. Returns what went wrong, if a helper failed first. */
export function abandonTasks(memory: WebAssembly.Memory, faultAddress: number): string | undefined {
  const record = new Uint8Array(memory.buffer, faultAddress, FAULT_BYTES);
  const fault = Atomics.exchange(record, 0, TRAPPED);
  if (fault === STALLED) return "a helper thread ended in the middle of a task";
  return fault ? `${String.fromCharCode(...record.subarray(1).filter(Boolean))}, on a helper thread` : undefined;
}
