// Takes an assignment of rows to planes, and gives the weighted least-squares step of all planes. Each cell is a small
// bounded QP, and shared linear terms are solved through their Schur complement.
import { BoxQuadratic } from "../../numeric/box-quadratic.js";
import { dot } from "../../numeric/vectors.js";
import { type MaxAffine, planeCount } from "../problem/max-affine.js";
import type { Sample } from "../problem/sample.js";
import { planeBounds, type Shape } from "../problem/shape.js";
import type { CellPartition } from "./link.js";

/** Keeps round-off from moving the coefficient of a linear term that is collinear with x. */
const DAMPING = 1e-9;

/** The penalty strength × |slopes − center|² / 2 on each plane. `center` is a plane, whose intercept is not read. */
export interface Ridge {
  readonly strength: number;
  readonly center: Float64Array;
  /** A like penalty on each step. It moves no optimum, but keeps a plane of few rows from swinging over other cells. */
  readonly damping?: number;
}

/** Weighted least squares with a ridge: a plane within the slope bounds for each cell, and linear terms that all share. */
export class CellFitter {
  /** On a plane's intercept and slopes. */
  readonly bounds: Pick<Shape, "lower" | "upper">;
  private readonly solver: BoxQuadratic;
  /** A row's (1, x, linear terms, residual). */
  private readonly row: Float64Array;
  /** For each cell, the lower triangle of the weighted sum of row rowᵀ. */
  private sums = new Float64Array();

  constructor(
    private readonly sample: Sample,
    private readonly ridge: Ridge,
  ) {
    this.bounds = planeBounds(sample.shape);
    this.solver = new BoxQuadratic(sample.x.width + 1);
    this.row = new Float64Array(sample.x.width + sample.linear.width + 2);
  }

  /** The best change of the function, if each row stays in its cell. */
  step(partition: CellPartition, weights: Float64Array): MaxAffine {
    const { fitted } = partition;
    const { width } = fitted.planes;
    this.accumulate(partition, weights);
    const coefficients = fitted.coefficients.length > 0 ? this.linearStep(fitted) : fitted.coefficients;
    const values = new Float64Array(fitted.planes.values.length);
    for (let cell = 0; cell < planeCount(fitted); cell++) {
      const change = this.planeStep(fitted, cell, coefficients);
      for (let k = 0; k < width; k++) values[cell * width + k] = change[k];
    }
    return { planes: { width, values }, coefficients };
  }

  private accumulate({ fitted, cells, residuals, linkDerivatives }: CellPartition, weights: Float64Array): void {
    const { row } = this;
    const { width: dimension, values: x } = this.sample.x;
    const { width: terms, values: linear } = this.sample.linear;
    const width = row.length;
    const length = planeCount(fitted) * width * width;
    if (this.sums.length < length) this.sums = new Float64Array(2 * length);
    const sums = this.sums.fill(0, 0, length);
    for (let i = 0; i < cells.length; i++) {
      const derivative = (row[0] = linkDerivatives ? linkDerivatives[i] : 1);
      for (let k = 0; k < dimension; k++) row[1 + k] = derivative * x[i * dimension + k];
      for (let k = 0; k < terms; k++) row[1 + dimension + k] = linear[i * terms + k];
      row[width - 1] = residuals[i];
      for (let j = 0, start = cells[i] * width * width; j < width; j++, start += width) {
        const scaled = weights[i] * row[j];
        for (let k = 0; k <= j; k++) sums[start + k] += scaled * row[k];
      }
    }
  }

  /** Where row `j` of a cell's sums starts. */
  private start(cell: number, j: number): number {
    return (cell * this.row.length + j) * this.row.length;
  }

  /** The best change of one plane, given that of the linear terms. */
  private planeStep({ planes }: MaxAffine, cell: number, linearChange: ArrayLike<number>): Float64Array {
    const { solver, sums, ridge } = this;
    const { hessian, gradient } = solver;
    const size = planes.width;
    for (let j = 0; j < size; j++) {
      const value = planes.values[cell * size + j];
      const strength = j > 0 ? ridge.strength : 0;
      for (let k = 0; k <= j; k++) hessian[j * size + k] = sums[this.start(cell, j) + k];
      hessian[j * size + j] += strength + (ridge.damping ?? 0);
      gradient[j] = sums[this.start(cell, this.row.length - 1) + j] - strength * (value - ridge.center[j]);
      for (let k = 0; k < linearChange.length; k++)
        gradient[j] -= linearChange[k] * sums[this.start(cell, size + k) + j];
      solver.lower[j] = this.bounds.lower[j] - value;
      solver.upper[j] = this.bounds.upper[j] - value;
    }
    return solver.minimize();
  }

  /** Only the linear terms tie the cells together, so their step comes from the Schur complement. */
  private linearStep(fitted: MaxAffine): Float64Array {
    const size = fitted.planes.width;
    const terms = fitted.coefficients.length;
    const complement = new BoxQuadratic(terms);
    for (let cell = 0; cell < planeCount(fitted); cell++) {
      const change = this.planeStep(fitted, cell, []);
      const rows = Array.from({ length: terms + 1 }, (_, j) => this.sums.subarray(this.start(cell, size + j)));
      for (let j = 0; j < terms; j++) {
        const response = this.solver.solveFree(rows[j].slice(0, size));
        complement.gradient[j] += rows[terms][size + j] - dot(change, rows[j]);
        for (let k = 0; k <= j; k++) complement.hessian[j * terms + k] += rows[j][size + k] - dot(response, rows[k]);
        complement.hessian[j * terms + j] += DAMPING * rows[j][size + j];
      }
    }
    return complement.minimize();
  }
}
