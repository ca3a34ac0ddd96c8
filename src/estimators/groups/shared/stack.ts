// Takes data with levels and linear terms, and gives one standardized regression in which each level has its own sites
// and terms. Only the rows of the linear terms link the levels in its dual.
import { type Matrix, rowOf } from "../../../numeric/dense.js";
import { total } from "../../../numeric/vectors.js";
import type { ApproximateOptions } from "../../options.js";
import { positionsByCode, type RowGroups } from "../../problem/levels.js";
import { linkOf } from "../../problem/loss.js";
import type { Observations } from "../../problem/observations.js";
import type { Regression } from "../../problem/regression.js";
import { type ScalingChoices, standardize, type Standardized } from "../../problem/standard/standardize.js";
import { levelTerms, type ShapedTerm } from "../../problem/term.js";
import { jointColumns, termColumns } from "../../problem/term-shape.js";

/** The sites of one level, from `first` up to `end`. */
export interface SiteRange {
  readonly first: number;
  readonly end: number;
}

export interface Stack {
  /** It restores the units. Its own regression has the terms of all levels in one, so use the one below. */
  readonly standardized: Standardized;
  readonly regression: Regression;
  readonly siteRanges: readonly SiteRange[];
}

export function stackLevels(
  data: Observations,
  by: RowGroups,
  options: ApproximateOptions,
  scaling?: ScalingChoices,
): Stack {
  const centred = options.returns === "constant" ? data : centreWithinLevels(data, by, options);
  const standardized = standardize({ ...centred, by }, options, scaling);
  const { regression, rows } = standardized.grouped;
  const { site, linear } = regression;
  const siteRanges: SiteRange[] = [];
  const terms: ShapedTerm[] = [];
  for (let first = 0, end = 0, offset = linear.width; first < rows.length; first = end) {
    while (end < rows.length && by.codes[rows[end]] === by.codes[rows[first]]) end++;
    siteRanges.push({ first: site[first], end: site[end - 1] + 1 });
    const columns = regression.terms.map((term) => ({ ...term, z: term.z.subarray(first, end) }));
    for (const term of levelTerms(columns, offset)) {
      terms.push({ ...term, first });
      offset += term.levels.length;
    }
  }
  return { standardized, regression: { ...regression, terms }, siteRanges };
}

/**
 * Each level's constant absorbs a shift of its rows, so the coefficients and the dual stay as they are. A linear term
 * that is constant within each level becomes zero, and gets the coefficient 0. Terms do not depend on their units.
 */
function centreWithinLevels(
  data: Observations,
  { levels, codes }: RowGroups,
  options: ApproximateOptions,
): Observations {
  const groups = positionsByCode(codes, levels.length).map((rows) => rows.filter((row) => data.weights[row] > 0));
  const ofF = jointColumns(data.names.x, termColumns(options, data.names.x));
  return {
    ...data,
    x: lessMiddleRows(data.x, groups, ofF),
    linear: lessMiddleRows(data.linear, groups, [...data.names.linear.keys()]),
    y: linkOf(options) ? data.y : lessMiddleRows({ width: 1, values: data.y }, groups, [0]).values,
  };
}

/** Subtracting a whole row, rather than each column's median, keeps any linear relation between the columns. */
function lessMiddleRows(matrix: Matrix, groups: readonly Int32Array[], columns: readonly number[]): Matrix {
  const { width, values } = matrix;
  const centred = values.slice();
  for (const rows of columns.length > 0 ? groups : []) {
    const sums = Float64Array.from(rows, (row) => total(rowOf(matrix, row)));
    const middle = rows[sums.indexOf(sums.toSorted()[sums.length >> 1])];
    for (const row of rows) for (const k of columns) centred[row * width + k] -= values[middle * width + k];
  }
  return { width, values: centred };
}
