// Takes some columns, and rotates them until they are orthogonal. It is Jacobi's eigenvalue method on their Gram
// matrix.
import { addMultiple, dot } from "../../../numeric/vectors.js";

/** Columns at an angle with a smaller cosine count as orthogonal. */
const ORTHOGONAL = 1e-10;
const MAX_SWEEPS = 30;
const MAX_GRAM_PASSES = 8;

/**
 * Rotates columns, in place, until they are orthogonal, and rotates their `companions` alike. Those whose squared length
 * is `negligible` are left out. The Jacobi rotations are found on the Gram matrix, which is small. It loses short
 * columns in the round-off of long ones, so each pass computes it again from the rotated columns.
 */
export function orthogonalize(
  columns: readonly Float64Array[],
  companions: readonly Float64Array[],
  negligible: number,
): void {
  for (let pass = 0; pass < MAX_GRAM_PASSES; pass++) {
    const gram = columns.map(() => new Float64Array(columns.length));
    for (let a = 0; a < columns.length; a++) {
      for (let b = 0; b <= a; b++) gram[a][b] = gram[b][a] = dot(columns[a], columns[b]);
    }
    const rotation = diagonalize(gram, negligible);
    if (!rotation) return;
    for (const vectors of [columns, companions]) combine(vectors, rotation);
  }
}

/** Returns each new axis in terms of the old ones, or undefined if the symmetric matrix is diagonal as it is. */
function diagonalize(matrix: readonly Float64Array[], negligible: number): Float64Array[] | undefined {
  const rotation = matrix.map((row, a) => row.map((_, b) => Number(a === b)));
  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    let isDiagonal = true;
    for (let a = 0; a < matrix.length; a++) {
      for (let b = 0; b < a; b++) {
        const [aa, ab, bb] = [matrix[a][a], matrix[a][b], matrix[b][b]];
        if (Math.min(aa, bb) <= negligible || Math.abs(ab) <= ORTHOGONAL * Math.sqrt(aa * bb)) continue;
        const angle = Math.atan((2 * ab) / (aa - bb)) / 2;
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        for (const rows of [matrix, rotation]) rotate(rows[a], rows[b], cos, sin);
        for (const row of matrix) [row[a], row[b]] = [cos * row[a] + sin * row[b], cos * row[b] - sin * row[a]];
        isDiagonal = false;
      }
    }
    if (isDiagonal) return sweep > 0 ? rotation : undefined;
  }
  return rotation;
}

function rotate(first: Float64Array, second: Float64Array, cos: number, sin: number): void {
  for (let i = 0; i < first.length; i++) {
    const along = cos * first[i] + sin * second[i];
    second[i] = cos * second[i] - sin * first[i];
    first[i] = along;
  }
}

/** Replaces vector a by Σ_b rotation[a][b] · vector b. */
function combine(vectors: readonly Float64Array[], rotation: readonly Float64Array[]): void {
  const before = vectors.map((vector) => vector.slice());
  vectors.forEach((vector, a) => {
    vector.fill(0);
    before.forEach((source, b) => addMultiple(vector, rotation[a][b], source));
  });
}
