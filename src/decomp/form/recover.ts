import { approaches } from "../../backends/continuous/approaches.js";
import { NoOptimum } from "../../backends/continuous/no-optimum.js";
import type { Solver } from "../../backends/solver.js";
import type { Trace } from "../../backends/trace.js";
import type { Names } from "../../backends/verify/names.js";
import { checkOptimum, feasiblePoint } from "../../backends/verify/noise.js";
import { senseSign } from "../../model/algebra/objective.js";
import type { Model } from "../../model/model.js";
import type { Problem } from "../../model/problem.js";
import { concat, filled } from "../../numeric/vectors.js";
import type { DantzigWolfeForm, PricedExpansion } from "./dantzig-wolfe.js";
import { type Expansion, resultAt, type WeightedResult, writeOut, type WrittenOut } from "./expansion.js";
import type { Transformed } from "./transform.js";
import type { PhasesResult } from "./two-phases.js";

/** The optimum in the model's terms if it passes the check of a direct solve, and otherwise the reason why not. */
export function recoverOptimum(
  model: Model,
  transformed: Transformed,
  certificate: PricedExpansion,
  trace: Trace,
): WeightedResult | string {
  const { original } = transformed.working;
  const point = restore(transformed, certificate);
  const names = withGeneratedNames(trace.names, original);
  const { fault, values, duals } = checkOptimum(point.problem, point.values, restoreDuals(transformed, certificate), {
    names,
  });
  if (!fault) return resultAt(model, original, { ...point, values }, { status: "optimal", values, duals });
  if (point.problem === original) trace.points.push(values);
  return fault;
}

/** Implicit blocks add their columns, and the rows that limit their totals, after the model's own. */
function withGeneratedNames(names: Names, { matrix }: Problem): Names {
  return {
    row: (i) => (i < matrix.rowCount ? names.row(i) : "(the total of an implicit block)"),
    column: (j) => (j < matrix.columnCount ? names.column(j) : "(a column of an implicit block)"),
  };
}

/** The result of a solve that was cut short, with its point if that is feasible. */
export function recoverLimit(model: Model, transformed: Transformed, best: Expansion | undefined): WeightedResult {
  const point = best && restore(transformed, best);
  const values = point && feasiblePoint(point.problem, point.values);
  if (!point || !values) return { status: "limit", weights: new Map() };
  return resultAt(model, transformed.working.original, { ...point, values }, { status: "limit" });
}

/** The same point in the model's own sense and units. A problem with implicit blocks is never rescaled. */
function restore({ working, families }: Transformed, { values, implicit }: Expansion): WrittenOut {
  return writeOut(working.original, families, { values: working.values(values), implicit });
}

function restoreDuals({ working }: Transformed, { duals, totalDuals }: PricedExpansion): Float64Array {
  const sign = senseSign(working.original.sense);
  return concat(
    working.duals(duals),
    totalDuals.map((dual) => sign * dual),
  );
}

/*
 * The loop's "infeasible" and "unbounded" rest on columns and reduced costs that were rid of noise, in units of its own. So they
 * are held to the proofs of a direct solve, on the model as it was given.
 */

export interface FinishedLoop {
  readonly form: DantzigWolfeForm;
  readonly run: PhasesResult;
}

/** Whether the linking duals of phase 1, with the blocks' answers to them, prove that there is no point. */
export async function confirmInfeasible({ form, run }: FinishedLoop): Promise<boolean> {
  // Without duals, one block has no point. Its own solve has checked that, on rows that differ by powers of two.
  if (!run.center) return true;
  const nothing = { values: filled(form.master.cost.length, 0), columns: [], weights: filled(0, 0) };
  const certificate = await form.certify(nothing, run.center, 0);
  if (!certificate) return false;
  return new NoOptimum(restore(form.transformed, certificate).problem).isProvedBy(
    restoreDuals(form.transformed, certificate),
  );
}

/** Whether the model, with the columns that were generated, has a feasible point and an improving ray. */
export async function confirmUnbounded({ form, run }: FinishedLoop, direct: Solver): Promise<boolean> {
  if (!run.best) return false;
  const { problem, values } = restore(form.transformed, form.expand(run.best));
  const noOptimum = new NoOptimum(problem);
  noOptimum.witness(values);
  for (const approach of approaches(problem)) {
    if (await noOptimum.isInfeasible(direct, approach)) return false;
    if (await noOptimum.isUnbounded(direct, approach)) return true;
  }
  return false;
}
