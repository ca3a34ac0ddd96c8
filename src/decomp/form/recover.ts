import { buildResult, type Result } from "../../backends/result.js";
import type { Trace } from "../../backends/trace.js";
import type { Names } from "../../backends/verify/names.js";
import { checkOptimum, feasiblePoint } from "../../backends/verify/noise.js";
import { senseSign } from "../../model/algebra/objective.js";
import type { Model } from "../../model/model.js";
import type { Problem } from "../../model/problem.js";
import { multiply } from "../../numeric/sparse.js";
import { dot } from "../../numeric/vectors.js";
import type { ImplicitColumn } from "../options.js";
import type { Expansion } from "./dantzig-wolfe.js";
import type { WorkingForm } from "./working-form.js";

/** The result of a direct solve, and what a decomposition adds to it. */
export type DecomposedResult = Result & {
  /** The columns of implicit blocks that the solution uses, as their pricers returned them, with their weights. */
  readonly weights: ReadonlyMap<ImplicitColumn, number>;
  /** How often the master was solved, in both phases. */
  readonly rounds: number;
  /** How many columns were generated. */
  readonly columns: number;
  /** The best Lagrangian bound: no feasible point has a better objective. It may be infinite. */
  readonly bound: number;
};

type Recovered = Result & Pick<DecomposedResult, "weights">;

/** The optimum in the model's terms if it passes the check of a direct solve, and otherwise the reason why not. */
export function recoverOptimum(
  model: Model,
  working: WorkingForm,
  certificate: Expansion & { readonly duals: Float64Array },
  trace: Trace,
): Recovered | string {
  const point = restore(working, certificate);
  const names = withGeneratedNames(trace.names, working.original);
  const checked = checkOptimum(point.problem, point.values, working.duals(certificate.duals), { names });
  if (checked.fault) {
    if (point.problem === working.original) trace.points.push(checked.values);
    return checked.fault;
  }
  const { problem, values, weights } = foldImplicitColumns(working.original, { ...point, values: checked.values });
  return { ...buildResult(model, problem, { status: "optimal", values, duals: checked.duals }), weights };
}

/** Implicit blocks add their columns, and the rows that limit their totals, after the model's own. */
function withGeneratedNames(names: Names, { matrix }: Problem): Names {
  return {
    row: (i) => (i < matrix.rowCount ? names.row(i) : "(the total of an implicit block)"),
    column: (j) => (j < matrix.columnCount ? names.column(j) : "(a column of an implicit block)"),
  };
}

/** The result of a solve that was cut short, with its point if that is feasible. */
export function recoverLimit(model: Model, working: WorkingForm, best: Expansion | undefined): Recovered {
  const point = best && restore(working, best);
  const feasible = point && feasiblePoint(point.problem, point.values);
  if (!point || !feasible) return { status: "limit", weights: new Map() };
  const { problem, values, weights } = foldImplicitColumns(working.original, { ...point, values: feasible });
  return { ...buildResult(model, problem, { status: "limit", values }), weights };
}

/** The same point in the model's own sense and units. A problem with implicit blocks is never rescaled. */
export function restore(working: WorkingForm, { problem, values, implicitColumns }: Expansion): Expansion {
  const { original } = working;
  const { sense, offset } = original;
  const extended = { ...problem, sense, offset, cost: problem.cost.map((cost) => senseSign(sense) * cost) };
  return {
    problem: problem === working.problem ? original : extended,
    values: working.values(values),
    implicitColumns,
  };
}

/** Moves what the implicit columns contribute into the constants, which leaves a point of the model's own variables. */
function foldImplicitColumns(
  original: Problem,
  { problem, values, implicitColumns }: Expansion,
): { problem: Problem; values: Float64Array; weights: Recovered["weights"] } {
  const own = original.cost.length;
  const implicit = values.slice().fill(0, 0, own);
  const activity = multiply(problem.matrix, implicit);
  const weights = new Map<ImplicitColumn, number>();
  implicitColumns.forEach(({ source }, k) => {
    if (source && values[own + k] > 0) weights.set(source, (weights.get(source) ?? 0) + values[own + k]);
  });
  const folded = {
    ...original,
    offset: original.offset + dot(problem.cost, implicit),
    rowLower: original.rowLower.map((bound, row) => bound - activity[row]),
    rowUpper: original.rowUpper.map((bound, row) => bound - activity[row]),
  };
  return { problem: folded, values: values.subarray(0, own), weights };
}
