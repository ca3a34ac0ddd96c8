// Takes data with levels and linear terms, and gives the coefficients for a tuned fit. They are those of a regression
// spline for each level, since an exact fit follows the noise, and in small levels leaves the terms nothing to explain.
import { clamp, total } from "../../../numeric/vectors.js";
import { chooseSolver } from "../../methods/run-method.js";
import { fitSplines, type SmoothTerm } from "../../methods/terms/fixed-knots.js";
import type { RowGroups } from "../../problem/levels.js";
import { totalLoss } from "../../problem/regression.js";
import { withStandIns } from "../../problem/stand-ins.js";
import type { ShapedTerm } from "../../problem/term.js";
import { jointColumns, termColumns } from "../../problem/term-shape.js";
import type { ApproximateRequest } from "../../result/assemble.js";
import { stackLevels } from "./stack.js";

/** A level's spline has about one parameter for so many of its rows, and a term at most n^(1/3) segments. */
const ROWS_PER_PARAMETER = 8;
/** The master's absolute gap, as a share of the loss of the trend. */
const GAP = 1e-7;

/** If it is stopped, they are those of the trend. */
export async function smoothCoefficients(
  { data, options, clock }: ApproximateRequest,
  by: RowGroups,
): Promise<number[]> {
  const { x } = data.names;
  const { standardized, regression } = stackLevels(data, by, withStandIns(options, x));
  const ofF = jointColumns(x, termColumns(options, x));
  const terms = Array.from({ length: regression.siteCount }, (_, level) =>
    splineOf(regression.terms.slice(level * x.length, (level + 1) * x.length), ofF),
  );
  const { backend } = await chooseSolver(options, 0, regression);
  const task = { backend, algorithm: options.algorithm, clock };
  const found = await fitSplines(regression, terms.flat(), task, GAP * totalLoss(regression, regression.y));
  return standardized.restoreCoefficients(found?.coefficients ?? new Float64Array(regression.linear.width));
}

/** One level's curves. Where it has rows enough, the products of f's columns stand for the way that f joins them. */
function splineOf(columns: readonly ShapedTerm[], ofF: readonly number[]): SmoothTerm[] {
  const [{ z, first }] = columns;
  const room = z.length / ROWS_PER_PARAMETER;
  const pairs = ofF.flatMap((j, place) => ofF.slice(0, place).map((k) => [j, k]));
  const products = (pairs.length + 2 * columns.length <= room ? pairs : []).map((pair): SmoothTerm => {
    const [a, b] = pair.map((k) => centred(columns[k].z));
    return { curvature: 0, direction: 0, z: a.map((value, i) => value * b[i]), first, segments: 1 };
  });
  const segments = Math.floor(clamp((room - products.length) / columns.length, 1, Math.cbrt(z.length)));
  return [...columns.map((column) => ({ ...column, segments })), ...products];
}

function centred(values: Float64Array): Float64Array {
  const mean = total(values) / values.length;
  return values.map((value) => value - mean);
}
