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

  isSound(instance: Instance): boolean {
    return !this.crashed.has(instance);
  }

  /** The error to throw for one that came out of the instance. Any unexpected error retires the instance. */
  failure(instance: Instance, error: unknown): HullfitError {
    if (error instanceof HullfitError) return error;
    if (this.isRefusal(error, instance)) {
      return new SolverError(`${this.solver} refuses the problem (${describe(error)}).`, { cause: error });
    }
    if (this.isSound(instance)) this.loading = undefined;
    this.crashed.add(instance);
    const message = `${this.solver} crashed or ran out of memory (${describe(error)}). The next solve starts afresh.`;
    return new SolverError(message, { cause: error });
  }
}

function describe(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
