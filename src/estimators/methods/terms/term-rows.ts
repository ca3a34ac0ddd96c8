import type { Problem } from "../../../model/problem.js";
import { enlarge, MatrixBuilder } from "../../../numeric/sparse.js";
import { concat, filled } from "../../../numeric/vectors.js";
import type { Regression } from "../../problem/regression.js";
import type { TermData } from "../../problem/term.js";
import type { KnotBasis, KnotPlace, TermSolution } from "./basis.js";

/** A master's first columns are multipliers. `zOf` gives the value of a term's column for one of them. */
export interface Multipliers {
  readonly count: number;
  zOf(term: number, column: number): number;
  /** The terms that cover one of them. By default all do. */
  termsOf?(column: number): readonly number[];
  /** Their places in the first term, if they are known. One that stands for a pool may lie outside its interval. */
  readonly places?: readonly KnotPlace[];
}

export interface MasterPoint {
  readonly values: Float64Array;
  readonly duals: Float64Array;
}

/** The multipliers of a master that has one for each observation, piece by piece. */
export function observedMultipliers(
  { y, loss }: Pick<Regression, "y" | "loss">,
  terms: readonly TermData[],
): Multipliers {
  const covering = Array.from(y, (): number[] => []);
  terms.forEach(({ z, first = 0 }, k) => z.forEach((_, i) => covering[first + i].push(k)));
  return {
    count: loss.pieces.length * y.length,
    zOf: (term, column) => terms[term].z[(column % y.length) - (terms[term].first ?? 0)],
    termsOf: (column) => covering[column % y.length],
  };
}

/** A master with the terms' rows after its own, and their rays after its columns. */
export function withTermRows(master: Problem, bases: readonly KnotBasis[], multipliers: Multipliers): Problem {
  if (bases.length === 0) return master;
  let rowCount = master.matrix.rowCount;
  const firstRows = bases.map((basis) => (rowCount += basis.rowCount) - basis.rowCount);
  const matrix = new MatrixBuilder(rowCount);
  const { starts, rows, values, columnCount } = master.matrix;
  const all = [...bases.keys()];
  for (let j = 0; j < columnCount; j++) {
    for (let p = starts[j]; p < starts[j + 1]; p++) matrix.add(rows[p], values[p]);
    for (const k of j < multipliers.count ? (multipliers.termsOf?.(j) ?? all) : []) {
      if (k === 0 && multipliers.places) bases[k].addPlace(matrix, firstRows[k], multipliers.places[j]);
      else bases[k].addObservation(matrix, firstRows[k], multipliers.zOf(k, j));
    }
    matrix.endColumn();
  }
  bases.forEach((basis, k) => basis.addRays(matrix, firstRows[k]));

  const built = matrix.build();
  const costs = bases.flatMap(({ rays }) => rays.map(({ cost }) => cost));
  return {
    ...master,
    matrix: built,
    cost: concat(master.cost, costs),
    lower: concat(master.lower, filled(costs.length, 0)),
    upper: concat(master.upper, filled(costs.length, Infinity)),
    rowLower: filled(rowCount, 0),
    rowUpper: filled(rowCount, 0),
    hessian: master.hessian && enlarge(master.hessian, built.columnCount, built.columnCount),
  };
}

/** Reads a solution of `withTermRows(master, bases, …)`. */
export function readTermSolutions(
  master: Problem,
  bases: readonly KnotBasis[],
  { values, duals }: MasterPoint,
): TermSolution[] {
  let { rowCount: row, columnCount: column } = master.matrix;
  return bases.map((basis) => ({
    heights: basis.heightsOf(duals.subarray(row, (row += basis.rowCount))),
    rayWeights: values.subarray(column, (column += basis.rays.length)),
  }));
}
