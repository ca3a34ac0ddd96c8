// Takes some columns, and gives the share of each that the others leave unexplained, from the Cholesky factor of their
// correlations.
import { dot, maxNorm } from "../../numeric/vectors.js";
import type { Feature } from "./design.js";

/** Added to a unit diagonal, so that collinear columns can be factored. */
const RIDGE = 1e-12;
/** A row with a larger entry is scaled down to it. That keeps every linear relation, and no single row dominates. */
const LARGEST_ENTRY = 30;

/** The inner products of some columns, which tell how well any of them predict another. */
export class Gram {
  /** The lower triangle. */
  private readonly products: Float64Array[];

  constructor(features: readonly Feature[], rows: Int32Array) {
    const products = (this.products = features.map((_, k) => new Float64Array(k + 1)));
    const entries = new Float64Array(features.length);
    for (const row of rows) {
      for (let k = 0; k < entries.length; k++) entries[k] = features[k](row);
      const weight = Math.min(1, LARGEST_ENTRY / maxNorm(entries)) ** 2;
      for (let j = 0; j < entries.length; j++) {
        if (entries[j] === 0) continue;
        for (let k = 0; k <= j; k++) products[j][k] += weight * entries[j] * entries[k];
      }
    }
  }

  sumOfSquares(column: number): number {
    return this.products[column][column];
  }

  /**
   * For each of the last `count` columns, the share of its sum of squares that is left by a regression on the others of
   * them and on the first `leading` columns. It is the inverse of the variance inflation factor.
   */
  unexplained(leading: number, count: number): number[] {
    const all = [...this.products.keys()];
    const factor = this.cholesky([...all.slice(0, leading), ...all.slice(all.length - count)]);
    const corner = factor.slice(leading).map((row) => row.subarray(leading));
    return corner.map((_, term) => {
      const solution = new Float64Array(count);
      for (let j = term; j < count; j++) {
        solution[j] = (Number(j === term) - dot(corner[j].subarray(0, j), solution)) / corner[j][j];
      }
      return 1 / dot(solution, solution);
    });
  }

  /** The lower factor of some columns' correlations. */
  private cholesky(columns: readonly number[]): Float64Array[] {
    const lengths = columns.map((column) => Math.sqrt(this.sumOfSquares(column)) || 1);
    const factor: Float64Array[] = [];
    for (const [j, column] of columns.entries()) {
      const row = (factor[j] = new Float64Array(j + 1));
      for (let k = 0; k <= j; k++) {
        const rest = this.products[column][columns[k]] / (lengths[j] * lengths[k]) - dot(row.subarray(0, k), factor[k]);
        row[k] = k < j ? rest / factor[k][k] : Math.sqrt(Math.max(0, rest) + RIDGE);
      }
    }
    return factor;
  }
}
