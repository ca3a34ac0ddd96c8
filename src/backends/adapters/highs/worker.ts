import { InputError } from "../../../errors.js";
import { startWorker, type TextWorker } from "../../../numeric/threads/text-worker.js";
import { crashError, refusalError } from "../wasm-runtime.js";
import type { NativeEdit, NativeAnswer, NativeRequest, SearchState } from "./native.js";
import type { HighsMessage, HighsReply, HighsSource } from "./worker-program.js";

/** An idle worker is kept for the next run this long. Its memory never shrinks, so it is not kept for ever. */
const IDLE_MILLISECONDS = 5000;

interface Pending {
  readonly resolve: (answer: NativeAnswer) => void;
  readonly reject: (error: unknown) => void;
  readonly report: (state: SearchState) => void;
}

/** A thread with an instance of HiGHS. It makes one run at a time, and keeps the models of sessions between runs. */
export class HighsWorker {
  /** The numbers of the sessions' models that it holds. */
  readonly models = new Set<number>();
  /** False if the host did not let it start. */
  readonly ready: Promise<boolean>;
  /** A new worker is taken by the run that started it. */
  state: "taken" | "idle" | "ended" = "taken";
  private thread: TextWorker | undefined;
  private pending: Pending | undefined;
  private idleTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(source: Promise<HighsSource>) {
    this.ready = this.start(source).catch(() => false);
  }

  take(): this {
    this.state = "taken";
    clearTimeout(this.idleTimer);
    this.thread?.keepAlive(true);
    return this;
  }

  release(): void {
    if (this.state === "ended") return;
    this.state = "idle";
    this.thread?.keepAlive(false);
    if (this.models.size > 0) return;
    this.idleTimer = setTimeout(() => this.end(), IDLE_MILLISECONDS);
    // A browser's timer is a number.
    this.idleTimer.unref?.();
  }

  /** With `model`, the worker keeps the problem under that number. A run that is ended never settles. */
  run(request: NativeRequest, report: Pending["report"], model?: number): Promise<NativeAnswer> {
    if (model !== undefined) this.models.add(model);
    return new Promise((resolve, reject) => {
      this.pending = { resolve, reject, report };
      this.post({ model, request });
    });
  }

  edit(model: number, edit: NativeEdit): void {
    this.post({ model, edit });
  }

  dispose(model: number): void {
    if (!this.models.delete(model)) return;
    this.post({ model, edit: "dispose" });
    if (this.state === "idle") this.release();
  }

  /** Stops the thread, even in the midst of a run. The models that it holds are lost. */
  end(): void {
    this.state = "ended";
    this.pending = undefined;
    this.models.clear();
    clearTimeout(this.idleTimer);
    this.thread?.keepAlive(false);
    this.thread?.end();
  }

  private async start(loading: Promise<HighsSource>): Promise<boolean> {
    const [{ program }, source] = await Promise.all([import("./worker.generated.js"), loading]);
    return new Promise((resolve) => {
      this.thread = startWorker<HighsReply>(program, {
        name: "hullfit HiGHS",
        onReply: (reply) => ("isReady" in reply ? resolve(reply.isReady) : this.receive(reply)),
        onDeath: (reason) => {
          resolve(false);
          this.fail(crashError("HiGHS", reason));
        },
      });
      if (!this.thread) return resolve(false);
      this.thread.keepAlive(this.state === "taken");
      this.post({ source });
    });
  }

  private post(message: HighsMessage): void {
    this.thread?.post(message);
  }

  private receive(reply: Exclude<HighsReply, { isReady: boolean }>): void {
    if ("answer" in reply) return this.pending?.resolve(reply.answer);
    if ("fault" in reply) {
      const { fault, message } = reply;
      if (fault === "option") return this.fail(new InputError(message));
      return this.fail((fault === "crash" ? crashError : refusalError)("HiGHS", message));
    }
    try {
      this.pending?.report(reply.state);
    } catch (error) {
      this.fail(error);
    }
  }

  private fail(error: unknown): void {
    this.pending?.reject(error);
    this.end();
  }
}
