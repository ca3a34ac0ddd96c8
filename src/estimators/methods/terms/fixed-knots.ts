// Takes terms with a number of segments each, and gives the best additive fit on their knots: a shape-constrained
// linear regression spline, solved through its dual. A deviance takes one solve for each Newton step.
import { rowTimes } from "../../../numeric/dense.js";
import { roughQuantile } from "../../../numeric/sizes.js";
import { filled } from "../../../numeric/vectors.js";
import { between, Expansion } from "../../problem/expansion.js";
import { weighted } from "../../problem/pieces.js";
import type { MaxAffine } from "../../problem/max-affine.js";
import { type Regression, totalLoss } from "../../problem/regression.js";
import { lossFor, type Sample } from "../../problem/sample.js";
import { subtractCurves, type TermData } from "../../problem/term.js";
import { knotMaster, solveMaster } from "../knots/master.js";
import type { Multiplier } from "../knots/pooling.js";
import type { MethodTask } from "../method.js";
import { firstLimit, KnotBasis } from "./basis.js";
import { placeKnots } from "./place-knots.js";
import { readTermSolutions, withTermRows } from "./term-rows.js";

/** Under a deviance, Newton's method ends with a step that gains at most this many times the master's gap. */
const LAST_GAIN = 30;

/** A term that is to be straight on so many segments of its column. */
export interface SmoothTerm extends TermData {
  readonly segments: number;
}

/** The constant and the coefficients of the linear terms, and each term's heights at its knots. */
interface Spline {
  readonly linear: Float64Array;
  readonly heights: readonly Float64Array[];
}

/** The best constant, linear terms and smooth terms, by the knot master. Undefined if that found none. */
export async function fitOnFixedKnots(
  sample: Sample,
  terms: readonly SmoothTerm[],
  task: Pick<MethodTask, "backend" | "algorithm" | "clock">,
  absoluteGap: number,
): Promise<MaxAffine | undefined> {
  const { y, weights, linear } = sample;
  const rows = { y, weights, loss: lossFor(sample) };
  const grids = terms.map(({ z, segments }) => ({
    knots: placeKnots(z, segments),
    median: roughQuantile(z.length, (row) => z[row], 1 / 2),
  }));
  const basesWithin = (limits: readonly number[]): KnotBasis[] =>
    grids.map(({ knots, median }, k) => new KnotBasis(terms[k], knots, false, median, limits[k]));
  let bases = basesWithin(terms.map(() => firstLimit(y)));
  function evaluate(spline: Spline): { spline: Spline; fitted: MaxAffine; residuals: Float64Array; loss: number } {
    const [constant, coefficients] = [spline.linear[0], spline.linear.slice(1)];
    const curves = spline.heights.map((heights, k) => bases[k].curveOf(Array.from(heights)));
    const rest = y.map((value, row) => value - constant - rowTimes(linear, row, coefficients));
    const residuals = subtractCurves(rest, terms, curves);
    const fitted = { planes: { width: 2, values: Float64Array.of(constant, 0) }, coefficients, curves };
    return { spline, fitted, residuals, loss: totalLoss(rows, residuals) };
  }

  let last = evaluate({
    linear: filled(1 + linear.width, 0),
    heights: bases.map(({ knots }) => filled(knots.length, 0)),
  });
  for (;;) {
    const expansion = Expansion.at(rows, last);
    const multipliers = multipliersOf(expansion?.model ?? rows);
    const master = knotMaster({ linear, leastSlope: 0, greatestSlope: 0 }, [0], multipliers);
    const zOf = (term: number, column: number): number => terms[term].z[multipliers[column].row];
    const point = await solveMaster(withTermRows(master, bases, { count: multipliers.length, zOf }), task, absoluteGap);
    if (!point) return undefined;
    const solutions = readTermSolutions(master, bases, point);
    const heights = solutions.map((solution) => Float64Array.from(solution.heights));
    let next = evaluate({ linear: point.duals.slice(0, 1 + linear.width), heights });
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

function multipliersOf({ y, weights, loss }: Pick<Regression, "y" | "weights" | "loss">): Multiplier[] {
  return loss.pieces.flatMap((piece) =>
    Array.from(y, (response, row) => {
      const { lower, upper, curvature } = weighted(piece, weights[row]);
      return { lower, upper, curvature, interval: 0, along: 0, y: response, row };
    }),
  );
}

function splineBetween(from: Spline, to: Spline, length: number): Spline {
  const heights = from.heights.map((own, k) => between(own, to.heights[k], length));
  return { linear: between(from.linear, to.linear, length), heights };
}
