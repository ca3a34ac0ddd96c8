import { Floats, Ints } from "../memory";

/** Compressed sparse columns. */
export class Matrix {
  constructor(
    public starts: Ints,
    public rows: Ints,
    public values: Floats,
  ) {}
}

/** min costᵀx + ½ xᵀQx subject to A x = rhs, where bound k says that side_k · x[column_k] is bounded below. */
export class Form {
  constructor(
    public matrix: Matrix,
    /** Q, with no columns at all if the objective is linear. */
    public hessian: Matrix,
    public cost: Floats,
    public rhs: Floats,
    public column: Ints,
    public side: Floats,
  ) {}

  get isQuadratic(): bool {
    return this.hessian.starts.length > 1;
  }

  /** primal −= A x and dual += Q x − Aᵀ y, in one pass over A. Returns xᵀQx. */
  subtractKkt(x: Floats, y: Floats, primal: Floats, dual: Floats): f64 {
    const starts = this.matrix.starts;
    const rows = this.matrix.rows;
    const values = this.matrix.values;
    for (let j = 0, p = 0, count = x.length; j < count; j++) {
      const amount = x[j];
      let total: f64 = 0;
      for (const end = starts[j + 1]; p < end; p++) {
        const row = rows[p];
        const value = values[p];
        primal[row] -= value * amount;
        total += value * y[row];
      }
      dual[j] -= total;
    }
    return this.addGradient(x, dual);
  }

  private addGradient(x: Floats, dual: Floats): f64 {
    const hessian = this.hessian;
    let quadratic: f64 = 0;
    for (let j = 0, p = 0, count = hessian.starts.length - 1; j < count; j++) {
      let slope: f64 = 0;
      for (const end = hessian.starts[j + 1]; p < end; p++) slope += hessian.values[p] * x[hessian.rows[p]];
      dual[j] += slope;
      quadratic += slope * x[j];
    }
    return quadratic;
  }
}
