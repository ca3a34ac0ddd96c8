import type { Problem } from "../../model/problem.js";
import { accurateProduct } from "../../numeric/compensated.js";
import { noiseLevel } from "../../numeric/sizes.js";
import { forEachEntry, scaleMatrix, type SparseMatrix, transpose } from "../../numeric/sparse.js";
import { clamp, concat, filled } from "../../numeric/vectors.js";

/*
 * Units for the rows and columns, carried from the right-hand sides and bounds through the matrix. They suit a model in
 * mixed units, and one that grows along a chain. In other chains they compound into nonsense, so no check may use them.
 */

/** Keeps a product of a few units within the range of doubles. */
const MOST_BITS = 250;

interface Units {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

/** The sizes of the rows' activities and of the variables. A fixed variable is a part of the right-hand sides. */
export function propagatedUnits(problem: Problem): Units {
  const { lower, upper, rowLower, rowUpper, matrix } = problem;
  const fixed = accurateProduct(
    matrix,
    lower.map((bound, j) => (bound === upper[j] ? bound : 0)),
  );
  const sides = [rowLower, rowUpper].map((bounds) => bounds.map((bound, i) => fixed.minus(i, bound)));
  const limits = [lower, upper, separateOptima(problem)];
  const noise = noiseLevel([...sides, ...limits].reduce(concat));
  return spread(activeEntries(problem), smallestSizes(sides, noise), smallestSizes(limits, noise));
}

/** Where each squared variable would settle by itself. In least squares, nothing else tells the size of the values. */
export function separateOptima({ cost, hessian }: Pick<Problem, "cost" | "hessian">): Float64Array {
  const optima = filled(cost.length, 0);
  if (hessian) forEachEntry(hessian, (i, j, entry) => (optima[j] += i === j ? -cost[j] / entry : 0));
  return optima;
}

/** The matrix with zeros in its free rows and fixed columns. */
function activeEntries({ lower, upper, rowLower, rowUpper, matrix }: Problem): SparseMatrix {
  const binds = rowLower.map((bound, i) => Number(bound > -Infinity || rowUpper[i] < Infinity));
  const moves = lower.map((bound, j) => Number(bound < upper[j]));
  return scaleMatrix(matrix, binds, moves);
}

/** At each index, the least size among the lists that is finite and above the noise; 0 if there is none. */
function smallestSizes(lists: readonly Float64Array[], noise: number): Float64Array {
  return lists[0].map((_, k) => {
    let least = Infinity;
    for (const list of lists) if (Math.abs(list[k]) > noise) least = Math.min(least, Math.abs(list[k]));
    return least < Infinity ? least : 0;
  });
}

/**
 * Carries the known sizes of rows, breadth first, to the columns in them and on to other rows, so that
 * |entry| × column ≈ row. A column's limit caps its size, and gives it one where no row does. 0 means unknown.
 */
function spread(matrix: SparseMatrix, seeds: Float64Array, limits: Float64Array): Units {
  const [rows, columns] = [seeds.slice(), filled(matrix.columnCount, 0)];
  const toColumns = carrier(transpose(matrix), rows, columns, -1);
  const toRows = carrier(matrix, columns, rows, 1);
  const spreadFrom = (start: number[]): void => {
    for (let reached = start; reached.length > 0; reached = toColumns(toRows(reached))) {
      for (const j of reached) columns[j] = Math.min(columns[j] || Infinity, limits[j] || Infinity);
    }
  };
  spreadFrom(toColumns([...rows.keys()].filter((i) => rows[i] > 0)));
  spreadFrom([...columns.keys()].filter((j) => columns[j] === 0 && limits[j] > 0));
  for (let j = 0; j < columns.length; j++) {
    if (columns[j] > 0) continue;
    columns[j] = 1;
    spreadFrom([j]);
  }
  return { rows: rows.map((size) => size || 1), columns };
}

/** One step of the search: each new neighbour gets the geometric mean of source × |entry|^power, and is returned. */
function carrier(links: SparseMatrix, from: Float64Array, to: Float64Array, power: number) {
  const [logs, counts] = [filled(to.length, 0), filled(to.length, 0)];
  return (sources: readonly number[]): number[] => {
    const reached: number[] = [];
    for (const source of sources) {
      const own = Math.log2(from[source]);
      for (let p = links.starts[source]; p < links.starts[source + 1]; p++) {
        const target = links.rows[p];
        if (to[target] > 0 || links.values[p] === 0) continue;
        if (counts[target]++ === 0) reached.push(target);
        logs[target] += own + power * Math.log2(Math.abs(links.values[p]));
      }
    }
    for (const target of reached) to[target] = 2 ** clamp(logs[target] / counts[target], -MOST_BITS, MOST_BITS);
    return reached;
  };
}
