import { rowOf } from "../../numeric/dense.js";
import { dot, rangeOf, total } from "../../numeric/vectors.js";
import { option } from "../../schema/mentions.js";
import { FittedFunction } from "../function/fitted-function.js";
import { jointPart } from "../function/function-data.js";
import { AFTER_STOP, fitAffine } from "../planes/affine.js";
import { lossOfData } from "../problem/loss.js";
import { columnValues, type Observations, withPredictors } from "../problem/observations.js";
import { describeShape } from "../problem/shape.js";
import { Standardized } from "../problem/standard/standardize.js";
import { jointColumns, TERM_SIGNS, type TermColumn, termColumns } from "../problem/term-shape.js";
import { levelTerms, sumByLevel } from "../problem/term.js";
import type { FitRequest } from "./assemble.js";
import { edgeWarnings, isWorthReviewing, typicalError } from "./review.js";
import type { Fit } from "./summarized-fit.js";
import type { FitStatus, FitSummary } from "./summary.js";

/**
 * The critical value of the cumulative-sum test. A Brownian bridge exceeds it with a probability of 2 exp(−2 · 2²),
 * which is less than one in a thousand.
 */
const UNLIKELY = 2;
/** A term that spans this many times the range of y must be cancelled by another part of the fit. */
const OVERSIZE = 3;
/** With less than this share of the affine fit's error, the residuals are round-off, and are not tested. */
const NOISELESS = 1e-3;

/** Compares a fit that has terms with the affine one of the same directions, and looks for shapes that do not suit. */
export async function reviewTerms(
  { data, options }: FitRequest,
  fit: Fit<FitStatus>,
): Promise<Pick<FitSummary, "affineLoss" | "warnings">> {
  const shape = describeShape(options, data.names.x);
  for (const { index, shape: name } of termColumns(options, data.names.x)) {
    const { direction } = TERM_SIGNS[name];
    if (direction !== 0) (direction > 0 ? shape.lower : shape.upper)[index] = 0;
  }
  const { y, loss } = lossOfData(data, options);
  const straight = new Standardized({ ...data, y }, loss, shape, { keepColumns: true });
  const { residuals } = await fitAffine(straight.sample, fit.status === "limit" ? AFTER_STOP : undefined);
  const affineLoss = straight.meanLoss(residuals);
  const affineError = typicalError(straight, residuals);
  const warnings = [...fit.warnings, ...cancellationWarnings(data, fit)];
  if (fit.status !== "optimal" || !isWorthReviewing(straight, affineError)) return { affineLoss, warnings };

  const error = affineError * Math.abs(straight.yUnit);
  const isNoisy = fit.link ? fit.objective > NOISELESS * affineLoss : (fit.accuracy?.mae ?? 0) > NOISELESS * error;
  if (isNoisy) warnings.push(...misfitWarnings(data, fit));
  const joint = jointColumns(data.names.x, fit.terms);
  if (joint.length > 0) {
    const fitted = fit.fitted.map((value, row) => value - total(fit.termValues(rowOf(data.x, row))));
    const f = Object.assign(new FittedFunction(jointPart(fit)), { fitted });
    warnings.push(...edgeWarnings(f, withPredictors(data, joint), straight, error));
  }
  return { affineLoss, warnings };
}

function misfitWarnings(data: Observations, { terms = [], certificate }: Fit<FitStatus>): string[] {
  const valuesOf = (column: string): Float64Array => columnValues(data, data.names.x.indexOf(column));
  return terms.filter(({ column }) => followsColumn(valuesOf(column), certificate.multipliers)).map(misfitWarning);
}

/**
 * Whether the data contradicts the shape of an exact term. The multipliers t are the loss's derivatives at the
 * residuals. If the shape is right they are noise, and their cumulative sums along the column behave like a random walk.
 */
export function followsColumn(z: Float64Array, multipliers: Float64Array): boolean {
  const limit = UNLIKELY * Math.sqrt(dot(multipliers, multipliers));
  const [term] = levelTerms([{ ...TERM_SIGNS.smooth, z }], 0);
  let sum = 0;
  return sumByLevel(term, multipliers).some((value) => Math.abs((sum += value)) > limit);
}

export function misfitWarning({ column, shape }: Pick<TermColumn, "column" | "shape">): string {
  return (
    `the residuals still follow ${JSON.stringify(column)}, so the data is not ${shape} in it; ` +
    `try another shape in ${option("terms")}`
  );
}

/** Warns of terms that are far larger than the response, whose curves therefore mean little alone. */
function cancellationWarnings(data: Observations, { terms = [], link }: Fit<FitStatus>): string[] {
  // Log odds and log means have no range to compare with.
  if (link) return [];
  const limit = OVERSIZE * rangeOf(data.y.filter((_, row) => data.weights[row] > 0));
  const large = terms.filter(({ heights }) => limit > 0 && rangeOf(heights) > limit);
  return large.map(
    ({ column }) =>
      `the term of ${JSON.stringify(column)} spans far more than ${data.names.y} does, since other parts of the fit ` +
      `cancel it; do not read it alone, or leave out a column that moves with it`,
  );
}
