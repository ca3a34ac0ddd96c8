import type { Problem } from "../../model/problem.js";
import { transpose } from "../../numeric/sparse.js";

/** Constraints whose bounds are all 0 or infinite. */
export type Cone = Pick<Problem, "lower" | "upper" | "rowLower" | "rowUpper" | "matrix">;

/**
 * The guess, with every free entry that the cone's equations determine one by one computed from the others. Along a
 * chain that restores the tail, which dies away far below a solver's tolerances and must still hold to its last digits.
 */
export function withSubstitution(cone: Cone, guess: Float64Array): Float64Array {
  const { starts, rows: columns, values } = transpose(cone.matrix);
  const point = guess.slice();
  for (const { row, column } of triangularPivots(cone, guess).reverse()) {
    let [others, pivot] = [0, 0];
    for (let p = starts[row]; p < starts[row + 1]; p++) {
      if (columns[p] === column) pivot = values[p];
      else others += values[p] * point[columns[p]];
    }
    point[column] = -others / pivot;
  }
  return point;
}

/** Takes away one free column after another that is left in only one equation, and that equation with it. */
function triangularPivots(cone: Cone, guess: Float64Array): { row: number; column: number }[] {
  const { lower, upper, rowLower, rowUpper, matrix } = cone;
  const byRow = transpose(matrix);
  const isLeft = Array.from(rowLower, (bound, i) => bound === rowUpper[i]);
  const equationsOf = (j: number): Int32Array =>
    matrix.rows.subarray(matrix.starts[j], matrix.starts[j + 1]).filter((i) => isLeft[i]);
  const counts = Array.from(guess, (_, j) =>
    upper[j] === Infinity && lower[j] === -Infinity ? equationsOf(j).length : 0,
  );
  // The smallest entries are the least accurate, so a chain is followed from that end.
  const ready = [...counts.keys()]
    .filter((j) => counts[j] === 1)
    .sort((a, b) => Math.abs(guess[b]) - Math.abs(guess[a]));
  const pivots: { row: number; column: number }[] = [];
  for (let column = ready.pop(); column !== undefined; column = ready.pop()) {
    if (counts[column] !== 1) continue;
    const [row] = equationsOf(column);
    isLeft[row] = false;
    pivots.push({ row, column });
    for (const j of byRow.rows.subarray(byRow.starts[row], byRow.starts[row + 1])) if (--counts[j] === 1) ready.push(j);
  }
  return pivots;
}
