import { HullfitError, SolverError } from "../../errors.js";
import { requireWebAssembly } from "../../numeric/webassembly.js";

/** A WebAssembly instance, loaded on first use and replaced after a crash, which leaves its heap unusable. */
export class Runtime<Instance extends object> {
  private loading?: Promise<Instance>;
  private readonly crashed = new WeakSet<Instance>();

  constructor(
    private readonly solver: string,
    private readonly create: () => Promise<Instance>,
    /** Whether an error only rejects a call, and leaves the instance as it was. */
    private readonly isRefusal: (error: unknown, instance: Instance) => boolean = () => false,
  ) {}

  async load(): Promise<Instance> {
    try {
      return await (this.loading ??= requireWebAssembly().then(this.create));
    } catch (error) {
      this.loading = undefined;
      if (error instanceof HullfitError) throw error;
      throw new SolverError(`${this.solver} could not be loaded: ${describe(error)}`, { cause: error });
    }
  }

  /** Runs work on a sound instance. */
  async use<Value>(work: (instance: Instance) => Value | Promise<Value>): Promise<Value> {
    let instance = await this.load();
    while (!this.isSound(instance)) instance = await this.load();
    try {
      return await work(instance);
    } catch (error) {
      throw this.failure(instance, error);
    }
  }

  /** Runs work on an instance that was loaded earlier, and that may have crashed since. */
  guard<Value>(instance: Instance, work: () => Value): Value {
    if (!this.isSound(instance))
      throw new SolverError(`This problem was lost when ${this.solver} crashed; solve it anew.`);
    try {
      return work();
    } catch (error) {
      throw this.failure(instance, error);
    }
  }

  isSound(instance: Instance): boolean {
    return !this.crashed.has(instance);
  }

  /** The error to throw for one that came out of the instance. Any unexpected error retires the instance. */
  private failure(instance: Instance, error: unknown): HullfitError {
    if (error instanceof HullfitError) return error;
    if (this.isRefusal(error, instance)) return refusalError(this.solver, error);
    if (this.isSound(instance)) this.loading = undefined;
    this.crashed.add(instance);
    return crashError(this.solver, error);
  }
}

export function refusalError(solver: string, cause: unknown): SolverError {
  return new SolverError(`${solver} refuses the problem (${describe(cause)}).`, { cause });
}

export function crashError(solver: string, cause: unknown): SolverError {
  const message = `${solver} crashed or ran out of memory (${describe(cause)}). The next solve starts afresh.`;
  return new SolverError(message, { cause });
}

function describe(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
