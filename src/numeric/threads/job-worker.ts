import type { Worker } from "node:worker_threads";
import { InputError, ModelError, SolverError, UnsupportedError } from "../../errors.js";
import { nodeThreads } from "./platform.js";

/** The places in a batch's shared counters: the next input that nobody has taken, and 1 once the work is to stop. */
export const [NEXT, STOPPED] = [0, 1];

/** Inputs of one job, which threads take in turn. */
export interface Batch {
  readonly module: string;
  readonly name: string;
  readonly inputs: readonly unknown[];
  readonly counters: Int32Array;
  readonly threads?: number;
}

export type Reply =
  | { readonly index: number; readonly output: unknown }
  | { readonly progress: unknown }
  | { readonly error: Error; readonly errorName: string }
  | { readonly isFinished: true };

/** Named through a variable, so that bundlers leave it alone. In a bundle without it, all jobs run on one thread. */
const ENTRY = "./hullfit-worker.js";
const IDLE_MILLISECONDS = 2000;
/** An error of any class but the language's own arrives as a plain Error. */
const OWN_ERRORS = new Map(Object.entries({ InputError, ModelError, SolverError, UnsupportedError }));

const idle = new Set<JobWorker>();
const live = new Set<JobWorker>();

/** The program that workers run. Undefined in a browser, in a bundle, and where Node's permissions forbid workers. */
export function workerEntry(): URL | undefined {
  try {
    const entry = new URL(/* webpackIgnore: true */ ENTRY, import.meta.url);
    const isAllowed = nodeThreads() && (process.permission?.has("worker") ?? true);
    return isAllowed && process.getBuiltinModule("node:fs").existsSync(entry) ? entry : undefined;
  } catch {
    return undefined;
  }
}

/** A thread of Node's that runs jobs. It never keeps the process alive. */
export class JobWorker {
  private listener: ((reply: Reply) => void) | undefined;
  private idleTimer: ReturnType<typeof setTimeout> | undefined;

  private constructor(readonly thread: Worker) {
    let lastReply: Reply = { isFinished: true };
    thread.on("message", (reply: Reply) => this.listener?.(reply));
    thread.on("error", (cause: NodeJS.ErrnoException) => {
      // The caller redoes the work of a thread that died, which must not fill its own heap too.
      if (cause.code === "ERR_WORKER_OUT_OF_MEMORY") lastReply = { error: cause, errorName: "SolverError" };
    });
    thread.on("exit", () => {
      this.listener?.(lastReply);
      this.end();
    });
    thread.unref();
    live.add(this);
  }

  /** An idle worker, or a new one unless there are `most` already. */
  static take(most = Infinity): JobWorker | undefined {
    const [waiting] = idle;
    if (idle.delete(waiting)) return waiting;
    const [node, entry] = [nodeThreads(), workerEntry()];
    if (!node || !entry || live.size >= most) return undefined;
    try {
      return new JobWorker(new node.Worker(entry, { execArgv: [], stdin: true }));
    } catch {
      return undefined;
    }
  }

  /**
   * Works on a batch until no input is left. Rejects with the error of a job or of a callback. Resolves also if the
   * thread ends early, which leaves outputs missing.
   */
  serve(
    batch: Batch,
    onOutput: (index: number, output: unknown) => void,
    onProgress?: (progress: unknown) => void,
  ): Promise<void> {
    clearTimeout(this.idleTimer);
    return new Promise((resolve, reject: (error: Error) => void) => {
      this.listener = (reply) => {
        try {
          if ("index" in reply) return onOutput(reply.index, reply.output);
          if ("progress" in reply) return onProgress?.(reply.progress);
        } catch (error) {
          this.end();
          return reject(error as Error);
        }
        this.listener = undefined;
        this.idleTimer = setTimeout(() => this.end(), IDLE_MILLISECONDS).unref();
        idle.add(this);
        if (!("error" in reply)) return resolve();
        const Own = OWN_ERRORS.get(reply.errorName);
        reject(Own ? new Own(reply.error.message, { cause: reply.error }) : reply.error);
      };
      this.thread.postMessage(batch);
    });
  }

  /** Ending a thread can take seconds on a busy machine, so it is not waited for. */
  end(): void {
    this.listener = undefined;
    live.delete(this);
    idle.delete(this);
    void this.thread.terminate();
  }
}
