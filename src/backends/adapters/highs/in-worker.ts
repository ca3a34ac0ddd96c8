import { senseSign } from "../../../model/algebra/objective.js";
import type { Problem } from "../../../model/problem.js";
import { Clock } from "../../../numeric/clock.js";
import { workerEntry } from "../../../numeric/threads/job-worker.js";
import { defineJob } from "../../../numeric/threads/job.js";
import { runApart } from "../../../numeric/threads/run-jobs.js";
import type { Outcome, Settings } from "../../backend.js";
import { objectiveValue } from "../../verify/optimality.js";
import { run, search } from "./run.js";
import { toModelData, withNativeModel } from "./runtime.js";

/*
 * HiGHS runs without a pause, so no timer or Ctrl-C can abort a signal on its thread. In Node it can run in a worker
 * instead. That sends each better point as it is found, and is simply ended on an abort, even in the midst of presolve.
 */

/** A worker starts from nothing, so a solve gets as long here as an abort may be kept waiting. */
const TRIAL_SECONDS = 0.7;
/** Between better points, a search reports its bound no more often than this. */
const QUIET_SECONDS = 0.02;

type Stopped = Extract<Outcome, { status: "limit" }>;
/** The `values` come only with a better point. */
type SearchState = Pick<Stopped, "values"> & { readonly objective: number; readonly bound: number };

const HIGHS_JOB = defineJob({
  module: import.meta.url,
  name: "highs",
  heedsClock: false,
  run: ({ problem, settings }: { problem: Problem; settings: Settings }, clock, report: (state: SearchState) => void) =>
    withNativeModel((native, highs): Outcome => {
      native.passModel(toModelData(highs, problem));
      if (!problem.integer) return run(highs, native, settings);
      let reported = 0;
      native.raw.setCallback((event) => {
        const { mip_solution: values, mip_primal_bound: objective, mip_dual_bound: bound } = event.data;
        if (objective === undefined || bound === undefined) return;
        if (!values && clock.seconds < reported + QUIET_SECONDS) return;
        reported = clock.seconds;
        report({ values, objective, bound });
        if (clock.expired && "interrupt" in event) event.interrupt();
      });
      native.raw.startCallback(highs.constants.callbackType.mipImprovingSolution);
      native.raw.startCallback(highs.constants.callbackType.mipInterrupt);
      return search(highs, native, settings);
    }),
});

/** Solves an LP or a MILP here if that is quick, and otherwise again in a worker, from the same beginning. */
export async function solveAbortably(
  problem: Problem,
  settings: Settings,
  solveHere: (problem: Problem, settings: Settings) => Promise<Outcome>,
): Promise<Outcome> {
  const limit = Number(settings.native?.time_limit ?? settings.timeLimit ?? Infinity);
  if (!(limit > 2 * TRIAL_SECONDS) || !workerEntry()) return solveHere(problem, settings);
  const clock = new Clock(settings);
  const trial = await solveHere(problem, { ...settings, native: { ...settings.native, time_limit: TRIAL_SECONDS } });
  const isCutShort = (trial.status === "limit" || trial.status === "undecided") && clock.seconds >= TRIAL_SECONDS;
  if (!isCutShort || clock.expired) return trial;
  const outcome = await solveInWorker(problem, { ...settings, ...clock.remaining });
  return trial.status === "limit" && outcome.status === "limit" ? bestOf(problem, trial, outcome) : outcome;
}

export async function solveInWorker(problem: Problem, given: Settings): Promise<Outcome> {
  const { timeLimit, algorithm, native, absoluteGap, gap, start, precise, signal, onProgress } = given;
  const settings = { timeLimit, algorithm, native: { ...native }, absoluteGap, gap, start, precise };
  let found: Stopped = { status: "limit" };
  // HiGHS heeds the time limit by itself, and then has a point to give even for an LP.
  const outcome = await runApart(HIGHS_JOB, { problem, settings }, new Clock({ signal }), {
    onProgress({ values = found.values, objective, bound }) {
      found = { status: "limit", values, bound };
      onProgress?.({ objective, bound });
    },
  });
  return outcome ?? found;
}

function bestOf(problem: Problem, first: Stopped, second: Stopped): Stopped {
  const sign = senseSign(problem.sense);
  const cost = ({ values }: Stopped): number => (values ? sign * objectiveValue(problem, values) : Infinity);
  const floor = ({ bound }: Stopped): number => (bound === undefined ? -Infinity : sign * bound);
  return {
    status: "limit",
    values: (cost(first) < cost(second) ? first : second).values,
    bound: (floor(first) > floor(second) ? first : second).bound,
  };
}
