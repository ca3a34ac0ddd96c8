import type { Basis, Highs, Model as NativeModel, ModelData, OptionValue } from "highs";
import { InputError } from "../../../errors.js";
import type { Origins } from "../../../model/layout.js";
import type { Outcome } from "../../backend.js";

/*
 * All calls on a model inside HiGHS. They take and give plain data, so that the calling thread and a worker run the
 * same code. The worker's program includes this file: after editing it, run `npm run build:highs`.
 */

export type NativeOptions = Readonly<Record<string, OptionValue>>;

/** One run of HiGHS. */
export interface NativeRequest {
  /** "iis" seeks an irreducible infeasible subsystem. */
  readonly task: "continuous" | "search" | "iis";
  /** The problem for a new model. Without it, the run continues on the problem that the model holds. */
  readonly data?: ModelData;
  readonly options: NativeOptions;
  /** The caller's own options, which are set after `options`. */
  readonly native?: NativeOptions;
  /** Limits on this run alone, which are set last. */
  readonly limits?: NativeOptions;
  readonly basis?: Basis;
  readonly start?: Float64Array;
  readonly wantsBasis?: boolean;
  readonly wantsProgress?: boolean;
}

export interface NativeAnswer {
  readonly outcome: Outcome;
  /** That of the point at a limit. */
  readonly objective?: number;
  readonly isOutOfIterations?: boolean;
  readonly basis?: Basis;
  /** The rows of an irreducible infeasible subsystem. */
  readonly rows?: Int32Array;
}

/** The `values` come only with a better point. */
export interface SearchState {
  readonly values?: Float64Array;
  readonly objective: number;
  readonly bound: number;
}

/** Returns true to interrupt the search. */
export type SearchListener = (state: SearchState) => boolean;

type EditMethod = "addCols" | "deleteCols" | "changeColsCost" | "changeColsBounds" | "changeRowsBounds" | "clearSolver";

/** A method of the model with its arguments, or a new problem that takes over the basis. */
export type NativeEdit =
  | { [Method in EditMethod]: [Method, ...Parameters<NativeModel[Method]>] }[EditMethod]
  | ["replace", ModelData, Origins];

export function silentModel(highs: Highs): NativeModel {
  const native = highs.createModel();
  native.options.set("output_flag", false);
  return native;
}

export function applyEdit(highs: Highs, native: NativeModel, edit: NativeEdit): void {
  if (edit[0] !== "replace") {
    const [method, ...given] = edit;
    return void (native[method] as (...given: unknown[]) => unknown)(...given);
  }
  const [, data, { rows, columns }] = edit;
  const { basic, nonbasic } = highs.constants.basisStatus;
  const earlier = basisOf(native);
  native.passModel(data);
  if (!earlier) return;
  // HiGHS repairs a basis that is singular, or that has too many or too few members.
  native.raw.setBasis({
    colStatus: columns.map((origin) => (origin < 0 ? nonbasic : earlier.colStatus[origin])),
    rowStatus: rows.map((origin) => (origin < 0 ? basic : earlier.rowStatus[origin])),
  });
}

/** That of the last run, if it left one. */
export function basisOf(native: NativeModel): Basis | undefined {
  return native.raw.getInfoValue("basis_validity").value ? native.getBasis() : undefined;
}

export function perform(
  highs: Highs,
  native: NativeModel,
  request: NativeRequest,
  report: SearchListener,
): NativeAnswer {
  const { task, data, basis, start } = request;
  // HiGHS refuses coefficients of extreme size, which rescaling may cure.
  if (data && native.raw.passModel(data).status === highs.constants.status.error) {
    return { outcome: { status: "undecided" } };
  }
  configure(native, request);
  if (basis) native.raw.setBasis(basis);
  if (start) native.raw.setSolution({ colValue: start });
  if (request.wantsProgress) watchSearch(highs, native, report);
  // The time limit counts all runs of a model together.
  native.zeroAllClocks();
  if (task === "iis") return { outcome: { status: "undecided" }, rows: native.raw.getIis().value?.rowIndex };
  native.raw.run();
  const answer = readAnswer(highs, native, request);
  return request.wantsBasis ? { ...answer, basis: basisOf(native) } : answer;
}

function configure(native: NativeModel, { data, options, native: own = {}, limits }: NativeRequest): void {
  if (!data) {
    native.options.reset();
    native.options.set("output_flag", false);
  }
  native.options.set(options);
  for (const [name, value] of Object.entries(own)) {
    try {
      native.options.set(name, value);
    } catch (error) {
      throw new InputError(`HiGHS does not accept the option ${name} = ${value}.`, { cause: error });
    }
  }
  if (limits) native.options.set(limits);
}

function watchSearch(highs: Highs, native: NativeModel, report: SearchListener): void {
  native.raw.setCallback((event) => {
    const { mip_solution: values, mip_primal_bound: objective, mip_dual_bound: bound } = event.data;
    if (objective === undefined || bound === undefined) return;
    if (report({ values, objective, bound }) && "interrupt" in event) event.interrupt();
  });
  native.raw.startCallback(highs.constants.callbackType.mipImprovingSolution);
  native.raw.startCallback(highs.constants.callbackType.mipInterrupt);
}

function readAnswer(highs: Highs, native: NativeModel, request: NativeRequest): NativeAnswer {
  const { modelStatus: codes, solutionStatus, objectiveSense } = highs.constants;
  const info = (name: string): number | undefined => native.raw.getInfoValue(name).value as number | undefined;
  const status = native.getModelStatus();
  const isSearch = request.task === "search";
  const bound = isSearch ? info("mip_dual_bound") : undefined;
  if (status === codes.empty) {
    return { outcome: { status: "optimal", values: new Float64Array(), duals: new Float64Array(), bound } };
  }
  if (status === codes.optimal) {
    const { colValue: values, rowDual: duals } = native.getSolution();
    return { outcome: { status: "optimal", values, duals, bound } };
  }
  if (status === codes.unbounded) return { outcome: { status: "unbounded" } };
  if (status === codes.infeasible) {
    // Where presolve alone found the contradiction, asking for a Farkas vector would cost a whole solve.
    if (isSearch || !info("simplex_iteration_count")) return { outcome: { status: "infeasible" } };
    const sign = native.getObjectiveSense() === objectiveSense.minimize ? 1 : -1;
    const duals = native.raw.getDualRay().value?.values.map((weight) => sign * weight);
    return { outcome: { status: "infeasible", duals } };
  }
  const { timeLimit, solutionLimit, objectiveBound, objectiveTarget, interrupted } = codes;
  const limits: number[] = [timeLimit, solutionLimit, objectiveBound, objectiveTarget, interrupted];
  // Running out of iterations is a limit only if the caller set that limit.
  const isOutOfIterations = status === codes.iterationLimit;
  const isAsked = isOutOfIterations && Object.keys(request.native ?? {}).some((name) => /iteration_limit$/.test(name));
  if (!limits.includes(status) && !isAsked) return { outcome: { status: "undecided" }, isOutOfIterations };
  if (info("primal_solution_status") !== solutionStatus.feasible) return { outcome: { status: "limit", bound } };
  const values = native.getSolution().colValue;
  return { outcome: { status: "limit", values, bound }, objective: native.getObjectiveValue() };
}
