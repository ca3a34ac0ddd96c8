import type { HighsRun } from "./run.js";
import type { NativeAnswer, NativeRequest } from "./native.js";
import type { HighsSource } from "./worker-program.js";
import { HighsWorker } from "./worker.js";

/** Each worker has a heap of its own, so further runs wait for one of these to end. */
const MOST_WORKERS = 16;

/** A model that stays in a worker between runs. */
export interface Resident {
  readonly model: number;
  /** What a worker that does not hold the model needs to begin with. */
  contents(): Pick<NativeRequest, "data" | "basis">;
}

/** The workers of one copy of HiGHS. They are started as runs need them, and reused. */
export class Workers {
  private workers: HighsWorker[] = [];
  private isForbidden = false;

  /** Without a source, the copy can be loaded only on the calling thread. */
  constructor(private readonly source?: () => Promise<HighsSource>) {}

  /** False once the host has refused a worker. */
  get arePossible(): boolean {
    return this.source !== undefined && !this.isForbidden;
  }

  get hasIdle(): boolean {
    return this.workers.some(({ state }) => state === "idle");
  }

  /** Whether a worker can start. If none has yet, the one that is started to find out is kept for the next run. */
  async canStart(): Promise<boolean> {
    if (!this.source || this.isForbidden) return false;
    const running = this.workers.find(({ state }) => state !== "ended");
    const worker = running ?? this.start(this.source);
    const isReady = await this.isReady(worker);
    if (!running) worker.release();
    return isReady;
  }

  holderOf(model: number): HighsWorker | undefined {
    return this.workers.find(({ models }) => models.has(model));
  }

  /** Makes a run on a worker, which is ended if the run is stopped. Undefined if no worker can start. */
  async run(run: HighsRun, resident?: Resident): Promise<NativeAnswer | undefined> {
    let worker: HighsWorker | undefined;
    while (this.source && !this.isForbidden && !(worker = this.take(this.source, resident))) {
      if (await run.wait()) return run.stopped;
    }
    if (!worker) return undefined;
    try {
      const isReady = await run.unlessStopped(this.isReady(worker));
      if (isReady === undefined || run.isStopped) return run.stopped;
      if (worker.state === "ended") return undefined;
      const contents = resident && !worker.models.has(resident.model) ? resident.contents() : {};
      const answer = await run.unlessStopped(worker.run({ ...run.rest, ...contents }, run.report, resident?.model));
      if (!answer) worker.end();
      return answer ?? run.stopped;
    } finally {
      worker.release();
    }
  }

  private take(source: () => Promise<HighsSource>, resident?: Resident): HighsWorker | undefined {
    const holder = resident && this.holderOf(resident.model);
    if (holder?.state === "idle") return holder.take();
    if (resident) holder?.dispose(resident.model);
    this.workers = this.workers.filter(({ state }) => state !== "ended");
    const isFull = this.workers.length >= MOST_WORKERS;
    const idle = this.workers.filter(({ state }) => state === "idle").sort((a, b) => a.models.size - b.models.size);
    // Sessions share a worker. Other runs keep away from it, since they would hold it up, or end it on an abort.
    const chosen = resident ? idle.at(-1) : idle.find(({ models }) => models.size === 0 || isFull);
    return chosen || isFull ? chosen?.take() : this.start(source);
  }

  private start(source: () => Promise<HighsSource>): HighsWorker {
    const worker = new HighsWorker(source());
    this.workers.push(worker);
    return worker;
  }

  private async isReady(worker: HighsWorker): Promise<boolean> {
    if (await worker.ready) return true;
    this.isForbidden = true;
    worker.end();
    return false;
  }
}
