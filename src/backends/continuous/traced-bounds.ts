import { senseSign } from "../../model/algebra/objective.js";
import { type End, endOf, Propagator } from "../../model/implied-bounds.js";
import type { Problem } from "../../model/problem.js";
import { filled } from "../../numeric/vectors.js";

/** Notes each bound that moves, and by how much it then passes its opposite. */
class TracingPropagator extends Propagator {
  readonly steps: { row: number; sign: number; end: End; overlap: number }[] = [];

  override forEachImplied(row: number, sign: number, side: number, visit: (end: End, limit: number) => void): void {
    const { limits, steps } = this;
    super.forEachImplied(row, sign, side, (end, limit) => {
      const before = limits[end];
      visit(end, limit);
      if (limits[end] !== before) steps.push({ row, sign, end, overlap: -(limits[end] + limits[end ^ 1]) });
    });
  }
}

/**
 * If the implied bounds of a continuous problem cross, the weights of the rows that led to that, signed as duals are.
 * The two bounds add up to a contradiction. Going back in time, each bound in that sum is replaced by the row and the
 * other bounds that implied it, until only the declared bounds are left. That needs no LP, and uses few rows.
 */
export function traceContradiction(problem: Problem): Float64Array | undefined {
  const propagator = new TracingPropagator(problem);
  if (propagator.propagate() !== "empty") return undefined;
  const { steps, byRow } = propagator;
  const { starts, rows: columns, values } = byRow;
  const last = steps.reduce((worst, { overlap }, k) => (overlap > steps[worst].overlap ? k : worst), 0);
  const weights = filled(2 * problem.cost.length, 0);
  weights[steps[last].end] = weights[steps[last].end ^ 1] = 1;
  const duals = filled(problem.rowLower.length, 0);
  for (const { row, sign, end } of steps.slice(0, last + 1).reverse()) {
    if (weights[end] === 0) continue;
    const own = columns.indexOf(end >> 1, starts[row]);
    const multiple = weights[end] / Math.abs(values[own]);
    weights[end] = 0;
    duals[row] -= senseSign(problem.sense) * sign * multiple;
    for (let p = starts[row]; p < starts[row + 1]; p++) {
      if (p !== own) weights[endOf(columns[p], -sign * values[p])] += multiple * Math.abs(values[p]);
    }
  }
  return duals;
}
