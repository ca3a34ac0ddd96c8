import type { Clock } from "../clock.js";

/** Work that maps plain data to plain data, on any thread. Meanwhile it may report progress. */
export interface Job<Input, Output, Progress = never> {
  /** The address of the module that defines the job. A worker imports that, and then finds the job by its name. */
  readonly module: string;
  readonly name: string;
  /** Whether the job returns soon after its clock expires. If not, its worker is ended then. */
  readonly heedsClock: boolean;
  run(input: Input, clock: Clock, report: (progress: Progress) => void): Promise<Output>;
}

/** By name, the jobs of the modules that this thread has loaded. */
export const definedJobs = new Map<string, Job<unknown, unknown, unknown>>();

export function defineJob<Input, Output, Progress = never>(
  job: Job<Input, Output, Progress>,
): Job<Input, Output, Progress> {
  definedJobs.set(job.name, job);
  return job;
}

/** Whether a value reaches another thread whole. A function cannot be sent, and an instance would lose its methods. */
export function isPlainData(value: unknown): boolean {
  if (typeof value === "function") return false;
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return true;
  const isPlain = Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
  return isPlain && Object.values(value).every(isPlainData);
}
