import { forEachEntry, type SparseMatrix } from "../../numeric/sparse.js";
import { filled } from "../../numeric/vectors.js";

/*
 * Every tolerance of a verdict. A row's violation, a reduced cost and the duality gap are all sums that should vanish,
 * and each is measured against its own terms at the answer. So a change of units changes no verdict below `ABSOLUTE`,
 * and nothing is carried from row to row. docs/backends.md states the rule for users.
 */
export const TOLERANCES = {
  /** No sum may miss by more than this, in the model's own units, apart from the rounding of its terms. */
  absolute: 1e-6,
  /** The share of its terms by which a constraint may be violated. */
  primal: 1e-6,
  /** In place of both of these, for a point that is to prove that there is one. */
  witness: 1e-8,
  /** The share of its terms that a reduced cost may keep. It is finer, since a variable may move any distance. */
  dual: 1e-9,
  /** The same in a QP, where curvature limits that distance. */
  quadraticDual: 1e-6,
  /** The duality gap as a share of the objective… */
  gap: 1e-6,
  /** …or of its terms, where they cancel. */
  cancelledGap: 1e-9,
  /** The share of their size by which rounding the answer to doubles can move a sum of terms. */
  rounding: 4 * Number.EPSILON,
  /** The share of the largest entry of an answer that is the round-off of solving for it, in every entry. */
  roundOff: 1e-14,
  /** The share of its terms within which a sum of a Farkas vector or a ray counts as zero. */
  certificate: 1e-14,
  /** The share of its terms that a ray must gain, which is more than its own rounding can make up. */
  rayGain: 1e-12,
} as const;

/** How far from zero a sum may be, rounding apart: a share of its terms, or else the round-off in them. */
export function allowance(share: number, terms: number, roundOff: number, most: number = TOLERANCES.absolute): number {
  return Math.min(most, Math.max(share * terms, roundOff));
}

/** The least entry in each row, or in each column; 1 where there is none. A big-M then magnifies no round-off. */
export function finestEntries(matrix: SparseMatrix, of: "rows" | "columns"): Float64Array {
  const finest = filled(of === "rows" ? matrix.rowCount : matrix.columnCount, Infinity);
  forEachEntry(matrix, (i, j, entry) => {
    const k = of === "rows" ? i : j;
    if (entry !== 0) finest[k] = Math.min(finest[k], Math.abs(entry));
  });
  return finest.map((size) => (size < Infinity ? size : 1));
}

/** The least size among the numbers that are finite and not zero, if there are any. */
export function leastSize(...lists: readonly ArrayLike<number>[]): number | undefined {
  let least = Infinity;
  for (const list of lists) for (let k = 0; k < list.length; k++) least = Math.min(least, Math.abs(list[k]) || least);
  return least < Infinity ? least : undefined;
}
