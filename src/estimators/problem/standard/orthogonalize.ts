import { dot } from "../../../numeric/vectors.js";

/** Columns at an angle with a smaller cosine count as orthogonal. */
const ORTHOGONAL = 1e-10;
const MAX_SWEEPS = 30;
const MAX_PASSES = 8;

/**
 * Turns columns, in place, until they are at right angles, and turns their `companions` alike. Those whose squared
 * length is `negligible` are left out. Jacobi's rotations are found on the columns' inner products, which are few.
 * Those hide short columns in the round-off of long ones, so each pass takes them afresh.
 */
export function orthogonalize(
  columns: readonly Float64Array[],
  companions: readonly Float64Array[],
  negligible: number,
): void {
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const products = columns.map(() => new Float64Array(columns.length));
    for (let a = 0; a < columns.length; a++) {
      for (let b = 0; b <= a; b++) products[a][b] = products[b][a] = dot(columns[a], columns[b]);
    }
    const turn = diagonalize(products, negligible);
    if (!turn) return;
    for (const vectors of [columns, companions]) combine(vectors, turn);
  }
}

/** Returns each new axis in terms of the old ones, or undefined if the symmetric matrix is diagonal as it is. */
function diagonalize(matrix: readonly Float64Array[], negligible: number): Float64Array[] | undefined {
  const turn = matrix.map((row, a) => row.map((_, b) => Number(a === b)));
  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    let isDiagonal = true;
    for (let a = 0; a < matrix.length; a++) {
      for (let b = 0; b < a; b++) {
        const [aa, ab, bb] = [matrix[a][a], matrix[a][b], matrix[b][b]];
        if (Math.min(aa, bb) <= negligible || Math.abs(ab) <= ORTHOGONAL * Math.sqrt(aa * bb)) continue;
        const angle = Math.atan((2 * ab) / (aa - bb)) / 2;
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        for (const rows of [matrix, turn]) rotate(rows[a], rows[b], cos, sin);
        for (const row of matrix) [row[a], row[b]] = [cos * row[a] + sin * row[b], cos * row[b] - sin * row[a]];
        isDiagonal = false;
      }
    }
    if (isDiagonal) return sweep > 0 ? turn : undefined;
  }
  return turn;
}

function rotate(first: Float64Array, second: Float64Array, cos: number, sin: number): void {
  for (let i = 0; i < first.length; i++) {
    const along = cos * first[i] + sin * second[i];
    second[i] = cos * second[i] - sin * first[i];
    first[i] = along;
  }
}

/** Replaces vector a by Σ_b turn[a][b] · vector b. */
function combine(vectors: readonly Float64Array[], turn: readonly Float64Array[]): void {
  const before = vectors.map((vector) => vector.slice());
  vectors.forEach((vector, a) => {
    vector.fill(0);
    before.forEach((source, b) => addMultiple(vector, turn[a][b], source));
  });
}

function addMultiple(target: Float64Array, factor: number, source: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
}
