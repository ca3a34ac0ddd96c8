import type { Problem } from "../../../model/problem.js";
import {
  joinColumns,
  MatrixBuilder,
  multiply,
  selectColumns,
  type SparseMatrix,
  unitColumns,
} from "../../../numeric/sparse.js";
import { concat, filled, gather, indicesWhere } from "../../../numeric/vectors.js";
import { objectiveValue } from "../../verify/optimality.js";
import { equilibrate, type Scaling } from "./equilibrate.js";

/** The finite bounds as one list. Bound k says side_k · (x[column_k] − value_k) ≥ 0. */
export interface BoundList {
  readonly column: Int32Array;
  /** +1 for a lower bound and −1 for an upper bound, which follows its column's lower bound in the list. */
  readonly side: Float64Array;
  readonly value: Float64Array;
}

/** A point of a problem in its own units. */
export interface PrimalDual {
  readonly values: Float64Array;
  readonly duals: Float64Array;
}

/**
 * A problem restated, and scaled, as
 *
 *     minimize costᵀx + ½ xᵀ hessian x   subject to   matrix x = rhs  and bounds on x.
 *
 * Fixed columns are substituted, and each inequality row gets a bounded slack column.
 */
export class StandardForm {
  readonly matrix: SparseMatrix;
  readonly hessian: SparseMatrix | undefined;
  readonly cost: Float64Array;
  readonly rhs: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly bounds: BoundList;
  /** The problem's objective is this times the sum of the form's and `offset`. Negative when it maximizes. */
  readonly objectiveUnit: number;
  /** What the form's objective leaves out, in its units. */
  readonly offset: number;
  private readonly variables: Int32Array;
  private readonly inequalities: Int32Array;
  private readonly fixedValues: Float64Array;
  private readonly scaling: Scaling;

  constructor(private readonly problem: Problem) {
    const { lower, upper, rowLower, rowUpper, matrix, hessian } = problem;
    const variables = indicesWhere(lower.length, (j) => lower[j] < upper[j]);
    const inequalities = indicesWhere(rowLower.length, (i) => rowLower[i] < rowUpper[i]);
    this.variables = variables;
    this.inequalities = inequalities;
    this.fixedValues = new Float64Array(lower.length);
    this.rhs = rowLower.map((side, i) => (side < rowUpper[i] ? 0 : side));
    let { cost, offset } = problem;
    if (variables.length < lower.length) {
      this.fixedValues = lower.map((bound, j) => (bound < upper[j] ? 0 : bound));
      multiply(matrix, this.fixedValues).forEach((activity, i) => (this.rhs[i] -= activity));
      offset = objectiveValue(problem, this.fixedValues);
      if (hessian) cost = multiply(hessian, this.fixedValues).map((slope, j) => slope + problem.cost[j]);
    }
    this.cost = concat(gather(cost, variables), filled(inequalities.length, 0));
    this.lower = concat(gather(lower, variables), gather(rowLower, inequalities));
    this.upper = concat(gather(upper, variables), gather(rowUpper, inequalities));
    const own = variables.length < lower.length ? selectColumns(matrix, variables) : matrix;
    this.matrix = joinColumns(own, unitColumns(matrix.rowCount, inequalities, -1));
    this.hessian = hessian && restrict(hessian, variables, this.cost.length);
    this.scaling = equilibrate(this, variables.length, problem.sense === "minimize" ? 1 : -1);
    this.objectiveUnit = this.scaling.objective;
    this.offset = offset / this.objectiveUnit;
    this.bounds = listBounds(this.lower, this.upper);
  }

  /** The problem's point for the form's x and y. */
  restore(x: Float64Array, y: Float64Array): PrimalDual {
    const { columns, rows, objective } = this.scaling;
    const values = this.fixedValues.slice();
    for (let k = 0; k < this.variables.length; k++) values[this.variables[k]] = x[k] * columns[k];
    return { values, duals: y.map((dual, i) => dual * rows[i] * objective) };
  }

  /** A number for each of the problem's columns, from one for each of the form's. A fixed column gets 0. */
  byColumn(numbers: Float64Array): Float64Array {
    const restored = new Float64Array(this.fixedValues.length);
    for (let k = 0; k < this.variables.length; k++) restored[this.variables[k]] = numbers[k];
    return restored;
  }

  /** The inverse of `restore`. */
  embed({ values, duals }: PrimalDual): { x: Float64Array; y: Float64Array } {
    const { columns, rows, objective } = this.scaling;
    const slacks = this.inequalities.length > 0 ? gather(multiply(this.problem.matrix, values), this.inequalities) : [];
    const x = concat(gather(values, this.variables), slacks);
    for (let j = 0; j < x.length; j++) x[j] /= columns[j];
    return { x, y: duals.map((dual, i) => dual / (rows[i] * objective)) };
  }
}

/** The Hessian over the given variables, padded with zeros to `size`. */
function restrict(hessian: SparseMatrix, variables: Int32Array, size: number): SparseMatrix {
  const position = new Int32Array(hessian.rowCount).fill(-1);
  variables.forEach((variable, k) => (position[variable] = k));
  const restricted = new MatrixBuilder(size);
  for (const j of variables) {
    for (let p = hessian.starts[j]; p < hessian.starts[j + 1]; p++) {
      if (position[hessian.rows[p]] >= 0) restricted.add(position[hessian.rows[p]], hessian.values[p]);
    }
    restricted.endColumn();
  }
  for (let k = variables.length; k < size; k++) restricted.endColumn();
  return restricted.build();
}

function listBounds(lower: Float64Array, upper: Float64Array): BoundList {
  const column = new Int32Array(2 * lower.length);
  const side = new Float64Array(column.length);
  const value = new Float64Array(column.length);
  let count = 0;
  for (let j = 0; j < lower.length; j++) {
    for (let sign = 1; sign >= -1; sign -= 2) {
      const bound = sign > 0 ? lower[j] : upper[j];
      if (!Number.isFinite(bound)) continue;
      column[count] = j;
      side[count] = sign;
      value[count++] = bound;
    }
  }
  return { column: column.subarray(0, count), side: side.subarray(0, count), value: value.subarray(0, count) };
}
