// Takes a set of knots, and gives the restricted master: Lim and Luo's dual (4) for functions that bend only there.
import { openSession } from "../../../backends/sessions/open-session.js";
import type { Problem } from "../../../model/problem.js";
import { MatrixBuilder } from "../../../numeric/sparse.js";
import { filled } from "../../../numeric/vectors.js";
import type { MethodTask } from "../method.js";
import type { MasterPoint } from "../terms/term-rows.js";
import type { Multiplier } from "./pooling.js";
import type { Series } from "./series.js";

/**
 * The dual (4) for functions that bend only at the knots. It has a row for each knot's hat function, whose dual is the
 * height there, and one for each linear term. So the matrix is banded. Its columns are the multipliers, then a ray for
 * each inner knot, which says that the knot lies under its neighbours' chord, then the bounds on the two end slopes.
 * A level f has a single knot.
 */
export function knotMaster(
  { linear, leastSlope, greatestSlope }: Pick<Series, "linear" | "leastSlope" | "greatestSlope">,
  knots: readonly number[],
  multipliers: readonly Multiplier[],
): Problem {
  const rowCount = knots.length + linear.width;
  const matrix = new MatrixBuilder(rowCount);
  const cost: number[] = [];
  const endColumn = (price: number): void => {
    cost.push(price);
    matrix.endColumn();
  };
  const addHats = (left: number, right: number, along: number): void => {
    const share = along / (knots[right] - knots[left]);
    matrix.add(left, share - 1);
    matrix.add(right, -share);
  };
  for (const { interval, along, y, row } of multipliers) {
    if (knots.length === 1) matrix.add(0, -1);
    else addHats(interval, interval + 1, along);
    for (let k = 0; k < linear.width; k++) matrix.add(knots.length + k, -linear.values[row * linear.width + k]);
    endColumn(-y);
  }
  const last = knots.length - 1;
  for (let k = 1; k < last; k++) {
    addHats(k - 1, k + 1, knots[k] - knots[k - 1]);
    matrix.add(k, 1);
    endColumn(0);
  }
  for (const [end, neighbour, slope] of [
    [0, 1, leastSlope],
    [last, last - 1, greatestSlope],
  ]) {
    if (last === 0 || !Number.isFinite(slope)) continue;
    matrix.add(end, 1);
    matrix.add(neighbour, -1);
    endColumn(slope * (knots[end] - knots[neighbour]));
  }

  const lower = filled(cost.length, 0);
  const upper = filled(cost.length, Infinity);
  const hessian = new MatrixBuilder(cost.length);
  for (let j = 0; j < cost.length; j++) {
    if (j < multipliers.length) {
      lower[j] = multipliers[j].lower;
      upper[j] = multipliers[j].upper;
      hessian.add(j, multipliers[j].curvature);
    }
    hessian.endColumn();
  }
  return {
    sense: "minimize",
    offset: 0,
    cost: new Float64Array(cost),
    lower,
    upper,
    rowLower: filled(rowCount, 0),
    rowUpper: filled(rowCount, 0),
    matrix: matrix.build(),
    hessian: multipliers.some(({ curvature }) => curvature > 0) ? hessian.build() : undefined,
  };
}

/** Undefined if the solver was stopped, or found no point. */
export async function solveMaster(
  master: Problem,
  { backend, algorithm, clock }: Pick<MethodTask, "backend" | "algorithm" | "clock">,
  absoluteGap: number,
): Promise<MasterPoint | undefined> {
  const session = await openSession(backend, master);
  try {
    const outcome = await session.solve({ algorithm, absoluteGap, ...clock.remaining });
    if (outcome.status !== "optimal" && outcome.status !== "undecided") return undefined;
    return outcome.values && outcome.duals && { values: outcome.values, duals: outcome.duals };
  } finally {
    session.dispose();
  }
}
