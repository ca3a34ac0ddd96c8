import type { SparseMatrix } from "../../model/sparse.js";
import { dot, maxNorm } from "../../model/vectors.js";
import type { Iterate } from "./iterate.js";
import type { StandardForm } from "./standard-form.js";

/** How far an iterate is from the optimality conditions. */
export class Residuals {
  /** rhs − A x */
  readonly primal: Float64Array;
  /** cost + Q x − Aᵀ y − Σ side · z */
  readonly dual: Float64Array;
  primalError = Infinity;
  /** Relative to each column's cost, so that one huge cost does not excuse the other columns. */
  dualError = Infinity;
  complementarity = Infinity;
  /** The primal objective less the dual one, with the residuals' share counted in size. */
  gap = Infinity;
  objective = 0;

  constructor(private readonly form: StandardForm) {
    this.primal = new Float64Array(form.matrix.rowCount);
    this.dual = new Float64Array(form.matrix.columnCount);
  }

  update({ x, y, slack, z }: Iterate): void {
    const { cost, rhs, bounds } = this.form;
    const { primal, dual } = this;
    primal.set(rhs);
    dual.set(cost);
    const quadratic = subtractKkt(this.form, x, y, primal, dual);
    this.objective = dot(cost, x) + quadratic / 2;
    const { column, side } = bounds;
    for (let k = 0; k < z.length; k++) dual[column[k]] -= side[k] * z[k];
    let dualError = 0;
    for (let j = 0; j < dual.length; j++) {
      const allowance = 1 + Math.abs(cost[j]);
      if (Math.abs(dual[j]) > dualError * allowance) dualError = Math.abs(dual[j]) / allowance;
    }
    this.dualError = dualError;
    this.primalError = maxNorm(primal);
    this.complementarity = dot(slack, z);
    this.gap = this.complementarity + Math.abs(dot(primal, y)) + Math.abs(dot(dual, x));
  }

  /** Shrinks both vectors, so that a full step against them leaves an error of `floor` and not of zero. */
  spare(floor: number): void {
    shrink(this.primal, this.primalError, floor);
    shrink(this.dual, this.dualError, floor);
  }
}

function shrink(vector: Float64Array, error: number, floor: number): void {
  const factor = error > floor ? 1 - floor / error : 0;
  for (let k = 0; k < vector.length; k++) vector[k] *= factor;
}

/** primal −= A x and dual += Q x − Aᵀ y, in one pass over A. Returns xᵀQx. */
export function subtractKkt(
  { matrix, hessian }: StandardForm,
  x: Float64Array,
  y: Float64Array,
  primal: Float64Array,
  dual: Float64Array,
): number {
  const { starts, rows, values } = matrix;
  for (let j = 0, p = 0; j < x.length; j++) {
    const amount = x[j];
    let total = 0;
    for (const end = starts[j + 1]; p < end; p++) {
      primal[rows[p]] -= values[p] * amount;
      total += values[p] * y[rows[p]];
    }
    dual[j] -= total;
  }
  return hessian ? addGradient(hessian, x, dual) : 0;
}

function addGradient({ starts, rows, values }: SparseMatrix, x: Float64Array, dual: Float64Array): number {
  let quadratic = 0;
  for (let j = 0, p = 0; j < x.length; j++) {
    let slope = 0;
    for (const end = starts[j + 1]; p < end; p++) slope += values[p] * x[rows[p]];
    dual[j] += slope;
    quadratic += slope * x[j];
  }
  return quadratic;
}
