// Takes terms with a number of segments each, and gives the best additive fit on their knots: a shape-constrained
// linear regression spline, solved through its dual. A deviance takes one solve for each Newton step.
import { rowTimes } from "../../../numeric/dense.js";
import { roughQuantile } from "../../../numeric/sizes.js";
import { filled } from "../../../numeric/vectors.js";
import type { KnotCurve } from "../../problem/curve.js";
import { Deviance } from "../../problem/deviance.js";
import { between, Expansion } from "../../problem/expansion.js";
import type { MaxAffine } from "../../problem/max-affine.js";
import { type Regression, totalLoss } from "../../problem/regression.js";
import { lossFor, type Sample } from "../../problem/sample.js";
import { subtractCurves, type TermData } from "../../problem/term.js";
import { solveMaster } from "../knots/master.js";
import type { MethodTask } from "../method.js";
import { stateMaster } from "../rays/state-master.js";
import { withUnitCurvature } from "../unit-curvature.js";
import { firstLimit, KnotBasis } from "./basis.js";
import { placeKnots } from "./place-knots.js";
import { observedMultipliers, readTermSolutions, withTermRows } from "./term-rows.js";

/** Under a deviance, Newton's method ends with a step that gains at most this many times the master's gap. */
const LAST_GAIN = 30;

/** A term that is to be straight on so many segments of its column. */
export interface SmoothTerm extends TermData {
  readonly segments: number;
}

/** The constants and the coefficients of the linear terms, and each term's heights at its knots. */
interface Spline {
  readonly linear: Float64Array;
  readonly heights: readonly Float64Array[];
}

/** Constants, the coefficients of the linear terms, and a curve for each term. */
interface Splines {
  readonly constants: Float64Array;
  readonly coefficients: Float64Array;
  readonly curves: readonly KnotCurve[];
}

/** The best constant, linear terms and smooth terms. Undefined if that found none. */
export async function fitOnFixedKnots(
  sample: Sample,
  terms: readonly SmoothTerm[],
  task: Pick<MethodTask, "backend" | "algorithm" | "clock">,
  absoluteGap: number,
): Promise<MaxAffine | undefined> {
  const { y, weights, linear } = sample;
  const rows = { y, weights, linear, loss: lossFor(sample), site: new Int32Array(y.length), siteCount: 1 };
  const found = await fitSplines(rows, terms, task, absoluteGap);
  if (!found) return undefined;
  const { constants, coefficients, curves } = found;
  return { planes: { width: 2, values: Float64Array.of(constants[0], 0) }, coefficients, curves };
}

/** The same with a constant for each site. */
export async function fitSplines(
  rows: Pick<Regression, "y" | "weights" | "linear" | "loss" | "site" | "siteCount">,
  terms: readonly SmoothTerm[],
  task: Pick<MethodTask, "backend" | "algorithm" | "clock">,
  absoluteGap: number,
): Promise<Splines | undefined> {
  const { y, linear, site, siteCount } = rows;
  const multipliers = observedMultipliers(rows, terms);
  const solver = rows.loss instanceof Deviance ? { ...task, backend: withUnitCurvature(task.backend) } : task;
  const grids = terms.map(({ z, segments }) => ({
    knots: placeKnots(z, segments),
    median: roughQuantile(z.length, (row) => z[row], 1 / 2),
  }));
  const basesWithin = (limits: readonly number[]): KnotBasis[] =>
    grids.map(({ knots, median }, k) => new KnotBasis(terms[k], knots, false, median, limits[k]));
  let bases = basesWithin(terms.map(() => firstLimit(y)));
  function evaluate(spline: Spline): { spline: Spline; fitted: Splines; residuals: Float64Array; loss: number } {
    const [constants, coefficients] = [spline.linear.slice(0, siteCount), spline.linear.slice(siteCount)];
    const curves = spline.heights.map((heights, k) => bases[k].curveOf(Array.from(heights)));
    const rest = y.map((value, row) => value - constants[site[row]] - rowTimes(linear, row, coefficients));
    const residuals = subtractCurves(rest, terms, curves);
    return { spline, fitted: { constants, coefficients, curves }, residuals, loss: totalLoss(rows, residuals) };
  }

  let last = evaluate({
    linear: filled(siteCount + linear.width, 0),
    heights: bases.map(({ knots }) => filled(knots.length, 0)),
  });
  for (;;) {
    const expansion = Expansion.at(rows, last);
    const master = stateMaster({ ...rows, ...expansion?.model });
    const point = await solveMaster(withTermRows(master, bases, multipliers), solver, absoluteGap);
    if (!point) return undefined;
    const solutions = readTermSolutions(master, bases, point);
    const heights = solutions.map((solution) => Float64Array.from(solution.heights));
    let next = evaluate({ linear: point.duals.slice(0, siteCount + linear.width), heights });
    const length = expansion?.lengthToward(next) ?? 1;
    if (length < 1) next = evaluate(splineBetween(last.spline, next.spline, length));

    const limits = bases.map((basis, k) => basis.nextLimit(solutions[k], absoluteGap));
    const isHeldBack = bases.some(({ limit }, k) => limits[k] > limit);
    const isMoving = expansion !== undefined && last.loss - next.loss > LAST_GAIN * absoluteGap;
    if (!expansion || next.loss <= last.loss) last = next;
    if (!isHeldBack && !isMoving) return last.fitted;
    bases = basesWithin(limits);
  }
}

function splineBetween(from: Spline, to: Spline, length: number): Spline {
  const heights = from.heights.map((own, k) => between(own, to.heights[k], length));
  return { linear: between(from.linear, to.linear, length), heights };
}
