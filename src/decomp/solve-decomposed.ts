import type { Answer } from "../backends/answer.js";
import { refuseUnsupported } from "../backends/bridges/solve-bridged.js";
import { solveContinuous } from "../backends/continuous/solve-continuous.js";
import type { DirectOptions } from "../backends/options.js";
import { loadBackend } from "../backends/registry.js";
import { buildResult, tracedFields } from "../backends/result.js";
import { withSecondOpinion } from "../backends/sessions/second-opinion.js";
import { Solver } from "../backends/solver.js";
import { Trace, UNPROVEN } from "../backends/trace.js";
import { UnsupportedError } from "../errors.js";
import { senseSign } from "../model/algebra/objective.js";
import { compile } from "../model/compile.js";
import { layoutOf } from "../model/layout.js";
import type { Model } from "../model/model.js";
import type { Problem } from "../model/problem.js";
import type { Partition } from "./blocks/partition.js";
import { partitionModel } from "./blocks/structure.js";
import { confirmInfeasible, confirmUnbounded } from "./form/confirm.js";
import { type DecomposedResult, recoverLimit, recoverOptimum } from "./form/recover.js";
import { transform } from "./form/transform.js";
import { type Run, runTwoPhases } from "./form/two-phases.js";
import { type WorkingForm, workingForm } from "./form/working-form.js";
import type { Round } from "./loop/generate-columns.js";
import type { DecomposeOptions } from "./options.js";

const DEFAULT_GAP = 1e-8;

/**
 * Solves an LP along its blocks, and checks the answer on the whole model. If it fails the check, the model is solved
 * directly; or, where a pricer of the caller's has a part in it, by the plainest form of the loop.
 */
export async function solveDecomposed(
  model: Model,
  direct: Omit<DirectOptions, "gap" | "start" | "onProgress">,
  options: DecomposeOptions,
): Promise<DecomposedResult> {
  const { backend: choice = "highs", log, ...settings } = direct;
  const problem = compile(model);
  requireLinear(model, problem);
  // Nothing is read from the model after the first await, when the caller may have edited it.
  const partition = partitionModel(model, problem);
  const trace = new Trace(layoutOf(model, problem), log);
  const backend = await loadBackend(choice);
  const solver = new Solver(withSecondOpinion(backend, trace.log), settings);
  // A dense solver may have room for the master and the blocks, but not for the whole.
  const fits = problem.cost.length * problem.rowLower.length <= (backend.capabilities.maxCells ?? Infinity);
  const whole = new Solver(fits ? backend : await loadBackend("highs"), fits ? settings : {}, solver.clock);
  const task = { model, partition, solver, whole, trace };
  const isImplicit = Boolean(options.implicitBlocks?.length);

  trace.begin(backend.name, "decomposition");
  // The sizes of implicit columns are not known in advance.
  const first = await runLoop(task, workingForm(problem, !isImplicit), options, { rounds: 0, columns: 0 });
  let { result } = first;
  // An implicit block is not in the model, and a direct solve would hide a pricer that misses the optimum.
  if (result.status === "failure" && !isImplicit && (!options.pricers || first.loopStatus === "infeasible")) {
    trace.stage = "direct solve";
    const answer = await solveContinuous(whole, problem, trace);
    if (answer.status !== "failure") result = withoutLoop(model, problem, answer, result);
  } else if (result.status === "failure") {
    trace.begin(backend.name, "decomposition, as given and without stabilization");
    const plain = { ...options, stabilization: "none" } as const;
    const { result: second } = await runLoop(task, workingForm(problem, false), plain, result);
    result = second.status === "failure" ? { ...result, rounds: second.rounds, columns: second.columns } : second;
  }
  return { ...result, backend: backend.name, ...tracedFields(model, problem, result.status, trace) };
}

interface Task {
  readonly model: Model;
  readonly partition: Partition;
  /** For the master and the blocks. */
  readonly solver: Solver;
  /** For an LP of the whole model, where a proof needs one. */
  readonly whole: Solver;
  readonly trace: Trace;
}

type Counts = Pick<DecomposedResult, "rounds" | "columns">;

/** One run of both phases, with rounds and columns counted on from `earlier`. It ends the attempt that is under way. */
async function runLoop(
  { model, partition, solver, whole, trace }: Task,
  working: WorkingForm,
  options: DecomposeOptions,
  earlier: Counts,
): Promise<{ result: DecomposedResult; loopStatus: Run["status"] }> {
  const { stabilization = "smoothing", gap = DEFAULT_GAP, maxRounds = Infinity, onProgress } = options;
  const { backend, settings, clock } = solver;
  const tally = ({ round, columns, lower }: Round): Counts & Pick<DecomposedResult, "bound"> => ({
    rounds: earlier.rounds + round,
    columns: earlier.columns + columns,
    bound: working.objective(lower),
  });
  const form = transform(model, working, partition, options, solver);
  refuseUnsupported(backend, form.master, settings);

  async function judge(run: Run): Promise<DecomposedResult> {
    const { status, best, center } = run;
    const report = { ...tally(run), weights: new Map() };
    if (status === "infeasible" || status === "unbounded") {
      const confirm = status === "infeasible" ? confirmInfeasible : confirmUnbounded;
      if (await confirm({ working, form, run }, whole)) {
        trace.accept(`${status}, by a proof on the whole model`);
        return { ...report, status };
      }
    }
    const certificate = status !== "limit" && best && center ? await form.certify(best, center) : undefined;
    const optimum = certificate
      ? recoverOptimum(model, working, certificate, trace)
      : "it reached no optimum, nor a proof that there is none";
    if (typeof optimum !== "string") {
      trace.accept("optimal, by its point and duals on the whole model");
      return { ...report, ...optimum };
    }
    if (status === "limit" || clock.expired || (status === "converged" && gap > DEFAULT_GAP)) {
      trace.reject(UNPROVEN.limit);
      if (status === "infeasible") return withoutLoop(model, working.original, { status: "limit" }, report);
      return { ...report, ...recoverLimit(model, working, best && form.expand(best)) };
    }
    trace.reject(optimum);
    const message = `Decomposition on the ${backend.name} backend found no answer that passes verification: ${optimum}.`;
    return withoutLoop(model, working.original, { status: "failure", message }, report);
  }

  try {
    const run = await runTwoPhases(form, {
      backend,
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
function withoutLoop(model: Model, problem: Problem, answer: Answer, { rounds, columns }: Counts): DecomposedResult {
  const result = buildResult(model, problem, answer);
  const proven = senseSign(problem.sense) * (result.status === "infeasible" ? Infinity : -Infinity);
  const bound = result.status === "optimal" ? result.objective : proven;
  return { ...result, rounds, columns, weights: new Map(), bound };
}

function requireLinear({ store }: Model, { hessian, integer }: Problem): void {
  if (hessian) throw new UnsupportedError("Decomposition needs a linear objective; solve this model directly.");
  if (!integer) return;
  throw new UnsupportedError(
    `Decomposition needs continuous variables, but ${store.columnName(integer.indexOf(1))} is an integer; ` +
      "relax the model, or solve it directly.",
  );
}
