// Takes terms with a number of segments each, and gives the best additive fit on their knots: a shape-constrained
// linear regression spline, solved through its dual.
import { roughQuantile } from "../../../numeric/sizes.js";
import { weighted } from "../../problem/pieces.js";
import type { MaxAffine } from "../../problem/max-affine.js";
import type { Sample } from "../../problem/sample.js";
import type { TermData } from "../../problem/term.js";
import { knotMaster, solveMaster } from "../knots/master.js";
import type { MethodTask } from "../method.js";
import { firstLimit, KnotBasis } from "./basis.js";
import { placeKnots } from "./place-knots.js";
import { readTermSolutions, withTermRows } from "./term-rows.js";

/** A term that is to be straight on so many segments of its column. */
export interface SmoothTerm extends TermData {
  readonly segments: number;
}

/** The best constant, linear terms and smooth terms, by the knot master. Undefined if that found none. */
export async function fitOnFixedKnots(
  { y, weights, linear, pieces }: Sample,
  terms: readonly SmoothTerm[],
  task: Pick<MethodTask, "backend" | "algorithm" | "clock">,
  absoluteGap: number,
): Promise<MaxAffine | undefined> {
  const grids = terms.map(({ z, segments }) => ({
    knots: placeKnots(z, segments),
    median: roughQuantile(z.length, (row) => z[row], 1 / 2),
  }));
  const multipliers = pieces.flatMap((piece) =>
    Array.from(y, (response, row) => {
      const { lower, upper, curvature } = weighted(piece, weights[row]);
      return { lower, upper, curvature, interval: 0, along: 0, y: response, row };
    }),
  );
  const master = knotMaster({ linear, leastSlope: 0, greatestSlope: 0 }, [0], multipliers);
  const zOf = (term: number, column: number): number => terms[term].z[multipliers[column].row];
  for (let limits = terms.map(() => firstLimit(y)); ;) {
    const bases = grids.map(({ knots, median }, k) => new KnotBasis(terms[k], knots, false, median, limits[k]));
    const point = await solveMaster(withTermRows(master, bases, { count: multipliers.length, zOf }), task, absoluteGap);
    if (!point) return undefined;
    const solutions = readTermSolutions(master, bases, point);
    limits = bases.map((basis, k) => basis.nextLimit(solutions[k], absoluteGap));
    if (bases.some(({ limit }, k) => limits[k] > limit)) continue;
    return {
      planes: { width: 2, values: Float64Array.of(point.duals[0], 0) },
      coefficients: point.duals.slice(1, 1 + linear.width),
      curves: solutions.map(({ heights }, k) => bases[k].curveOf(heights)),
    };
  }
}
