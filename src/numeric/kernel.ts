import { SolverError } from "../errors.js";
import { abandonTasks, callHelpers, dismissHelpers, releaseHelpers } from "./threads/pool.js";
import { type Binaries, compileKernel } from "./threads/kernel-binary.js";
import { mayBlock, usableThreads } from "./threads/platform.js";

/** An instance whose memory grew past this many bytes is left to the garbage collector rather than reused. */
const REUSE_LIMIT = 2 ** 28;
const MAX_PAGES = 65536;
/** An array has at most 1 GB, so only in a memory larger than this can an allocation run past the last address. */
const NEARLY_FULL = 3 * 2 ** 30;

/** What every kernel exports beside its own functions. Arrays are passed as addresses. */
interface Arena {
  ints(length: number): number;
  floats(length: number): number;
  reset(): void;
  setThreads(count: number, mayBlock: boolean): void;
  currentEpoch(): number;
  endEpoch(): void;
  faultRecord(): number;
}

/** How a piece of work is to be run. Its result may depend on `isLarge`, but not on `threads`. */
export interface Scale {
  /** Large work is worth threads, and the build with fused arithmetic. */
  readonly isLarge: boolean;
  /** By default, one for each core. */
  readonly threads?: number;
}

/** One of the project's WebAssembly kernels. It is compiled on first use, and its instances are reused. */
export class Kernel<Functions> {
  /** By build and kind of memory. */
  private readonly modules = new Map<string, Promise<WebAssembly.Module>>();
  private readonly idle = new Map<string, Workspace<Functions>>();

  constructor(private readonly binaries: Binaries) {}

  /** Lends an instance with an empty arena for the duration of `work`. */
  async use<T>(work: (workspace: Workspace<Functions>) => T | Promise<T>, scale?: Scale): Promise<T> {
    const lease = this.lease();
    try {
      return await lease.use(work, scale);
    } finally {
      lease.end();
    }
  }

  /** For a series of uses. The large ones then share one instance, however far it grows. */
  lease(): Lease<Functions> {
    let held: { variant: string; workspace: Workspace<Functions> } | undefined;
    const end = (): void => {
      if (held && held.workspace.memory.buffer.byteLength > REUSE_LIMIT) dismissHelpers();
      else if (held) this.idle.set(held.variant, held.workspace);
      held = undefined;
    };
    const use: Lease<Functions>["use"] = async (work, { isLarge, threads: asked } = { isLarge: false }) => {
      const threads = isLarge ? usableThreads(asked) : 1;
      const variant = variantOf(isLarge, threads > 1);
      if (held?.variant !== variant) end();
      const workspace = held?.workspace ?? (await this.take(isLarge, threads > 1));
      // After a trap the instance is not to be trusted.
      held = undefined;
      try {
        workspace.reset(threads);
        const result = await work(workspace);
        held = { variant, workspace };
        // A decomposition may have thousands of small sessions open, and an engine has room for far fewer memories.
        if (!isLarge) end();
        return result;
      } catch (error) {
        const helperFault = abandonTasks(workspace.memory, workspace.call.faultRecord());
        if (!(error instanceof WebAssembly.RuntimeError)) throw error;
        throw new SolverError(describeTrap(error, workspace.memory, helperFault), { cause: error });
      }
    };
    return { use, end };
  }

  private async take(isLarge: boolean, isShared: boolean): Promise<Workspace<Functions>> {
    const variant = variantOf(isLarge, isShared);
    const reused = this.idle.get(variant);
    if (reused && this.idle.delete(variant)) return reused;
    const compiling = this.modules.get(variant) ?? compileKernel(this.binaries, isLarge, isShared);
    this.modules.set(variant, compiling);
    const module = await compiling;
    let memory: WebAssembly.Memory;
    try {
      memory = new WebAssembly.Memory({ initial: 1, maximum: MAX_PAGES, shared: isShared });
    } catch (error) {
      // Shared memory is reserved whole at the start, which a small device may refuse.
      if (isShared) return this.take(isLarge, false);
      throw new SolverError("there is not enough memory to start a solver", { cause: error });
    }
    const { exports } = await WebAssembly.instantiate(module, { env: { memory } });
    return new Workspace(exports as Functions & Arena, memory, isShared ? module : undefined);
  }
}

export interface Lease<Functions> extends Pick<Kernel<Functions>, "use"> {
  end(): void;
}

/** Kernels have no assertions: but for a helper's fault, only an allocation that fails executes `unreachable`. */
function describeTrap({ message }: Error, memory: WebAssembly.Memory, helperFault: string | undefined): string {
  const isFull = !helperFault && (/unreachable/i.test(message) || memory.buffer.byteLength > NEARLY_FULL);
  if (isFull) return "the problem does not fit in WebAssembly's memory, which is 4 GB at most";
  return `a WebAssembly kernel of hullfit crashed: ${helperFault ?? message}`;
}

function variantOf(isLarge: boolean, isShared: boolean): string {
  return isShared ? "shared" : isLarge ? "large" : "small";
}

/** Allocates in a kernel's memory. Any allocation may move that memory, so take views only after the last one. */
export class Workspace<Functions> {
  threads = 1;

  constructor(
    readonly call: Functions & Arena,
    readonly memory: WebAssembly.Memory,
    /** The module for helpers to run, if the memory is shared. */
    private readonly module?: WebAssembly.Module,
  ) {}

  /** Empties the arena. */
  reset(threads: number): void {
    this.threads = this.module ? threads : 1;
    this.call.reset();
    this.call.setThreads(this.threads, mayBlock);
  }

  /** Keeps helpers at hand for the duration of `work`. Meanwhile they can serve no other kernel. */
  async withHelpers<T>(work: () => T | Promise<T>): Promise<T> {
    const { call, memory, module } = this;
    if (!module) return work();
    callHelpers({ module, memory, epoch: call.currentEpoch() }, this.threads - 1);
    try {
      return await work();
    } finally {
      call.endEpoch();
      releaseHelpers();
    }
  }

  copyInts(source: Int32Array): number {
    const address = this.call.ints(source.length);
    this.ints(address, source.length).set(source);
    return address;
  }

  copyFloats(source: Float64Array): number {
    const address = this.call.floats(source.length);
    this.floats(address, source.length).set(source);
    return address;
  }

  ints(address: number, length: number): Int32Array {
    return new Int32Array(this.memory.buffer, address >>> 0, length);
  }

  floats(address: number, length: number): Float64Array {
    return new Float64Array(this.memory.buffer, address >>> 0, length);
  }
}
