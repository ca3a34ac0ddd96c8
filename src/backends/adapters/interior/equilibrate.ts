import type { Columns } from "../../../model/problem.js";
import { NOISE, powerOfTwo, typicalSize } from "../../../numeric/sizes.js";
import { scaleMatrix, type SparseMatrix } from "../../../numeric/sparse.js";
import { filled } from "../../../numeric/vectors.js";
import { separateOptima } from "../../bridges/propagated-units.js";

const MAX_PASSES = 8;
/** Rows and columns whose largest entry is within this factor of 1 are left as they are. */
const BALANCED = 4;
/** Medians are taken over about this many entries. */
const SAMPLE_SIZE = 256;
/** Bounds of variables are often mere caps, so they raise the unit at most this far above what else suggests. */
const CAP_RATIO = 16;
/** A curved column without a box follows its cost however large, so the units stay within this factor of it. */
const FREE_RANGE = 1e3;

/** x = columns · scaled x, scaled row = rows · row, and objective = `objective` · scaled objective. */
export interface Scaling {
  readonly columns: Float64Array;
  readonly rows: Float64Array;
  readonly objective: number;
}

interface Scalable extends Columns {
  readonly hessian: SparseMatrix | undefined;
  readonly rhs: Float64Array;
}

/**
 * Scales a form in place: Ruiz's equilibration of the matrix, then typical bounds and costs to about 1. Typical means
 * the median, since one huge cost or bound must not shrink the rest into round-off. `sign` multiplies the objective.
 */
export function equilibrate(
  { matrix, hessian, cost, rhs, lower, upper }: Scalable,
  firstSlack: number,
  sign: number,
): Scaling {
  const columns = filled(matrix.columnCount, 1);
  const rows = filled(matrix.rowCount, 1);
  for (let pass = 0; pass < MAX_PASSES && balance(matrix, rows, columns); pass++);

  const boundSizes = (from: number, to: number): number[] =>
    [lower, upper].flatMap((bounds) => sample(to - from, (k) => bounds[from + k] / columns[from + k]));
  const sides = [...sample(rhs.length, (i) => rhs[i] * rows[i]), ...boundSizes(firstSlack, columns.length)];
  const optima = hessian ? separateOptima({ cost, hessian }) : [];
  const suggested = [...sides, ...sample(optima.length, (j) => optima[j] / columns[j])].filter((size) => size > NOISE);
  const typicalBound = typicalSize([...sides, ...boundSizes(0, firstSlack)]) ?? 1;
  let [leastValue, leastCost] = [0, 0];
  for (let j = 0; j < optima.length; j++) {
    if (upper[j] - lower[j] < Infinity || !Number.isFinite(optima[j]) || optima[j] === 0) continue;
    leastValue = Math.max(leastValue, Math.abs(optima[j] / columns[j]) / FREE_RANGE);
    leastCost = Math.max(leastCost, Math.abs(cost[j] * columns[j]) / FREE_RANGE);
  }
  const typicalValue = Math.max(leastValue, typicalSize(suggested) ?? Infinity);
  const primalUnit = powerOfTwo(Math.min(typicalBound, CAP_RATIO * typicalValue));
  const typicalCost = Math.max(leastCost, typicalSize(sample(cost.length, (j) => cost[j] * columns[j])) ?? 0);
  for (let i = 0; i < rows.length; i++) rhs[i] *= rows[i] /= primalUnit;
  for (let j = 0; j < columns.length; j++) {
    columns[j] *= primalUnit;
    lower[j] /= columns[j];
    upper[j] /= columns[j];
    cost[j] *= columns[j];
  }
  if (hessian) scaleMatrix(hessian, columns, columns, hessian.values);

  const curvatures = hessian?.values ?? new Float64Array();
  const costUnit = typicalCost
    ? typicalCost * primalUnit
    : typicalSize(sample(curvatures.length, (p) => curvatures[p]));
  const objective = sign * powerOfTwo(costUnit ?? 1);
  for (let j = 0; j < cost.length; j++) cost[j] /= objective;
  for (let p = 0; p < curvatures.length; p++) curvatures[p] /= objective;
  return { columns, rows, objective };
}

/** Divides each row and column by the square root of its largest entry. Returns false if there was no need. */
function balance(matrix: SparseMatrix, rowScale: Float64Array, columnScale: Float64Array): boolean {
  const { starts, rows, values } = matrix;
  const rowFactor = new Float64Array(matrix.rowCount);
  const columnFactor = new Float64Array(matrix.columnCount);
  for (let j = 0; j < matrix.columnCount; j++) {
    for (let p = starts[j]; p < starts[j + 1]; p++) {
      const size = Math.abs(values[p]);
      if (size > rowFactor[rows[p]]) rowFactor[rows[p]] = size;
      if (size > columnFactor[j]) columnFactor[j] = size;
    }
  }
  if (toFactors(rowFactor, rowScale) + toFactors(columnFactor, columnScale) === 0) return false;
  scaleMatrix(matrix, rowFactor, columnFactor, values);
  return true;
}

/** Turns largest entries into factors, in place, and multiplies them into `scale`. Returns how many are not 1. */
function toFactors(largest: Float64Array, scale: Float64Array): number {
  let changed = 0;
  for (let k = 0; k < largest.length; k++) {
    const unbalanced = largest[k] > BALANCED || (largest[k] > 0 && largest[k] < 1 / BALANCED);
    largest[k] = unbalanced ? powerOfTwo(1 / Math.sqrt(largest[k])) : 1;
    scale[k] *= largest[k];
    if (unbalanced) changed++;
  }
  return changed;
}

/** The sizes of evenly spaced entries among those that are finite and not zero. */
function sample(count: number, entry: (index: number) => number): number[] {
  const sizes: number[] = [];
  const stride = Math.ceil(count / SAMPLE_SIZE);
  for (let index = 0; index < count; index++) {
    const size = Math.abs(entry(index));
    if (size === 0 || size === Infinity) continue;
    sizes.push(size);
    index += stride - 1;
  }
  return sizes;
}
