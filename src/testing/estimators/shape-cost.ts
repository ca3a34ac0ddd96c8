// The most that Σ t·g can be over all functions g of a shape.
import type { Flows } from "../../estimators/proof/certificate.js";
import { requireClose, VerificationError } from "../claims.js";
import { addUp, type ClosedRange, LAST_DIGITS, type ReferenceProblem } from "./regression.js";
import { independentSpans, type Span, spansOf } from "./spans.js";

const FREE: ClosedRange = { lower: -Infinity, upper: Infinity };

/**
 * With σt = outflow − inflow and v_i = Σ_j s_ij (X_j − X_i), convexity gives Σ t·g ≤ −Σ ξ_iᵀv_i. Where g_i = ξ_iᵀX_i,
 * whatever is left of σt_i may flow to or from the origin.
 */
export function flowCost(problem: ReferenceProblem, t: readonly number[], flows: Flows, slack: number): number {
  const { x, sign, slopes } = problem;
  const netOutflow = t.map(() => 0);
  flows.amount.forEach((amount, arc) => {
    const [i, j] = [flows.from[arc], flows.to[arc]];
    if (!(i in x && j in x)) throw new VerificationError(`flow ${arc} joins rows ${i} and ${j}, outside the data`);
    if (!(amount >= 0)) throw new VerificationError(`flow ${arc} is ${amount}, not a number ≥ 0`);
    netOutflow[i] += amount;
    netOutflow[j] -= amount;
  });
  const toOrigin = netOutflow.map((flow, i) => {
    if (problem.isHomogeneous) return sign * t[i] - flow;
    requireClose(`the net outflow of row ${i}`, flow, sign * t[i], slack);
    return 0;
  });

  const costAlong = ({ values, sizes, width }: Span, allowed: ClosedRange, where: string): number => {
    const drift = toOrigin.map((flow, i) => -flow * values[i]);
    const allowance = toOrigin.map((flow, i) => slack * width + LAST_DIGITS * Math.abs(flow) * sizes[i]);
    flows.amount.forEach((amount, arc) => {
      const [i, j] = [flows.from[arc], flows.to[arc]];
      drift[i] += amount * (values[j] - values[i]);
      allowance[i] += LAST_DIGITS * amount * (sizes[j] + sizes[i]);
    });
    return addUp(drift.map((v, i) => largestProduct(allowed, -v, allowance[i], `the drift of row ${i} ${where}`)));
  };
  const columns = spansOf(x, problem);
  const cost = addUp(columns.map((column, k) => costAlong(column, slopes[k], `in column ${k}`)));
  // A drift that is small in each column can be large across columns that nearly depend on each other.
  const free = columns.filter((_, k) => slopes[k].lower === FREE.lower && slopes[k].upper === FREE.upper);
  for (const span of independentSpans(free, problem)) costAlong(span, FREE, "across the columns");
  return cost;
}

/**
 * On a line, σg is an affine function plus hinges with weights ≥ 0. With H_k = σ Σ t_i (x_i − x_k)⁺, Σ t·g is largest
 * when the slope starts at its lower bound and jumps to its upper bound where H peaks.
 */
export function hingeCost(problem: ReferenceProblem, t: readonly number[], slack: number): number {
  if (problem.isHomogeneous) throw new VerificationError("the certificate has no flows, which constant returns need");
  // A row without weight has no multiplier, and may lie off the line.
  const rows = [...t.keys()].filter((i) => problem.weights[i] > 0);
  const columns = spansOf(problem.x, problem);
  if (independentSpans(columns, problem).length > 1) {
    throw new VerificationError("the certificate has no flows, but the rows of x do not lie on one line");
  }
  const leading = columns.find(({ width }) => width > 0);
  if (!leading) return 0;
  const positions = leading.values.map((value) => value / leading.width);
  rows.sort((i, j) => positions[j] - positions[i]);
  const [last, first] = [rows[0], rows[rows.length - 1]];
  const length = positions[last] - positions[first];
  const steps = columns.map(({ values }) => (values[last] - values[first]) / length);
  const slopes = slopesAlong(steps, problem.slopes);

  let [tail, hinge, peak] = [0, 0, 0];
  for (let k = 1; k < rows.length; k++) {
    tail += problem.sign * t[rows[k - 1]];
    hinge += tail * (positions[rows[k - 1]] - positions[rows[k]]);
    peak = Math.max(peak, hinge);
  }
  const allowance = slack + LAST_DIGITS * length * addUp(t.map(Math.abs));
  return (
    largestProduct(slopes, peak, allowance, "the largest hinge sum") +
    largestProduct(slopes, hinge - peak, allowance, "the first hinge sum less the largest")
  );
}

/** How far the finite bounds on the slopes let a function rise across the data. A cost's round-off is relative to it. */
export function largestRise(problem: ReferenceProblem): number {
  const { x, weights, slopes } = problem;
  const rises = spansOf(x, problem).map(({ sizes }, k) => {
    const steepest = Math.max(0, ...[-slopes[k].lower, slopes[k].upper].filter(Number.isFinite));
    return steepest * sizes.reduce((most, size, i) => (weights[i] > 0 ? Math.max(most, size) : most), 0);
  });
  return addUp(rises);
}

/** The rises allowed over one step in each column. */
function slopesAlong(steps: readonly number[], slopes: readonly ClosedRange[]): ClosedRange {
  const ends = steps.flatMap((step, k) => (step === 0 ? [] : [[step * slopes[k].lower, step * slopes[k].upper]]));
  return { lower: addUp(ends.map((pair) => Math.min(...pair))), upper: addUp(ends.map((pair) => Math.max(...pair))) };
}

/** The maximum of slope × factor. Toward an unbounded slope, the factor must vanish. */
function largestProduct(slopes: ClosedRange, factor: number, allowance: number, what: string): number {
  const slope = factor > 0 ? slopes.upper : slopes.lower;
  if (Number.isFinite(slope)) return slope * factor;
  requireClose(what, factor, 0, allowance);
  return 0;
}
