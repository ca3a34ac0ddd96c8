// Takes products, and gives their sums as accurately as if they were worked in twice the precision. It is the
// compensated dot product of Ogita, Rump and Oishi.
import type { SparseMatrix } from "./sparse.js";

/** Splits a double into two halves whose products are exact (Dekker). */
const SPLITTER = 2 ** 27 + 1;

/** A vector of compensated sums. */
export class Sums {
  /** For each sum, the total size of its terms. */
  readonly sizes: Float64Array;
  private readonly rounded: Float64Array;
  private readonly errors: Float64Array;

  constructor(count: number) {
    this.sizes = new Float64Array(count);
    this.rounded = new Float64Array(count);
    this.errors = new Float64Array(count);
  }

  /** Adds a × b to one sum. */
  add(index: number, a: number, b = 1): void {
    const product = a * b;
    if (product === 0) return;
    const before = this.rounded[index];
    const after = before + product;
    const added = after - before;
    const error = before - (after - added) + (product - added) + productError(a, b, product);
    this.rounded[index] = after;
    this.sizes[index] += Math.abs(product);
    // Near overflow the error term itself overflows, and the plain sum is kept.
    if (Number.isFinite(error)) this.errors[index] += error;
  }

  /** Adds A x. */
  addProduct({ columnCount, starts, rows, values }: SparseMatrix, x: ArrayLike<number>): this {
    for (let j = 0; j < columnCount; j++) {
      if (x[j] !== 0) for (let p = starts[j]; p < starts[j + 1]; p++) this.add(rows[p], values[p], x[j]);
    }
    return this;
  }

  /** Adds sign × Aᵀ y. */
  addTransposedProduct({ columnCount, starts, rows, values }: SparseMatrix, y: ArrayLike<number>, sign = 1): this {
    for (let j = 0; j < columnCount; j++) {
      for (let p = starts[j]; p < starts[j + 1]; p++) this.add(j, sign * values[p], y[rows[p]]);
    }
    return this;
  }

  /** One sum less a number, with the digits that rounding the sum first would lose. */
  minus(index: number, subtrahend: number): number {
    return this.rounded[index] - subtrahend + this.errors[index];
  }

  at(index: number): number {
    return this.minus(index, 0);
  }

  toArray(): Float64Array {
    return this.rounded.map((_, index) => this.at(index));
  }
}

/** A x */
export function accurateProduct(matrix: SparseMatrix, x: ArrayLike<number>): Sums {
  return new Sums(matrix.rowCount).addProduct(matrix, x);
}

function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aLow * bLow - (product - aHigh * bHigh - aLow * bHigh - aHigh * bLow);
}
