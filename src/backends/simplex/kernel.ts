import type { Problem } from "../../model/problem.js";
import { Kernel, type Workspace } from "../../numeric/kernel.js";
import { joinColumns, unitColumns } from "../../numeric/sparse.js";
import { concat, filled } from "../../numeric/vectors.js";
import { binaries } from "./kernel.generated.js";

/*
 * A search solves small LPs by the hundred thousand, each a few pivots from the last. A backend spends longer
 * on receiving one than a simplex method with a dense inverse takes to solve it. Nothing rests on its accuracy: bounds
 * are computed afresh from its duals, and the backend takes over where it gives up.
 */

export interface SimplexFunctions {
  /**
   * Takes the matrix by columns; the costs, bounds and values; the basic variable of each row; and the inverse, with
   * the number of pivots that it has been through. If that is negative, the inverse is computed.
   */
  load(...arraysAndPivots: number[]): void;
  /** Makes the basis feasible by dual pivots that begin at these duals. */
  startAt(duals: number): void;
  /** Returns the duals at an optimum, and otherwise 0. */
  solve(): number;
  pivots(): number;
  /** Replaces `best`, which costs `value`, by any better whole point that it finds. Returns a bound on the others. */
  search(integer: number, best: number, value: number, target: number, quickNodes: number, mostNodes: number): number;
}

export const simplexKernel = new Kernel<SimplexFunctions>(binaries);

/** An LP whose first variables are the rows' slacks, so that the rows read  matrix × values = 0. */
export function withSlacks(problem: Problem): Problem {
  const { rowLower, rowUpper, matrix } = problem;
  const zeros = filled(matrix.rowCount, 0);
  const negated = (bounds: Float64Array): Float64Array => bounds.map((bound) => -bound);
  return {
    ...problem,
    cost: concat(zeros, problem.cost),
    lower: concat(negated(rowUpper), problem.lower),
    upper: concat(negated(rowLower), problem.upper),
    rowLower: zeros,
    rowUpper: zeros,
    matrix: joinColumns(unitColumns(matrix.rowCount, Int32Array.from(zeros.keys()), 1), matrix),
  };
}

/** Where the simplex method stands. */
export interface Basis {
  readonly values: Float64Array;
  /** The basic variable of each row, or −1 where it was removed. */
  readonly members: Int32Array;
  /** Absent until it is known. */
  readonly inverse?: { readonly entries: Float64Array; readonly pivots: number };
}

export function slackBasis({ cost, rowLower }: Problem): Basis {
  return { values: filled(cost.length, 0), members: Int32Array.from(rowLower.keys()) };
}

/** Loads an LP with slacks. Returns a way to read its basis later. */
export function loadBasis(workspace: Workspace<SimplexFunctions>, problem: Problem, basis: Basis): () => Basis {
  const { call } = workspace;
  const { starts, rows, values: entries, rowCount } = problem.matrix;
  // The kernel pads the inverse's columns to an even length.
  const cells = rowCount * (rowCount + (rowCount % 2));
  const vectors = [entries, problem.cost, problem.lower, problem.upper].map((it) => workspace.copyFloats(it));
  const [values, members] = [workspace.copyFloats(basis.values), workspace.copyInts(basis.members)];
  const inverse = basis.inverse ? workspace.copyFloats(basis.inverse.entries) : call.floats(cells);
  const indices = [starts, rows].map((it) => workspace.copyInts(it));
  call.load(...indices, ...vectors, values, members, inverse, basis.inverse?.pivots ?? -1);
  return () => ({
    values: workspace.floats(values, basis.values.length).slice(),
    members: workspace.ints(members, rowCount).slice(),
    inverse: { entries: workspace.floats(inverse, cells).slice(), pivots: call.pivots() },
  });
}
