import type { Clock } from "../../../numeric/clock.js";
import { defineJob } from "../../../numeric/threads/job.js";
import { shareJobs } from "../../../numeric/threads/run-jobs.js";
import { searchPlanes } from "../../planes/best-planes.js";
import { fitSmoothly } from "../terms/smooth-fit.js";
import { fitQuadratic } from "./quadratic.js";
import { fitRoughly } from "./rough-fit.js";
import { growMember, settleMember } from "./members.js";

/**
 * All the heavy work of a search. A job maps structured-cloneable input, which holds its seed, to cloneable output, and
 * shares nothing with any other. It pauses through its clock, and returns early when that has expired.
 */
const SEARCH_JOBS = { fitQuadratic, fitRoughly, fitSmoothly, growMember, searchPlanes, settleMember };

export type JobName = keyof typeof SEARCH_JOBS;
/** The jobs that fit one fold. */
export type FoldJobName = Exclude<JobName, "searchPlanes" | "settleMember">;
export type JobInput<Name extends JobName> = Parameters<(typeof SEARCH_JOBS)[Name]>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof SEARCH_JOBS)[Name]>>;

const SEARCH_JOB = defineJob({
  module: import.meta.url,
  name: "search",
  heedsClock: true,
  run: ({ name, input }: { name: JobName; input: unknown }, clock): Promise<unknown> =>
    SEARCH_JOBS[name](input as never, clock),
});

/** The outputs in the order of the inputs, with undefined for each job that the clock kept from starting. */
export function runJobs<Name extends JobName>(
  name: Name,
  inputs: readonly JobInput<Name>[],
  clock: Clock,
  onDone: () => void,
): Promise<(JobOutput<Name> | undefined)[]> {
  const named = inputs.map((input) => ({ name, input }));
  return shareJobs(SEARCH_JOB, named, clock, onDone) as Promise<(JobOutput<Name> | undefined)[]>;
}
