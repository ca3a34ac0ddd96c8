import type { Answer } from "../../backends/answer.js";
import { refuseUnsupported } from "../../backends/bridges/solve-bridged.js";
import { solveContinuous } from "../../backends/continuous/solve-continuous.js";
import { buildResult, solutionOf, type Solved } from "../../backends/result.js";
import { openSession } from "../../backends/sessions/open-session.js";
import { UNPROVEN } from "../../backends/trace.js";
import { senseSign } from "../../model/algebra/objective.js";
import type { Round } from "../loop/generate-columns.js";
import type { DecomposeOptions } from "../options.js";
import { OVERTAKEN } from "../race.js";
import type { DecomposedResult } from "../result.js";
import type { Task } from "../task.js";
import { confirmInfeasible, confirmUnbounded, recoverLimit, recoverOptimum } from "./recover.js";
import { DantzigWolfeForm } from "./dantzig-wolfe.js";
import { transform } from "./transform.js";
import { type PhasesResult, runTwoPhases } from "./two-phases.js";
import type { Units } from "./working-form.js";

const DEFAULT_GAP = 1e-8;

/**
 * Solves an LP along its blocks, in a race with a direct solve, and checks the answer on the whole model. If it fails the
 * check, the direct solve goes on alone. Where a pricer of the caller's has a part in it, the plainest form of the loop runs instead.
 */
export async function solveLinear(task: Task, options: DecomposeOptions): Promise<Solved<DecomposedResult>> {
  const { problem, race, trace } = task;
  const { name } = task.solver.backend;
  // An implicit block is not in the model.
  const isExplicit = !options.implicitBlocks?.length;
  async function decompose(): Promise<Solved<DecomposedResult>> {
    trace.begin(name, "decomposition");
    const { result, loopStatus } = await runLoop(task, "rescaled", options, { rounds: 0, columns: 0 });
    if (result.status !== "failure") return result;
    // A direct solve would hide a pricer that misses the optimum.
    if (isExplicit && (!options.pricers || loopStatus === "infeasible")) {
      const answer = (await race.handOver()) ?? { status: "limit" };
      return answer.status === "failure" ? result : withoutLoop(task, answer, result);
    }
    trace.begin(name, "decomposition, as given and without stabilization");
    const { result: second } = await runLoop(task, "as given", { ...options, stabilization: "none" }, result);
    return second.status === "failure" ? { ...result, rounds: second.rounds, columns: second.columns } : second;
  }
  const result = await race.run(
    isExplicit ? (solver, part) => solveContinuous(solver, problem, part) : undefined,
    trace,
    decompose,
  );
  const { answer } = race;
  const isBetter = answer && (race.isOvertaken || (answer.status === "limit" && answer.values && !solutionOf(result)));
  return result.status === "limit" && isBetter ? withoutLoop(task, answer, result) : result;
}

type Counts = Pick<DecomposedResult, "rounds" | "columns">;

/** One run of both phases, with rounds and columns counted on from `earlier`. It ends the attempt that is under way. */
async function runLoop(
  task: Task,
  units: Units,
  options: DecomposeOptions,
  earlier: Counts,
): Promise<{ result: Solved<DecomposedResult>; loopStatus: PhasesResult["status"] }> {
  const { model, problem, solver, direct, race, trace } = task;
  const { stabilization = "smoothing", gap = DEFAULT_GAP, maxRounds = Infinity, onProgress } = options;
  const { backend, settings, clock } = solver;
  const transformed = transform(task, options, units);
  const { working, families } = transformed;
  const tally = ({ round, columns, lower }: Round): Counts & Pick<DecomposedResult, "bound"> => ({
    rounds: earlier.rounds + round,
    columns: earlier.columns + columns,
    bound: working.objective(lower),
  });
  const form = new DantzigWolfeForm(transformed, solver);
  refuseUnsupported(backend, form.master, settings);

  async function judge(run: PhasesResult): Promise<Solved<DecomposedResult>> {
    const { status, best, center } = run;
    const report = { ...tally(run), weights: new Map() };
    if (status === "infeasible" || status === "unbounded") {
      const confirm = status === "infeasible" ? confirmInfeasible : confirmUnbounded;
      if (await confirm({ form, run }, direct)) {
        trace.accept(`${status}, by a proof on the whole model`);
        return { ...report, ...buildResult(model, problem, { status }) };
      }
    }
    const lacksBound = status === "stalled" && families.some(({ isInexact }) => isInexact);
    const isOpen = status === "limit" || lacksBound;
    const certificate = !isOpen && best && center ? await form.certify(best, center) : undefined;
    const optimum = certificate
      ? recoverOptimum(model, transformed, certificate, trace)
      : "it reached no optimum, nor a proof that there is none";
    if (typeof optimum !== "string") {
      trace.accept("optimal, by its point and duals on the whole model");
      // The duals that passed the check prove more than the loop's own bound, which a huge penalty can blur.
      return { ...report, ...optimum, bound: solutionOf(optimum)?.objective ?? report.bound };
    }
    if (isOpen || clock.expired || (status === "converged" && gap > DEFAULT_GAP)) {
      const stop = race.isOvertaken ? OVERTAKEN : UNPROVEN.limit;
      trace.reject(lacksBound ? "a heuristic pricer found no more columns, and no bound proves that" : stop);
      if (status === "infeasible") return withoutLoop(task, { status: "limit" }, report);
      return { ...report, ...recoverLimit(model, transformed, best && form.expand(best)) };
    }
    trace.reject(optimum);
    const message = `Decomposition on the ${backend.name} backend found no answer that passes verification: ${optimum}.`;
    return withoutLoop(task, { status: "failure", message }, report);
  }

  try {
    const run = await runTwoPhases(form, {
      open: (master) => openSession(backend, master),
      settings,
      clock,
      stabilization,
      gap,
      maxRounds: maxRounds - earlier.rounds,
      onRound(phase, state) {
        const { rounds: round, columns, bound } = tally(state);
        const objective = working.objective(state.upper);
        trace.log?.(`round ${round}  ${phase}  objective ${objective}  bound ${bound}  columns ${columns}`);
        onProgress?.({ phase, round, objective, columns, bound, gap: state.gap, seconds: clock.seconds });
      },
    });
    return { result: await judge(run), loopStatus: run.status };
  } finally {
    form.dispose();
  }
}

/** An answer that does not come from the loop's bound has no use for it. */
function withoutLoop({ model, problem }: Task, answer: Answer, { rounds, columns }: Counts): Solved<DecomposedResult> {
  const result = buildResult(model, problem, answer);
  const proven = senseSign(problem.sense) * (result.status === "infeasible" ? Infinity : -Infinity);
  const bound = result.status === "optimal" ? result.objective : proven;
  return { ...result, rounds, columns, weights: new Map(), bound };
}
