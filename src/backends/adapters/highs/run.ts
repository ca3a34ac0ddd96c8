import type { Highs, Model as NativeModel, OptionValue } from "highs";
import { InputError } from "../../../errors.js";
import type { Outcome, Settings } from "../../backend.js";

/** HiGHS's own default of 1e-4 would call a MILP solved that other backends still improve. Even 1e-9 of a Unix time is a second. */
const MIP_GAP = 1e-12;
/** The least that HiGHS accepts. */
const TIGHT_TOLERANCE = 1e-10;
/** The active-set method can cycle, and has no limit of its own. */
const QP_ITERATIONS_PER_DIMENSION = 200;

const PRECISE_OPTIONS = {
  primal_feasibility_tolerance: TIGHT_TOLERANCE,
  dual_feasibility_tolerance: TIGHT_TOLERANCE,
  mip_feasibility_tolerance: TIGHT_TOLERANCE,
  presolve: "off",
};

/** What HiGHS has to say after a run. */
export interface Ending {
  readonly status: number;
  readonly pointStatus: unknown;
  readonly values: Float64Array;
  readonly duals: Float64Array;
  readonly bound?: number;
}

/** Solves the continuous model that HiGHS holds, from its last basis if it has one. */
export function run(highs: Highs, native: NativeModel, settings: Settings): Outcome {
  configure(native, settings);
  const outcome = toOutcome(highs, finish(highs, native), settings);
  if (outcome.status !== "infeasible" || !native.raw.getInfoValue("simplex_iteration_count").value) return outcome;
  // Where presolve alone found the contradiction, asking for a Farkas vector would cost a whole solve.
  const sign = native.getObjectiveSense() === highs.constants.objectiveSense.minimize ? 1 : -1;
  return { ...outcome, duals: native.raw.getDualRay().value?.values.map((weight) => sign * weight) };
}

/** Solves the MILP that HiGHS holds. On this thread, only `onProgress` can abort the signal meanwhile. */
export function search(highs: Highs, native: NativeModel, settings: Settings): Outcome {
  const { start, signal, onProgress } = settings;
  configure(native, settings);
  if (start) native.raw.setSolution({ colValue: start });
  if (signal || onProgress) {
    native.raw.setCallback((event) => {
      const { mip_primal_bound: objective, mip_dual_bound: bound } = event.data;
      if (objective !== undefined && bound !== undefined) onProgress?.({ objective, bound });
      if (signal?.aborted && "interrupt" in event) event.interrupt();
    });
    native.raw.startCallback(highs.constants.callbackType.mipImprovingSolution);
    native.raw.startCallback(highs.constants.callbackType.mipInterrupt);
  }
  const ending = finish(highs, native);
  return toOutcome(
    highs,
    { ...ending, bound: native.raw.getInfoValue("mip_dual_bound").value as number | undefined },
    settings,
  );
}

function finish(highs: Highs, native: NativeModel): Ending {
  // The time limit counts all runs of a model together.
  native.zeroAllClocks();
  native.raw.run();
  const status = native.getModelStatus();
  // A run that meets a singular basis sets no status. Nothing has crashed, but asking for its solution would throw.
  const { notSet, empty } = highs.constants.modelStatus;
  const none = { colValue: new Float64Array(), rowDual: new Float64Array() };
  const { colValue: values, rowDual: duals } = status === notSet || status === empty ? none : native.getSolution();
  return { status, pointStatus: native.raw.getInfoValue("primal_solution_status").value, values, duals };
}

export function toOutcome(highs: Highs, ending: Ending, settings: Settings): Outcome {
  const { status, pointStatus, values, duals, bound } = ending;
  const { modelStatus: codes, solutionStatus } = highs.constants;
  if (status === codes.optimal || status === codes.empty) return { status: "optimal", values, duals, bound };
  if (status === codes.infeasible) return { status: "infeasible" };
  if (status === codes.unbounded) return { status: "unbounded" };
  const limits: number[] = [
    codes.timeLimit,
    codes.solutionLimit,
    codes.objectiveBound,
    codes.objectiveTarget,
    codes.interrupted,
  ];
  if (Object.keys(settings.native ?? {}).some((name) => name.endsWith("iteration_limit"))) {
    limits.push(codes.iterationLimit);
  }
  if (!limits.includes(status)) return { status: "undecided" };
  return { status: "limit", values: pointStatus === solutionStatus.feasible ? values : undefined, bound };
}

/** For a problem with this many rows and columns together. The caller's native options are set after these. */
export function optionsFor(settings: Settings, size: number): Record<string, OptionValue> {
  return {
    output_flag: false,
    mip_rel_gap: Math.max(settings.gap ?? 0, MIP_GAP),
    mip_abs_gap: settings.absoluteGap ?? 0,
    qp_iteration_limit: Math.min(QP_ITERATIONS_PER_DIMENSION * (size + 1), 2 ** 31 - 1),
    ...(settings.algorithm && { solver: settings.algorithm }),
    ...(Number.isFinite(settings.timeLimit) && { time_limit: settings.timeLimit }),
    ...(settings.precise && PRECISE_OPTIONS),
  };
}

function configure(native: NativeModel, settings: Settings): void {
  const { numCols, numRows } = native.getDimensions();
  native.options.reset();
  native.options.set(optionsFor(settings, numCols + numRows));
  for (const [name, value] of Object.entries(settings.native ?? {})) {
    try {
      native.options.set(name, value);
    } catch (error) {
      throw new InputError(`HiGHS does not accept the option ${name} = ${value}.`, { cause: error });
    }
  }
}
