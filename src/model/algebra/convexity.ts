import type { SparseMatrix } from "../../numeric/sparse.js";
import { maxNorm } from "../../numeric/vectors.js";

/** Added to a unit diagonal, so that round-off does not make a singular matrix look indefinite. */
const CURVATURE_TOLERANCE = 1e-9;

/**
 * A column involved in a direction of negative curvature of sign × hessian, or undefined if there is none.
 * It tries a Cholesky factorization of the matrix scaled to a unit diagonal, in skyline storage. With a `shift`, it
 * asks instead whether the matrix is positive definite once that is added to the diagonal of its non-empty columns.
 */
export function concaveColumn(hessian: SparseMatrix, sign: number, shift = 0): number | undefined {
  const { columnCount, starts, rows, values } = hessian;
  const order = bandOrder(hessian);
  const position = new Int32Array(columnCount);
  const diagonal = new Float64Array(columnCount);
  for (const [k, column] of order.entries()) {
    position[column] = k;
    for (let p = starts[column]; p < starts[column + 1]; p++) if (rows[p] === column) diagonal[k] = sign * values[p];
    diagonal[k] += shift;
    if (diagonal[k] <= 0) return column;
  }
  const firsts: number[] = [];
  const factor: Float64Array[] = [];
  for (const [i, column] of order.entries()) {
    let first = i;
    for (let p = starts[column]; p < starts[column + 1]; p++) first = Math.min(first, position[rows[p]]);
    const row = new Float64Array(i - first + 1);
    for (let p = starts[column]; p < starts[column + 1]; p++) {
      const j = position[rows[p]];
      if (j < i) row[j - first] = (sign * values[p]) / Math.sqrt(diagonal[i]) / Math.sqrt(diagonal[j]);
    }
    row[i - first] = shift > 0 ? 1 : 1 + CURVATURE_TOLERANCE;
    firsts.push(first);
    factor.push(row);
    for (let j = first; j <= i; j++) {
      const [other, start] = [factor[j], firsts[j]];
      let rest = row[j - first];
      for (let k = Math.max(first, start); k < j; k++) rest -= row[k - first] * other[k - start];
      row[j - first] = j < i ? rest / other[j - start] : Math.sqrt(rest);
    }
    if (!(row[i - first] > 0)) return column;
  }
  return undefined;
}

/** For a matrix that has a concave column: the size of the most negative eigenvalue of sign × hessian, at most 5% over. */
export function concaveCurvature(hessian: SparseMatrix, sign: number): number {
  const largest = maxNorm(hessian.values);
  // No eigenvalue is beyond the size of the matrix times its largest entry. The bisection is on a logarithmic scale.
  let [low, high] = [Number.EPSILON, 2 * hessian.columnCount];
  while (high > 1.05 * low) {
    const middle = Math.sqrt(low * high);
    if (concaveColumn(hessian, sign, middle * largest) === undefined) high = middle;
    else low = middle;
  }
  return high * largest;
}

/** The non-empty columns in reversed breadth-first order, which keeps entries near the diagonal. */
function bandOrder({ columnCount, starts, rows }: SparseMatrix): number[] {
  const seen = new Uint8Array(columnCount);
  const order: number[] = [];
  const visit = (column: number): void => {
    if (!seen[column]) order.push(column);
    seen[column] = 1;
  };
  for (let root = 0, next = 0; root < columnCount; root++) {
    if (starts[root] < starts[root + 1]) visit(root);
    for (; next < order.length; next++) rows.subarray(starts[order[next]], starts[order[next] + 1]).forEach(visit);
  }
  return order.reverse();
}
