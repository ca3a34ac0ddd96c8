// Takes a solution of the master of rays, and gives a lower bound on the loss: a quick estimate, or a proof.
import { reducedCost } from "../../../decomp/loop/column-pool.js";
import type { MasterSolution } from "../../../decomp/loop/roles.js";
import { total } from "../../../numeric/vectors.js";
import { Deviance } from "../../problem/deviance.js";
import { type Regression, residualsOf, sumOverPieces } from "../../problem/regression.js";
import { type DualBound, proveByFlows, type Steepness } from "../../proof/dual-bound.js";

/**
 * The bound that a master's solution would prove if it met its rows: the Lagrangian there. Rays that the duals violate
 * are left out, so as to err on the low side.
 */
export function estimateBound(regression: Regression, solution: MasterSolution<number>): number {
  const { values, columns, weights, duals } = solution;
  let slack = 0;
  for (let c = 0; c < weights.length; c++) {
    if (weights[c] > 0) slack += weights[c] * Math.max(0, reducedCost(columns, c, duals));
  }
  const residuals = residualsOf(regression, duals, duals.subarray(regression.siteCount));
  return ownLagrangian(regression, values, residuals) - slack;
}

/** The part of the Lagrangian that the master's own variables give, at duals that leave these residuals. */
export function ownLagrangian(regression: Regression, values: Float64Array, residuals: Float64Array): number {
  const { loss, y, weights } = regression;
  if (loss instanceof Deviance) {
    return values.reduce((sum, t, i) => sum + t * residuals[i] - weights[i] * loss.conjugate(t / weights[i], i), 0);
  }
  let bound = 0;
  for (let piece = 0, j = 0; piece < loss.pieces.length; piece++) {
    const { curvature } = loss.pieces[piece];
    for (let i = 0; i < y.length; i++, j++) {
      bound += values[j] * (residuals[i] - (curvature * values[j]) / (2 * weights[i]));
    }
  }
  return bound;
}

/** A ray of weight μ sends μ λ_j from its site to each support j. What is left over goes to the origin, if that is on the planes. */
export function proveByRays(
  regression: Regression,
  { values, columns, weights, duals }: MasterSolution<number>,
  steepness: Steepness,
): DualBound {
  const { starts, rows, values: entries } = columns.matrix;
  const capacity = rows.length;
  const [from, to, amount] = [new Int32Array(capacity), new Int32Array(capacity), new Float64Array(capacity)];
  let count = 0;
  for (let c = 0; c < weights.length; c++) {
    if (!(weights[c] > 0)) continue;
    const first = starts[c];
    const end = starts[c + 1];
    for (let p = first + 1; p < end; p++, count++) {
      from[count] = rows[first];
      to[count] = rows[p];
      amount[count] = -weights[c] * entries[p];
    }
    if (!regression.shape.throughOrigin || first === end) continue;
    from[count] = to[count] = rows[first];
    amount[count++] = weights[c] * total(entries.subarray(first, end));
  }
  const multipliers = sumOverPieces(values, regression.y.length);
  const flows = { from: from.subarray(0, count), to: to.subarray(0, count), amount: amount.subarray(0, count) };
  return proveByFlows(
    regression,
    flows,
    { multipliers, coefficients: duals.subarray(regression.siteCount) },
    steepness,
  );
}
