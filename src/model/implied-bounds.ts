import { type SparseMatrix, transpose } from "../numeric/sparse.js";
import type { Problem } from "./problem.js";

/*
 * Bound propagation. It takes rows and bounds, and gives tighter bounds that keep every feasible point: no term of a row
 * can exceed the row's side less the least that the other terms add up to (Savelsbergh, 1994).
 */

/** Bounds that still move after this many visits to each row, and as many again as a small problem affords, creep. */
const VISITS_PER_ROW = 50;
const LEAST_VISITS = 1e4;
/** So do bounds that double again and again, until they are this far from zero. */
const RUN_OFF = 1e250;
/** A continuous bound has moved when it has gained this share of its size. */
const SIGNIFICANT = 0.05;
const SLACK = 1e-6;
/** More than the rounding of a row of up to some hundreds of terms, as a share of them. */
const MARGIN = 1e-13;

/** The lower and the upper bound of each variable. */
export type Bounds = Pick<Problem, "lower" | "upper">;

/** One end of a column's range: 2j is the upper bound of x_j, and 2j + 1 that of −x_j, so that one rule serves both. */
export type End = number;

/** The end that limits coefficient × x from above. */
export function endOf(column: number, coefficient: number): End {
  return 2 * column + (coefficient > 0 ? 0 : 1);
}

/** The bounds of a problem's variables, as its rows tighten them. They err on the wide side. */
export class Propagator {
  /** The bound at each end. */
  readonly limits: Float64Array;
  readonly byRow: SparseMatrix;

  /** Column j stands for `copies[j]` variables with the same entries and bounds, or by default for one. */
  constructor(
    private readonly problem: Omit<Problem, "sense" | "offset" | "cost">,
    private readonly copies?: ArrayLike<number>,
  ) {
    const { lower, upper, matrix } = problem;
    this.byRow = transpose(matrix);
    this.limits = new Float64Array(2 * lower.length);
    for (let j = 0; j < lower.length; j++) {
      this.limits[2 * j] = upper[j];
      this.limits[2 * j + 1] = -lower[j];
    }
  }

  get bounds(): Bounds {
    const { limits } = this;
    const { lower, upper } = this.problem;
    return { lower: lower.map((_, j) => 0 - limits[2 * j + 1]), upper: upper.map((_, j) => limits[2 * j]) };
  }

  /** Visits each finite limit that sign × row ≤ side implies. */
  forEachImplied(row: number, sign: number, side: number, visit: (end: End, limit: number) => void): void {
    if (side === Infinity) return;
    const { limits, copies } = this;
    const { starts, rows: columns, values } = this.byRow;
    const [first, last] = [starts[row], starts[row + 1]];
    let [least, size, endless] = [0, Math.abs(side), 0];
    for (let p = first; p < last; p++) {
      const count = copies ? copies[columns[p]] : 1;
      const term = -count * Math.abs(values[p]) * limits[endOf(columns[p], -sign * values[p])];
      if (term === -Infinity) endless += count;
      else {
        least += term;
        size += Math.abs(term);
      }
    }
    const room = side + Math.max(MARGIN, (last - first) * Number.EPSILON) * size;
    for (let p = first; p < last && endless <= 1; p++) {
      const end = endOf(columns[p], sign * values[p]);
      const own = -Math.abs(values[p]) * limits[end ^ 1];
      if (own === -Infinity) visit(end, (room - least) / Math.abs(values[p]));
      else if (endless === 0) visit(end, (room - (least - own)) / Math.abs(values[p]));
    }
  }

  /**
   * Tightens the bounds until they settle. They are "empty" if the rows contradict each other, and "creeping" if
   * tightening goes on and on, as p ≥ q + 1 and q ≥ p make it.
   */
  propagate(sides: Pick<Problem, "rowLower" | "rowUpper"> = this.problem): "settled" | "empty" | "creeping" {
    const { limits } = this;
    const { matrix, integer } = this.problem;
    const waiting = Array.from(sides.rowLower.keys());
    const isWaiting = new Uint8Array(matrix.rowCount).fill(1);
    let [isEmpty, hasRunOff] = [false, false];
    const tighten = (end: End, implied: number): void => {
      const j = end >> 1;
      const limit = integer?.[j] ? Math.floor(implied + SLACK) : implied;
      hasRunOff ||= limit < -RUN_OFF;
      if (!(limits[end] - limit > (integer?.[j] ? 0 : SIGNIFICANT * (1 + Math.abs(limit))))) return;
      limits[end] = limit;
      isEmpty ||= limit + limits[end ^ 1] < -SLACK * (1 + Math.abs(limit));
      for (let q = matrix.starts[j]; q < matrix.starts[j + 1]; q++) {
        if (!isWaiting[matrix.rows[q]]) waiting.push(matrix.rows[q]);
        isWaiting[matrix.rows[q]] = 1;
      }
    };

    let visitsLeft = LEAST_VISITS + VISITS_PER_ROW * matrix.rowCount;
    for (const row of waiting) {
      isWaiting[row] = 0;
      if (visitsLeft-- === 0 || hasRunOff) return "creeping";
      this.forEachImplied(row, 1, sides.rowUpper[row], tighten);
      this.forEachImplied(row, -1, -sides.rowLower[row], tighten);
      if (isEmpty) return "empty";
    }
    return hasRunOff ? "creeping" : "settled";
  }
}

/** The bounds that a `Propagator` with these arguments settles on, or why it does not. */
export function impliedBounds(...given: ConstructorParameters<typeof Propagator>): Bounds | "empty" | "creeping" {
  const propagator = new Propagator(...given);
  const status = propagator.propagate();
  return status === "settled" ? propagator.bounds : status;
}
