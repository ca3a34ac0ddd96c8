// Takes a fold, and gives a convex quadratic fitted to it, as a maximum of tangent planes. Each further plane costs d +
// 1 parameters, so where the data bends evenly a quadratic needs far fewer.
import { fromColumns, fromRows, rowOf, rowTimes } from "../../../numeric/dense.js";
import { addMultiple, concat, dot, filled, total } from "../../../numeric/vectors.js";
import { fitAffine } from "../../planes/affine.js";
import { evaluateOn, type MaxAffine } from "../../problem/max-affine.js";
import { columnValues } from "../../problem/observations.js";
import { type Sample, thinned } from "../../problem/sample.js";
import { orthogonalize } from "../../problem/standard/orthogonalize.js";
import type { FoldFit, FoldSplit } from "./folds.js";
import { withNearbyPoints } from "./nearby.js";

/** In more dimensions, a few thousand tangents lie too far below a quadratic between their points. */
const MOST_COLUMNS = 5;
const ROWS_PER_PARAMETER = 3;
/** Above this kurtosis, a column's few extreme rows would set the curvature for all. A normal column has 3. */
const MOST_KURTOSIS = 5;
/** Tangents are taken at so many rows at most, and near them. */
const TANGENT_ROWS = 2000;

const columnsOf = (sample: Sample): Float64Array[] =>
  Array.from({ length: sample.x.width }, (_, k) => columnValues(sample, k));

export function suitsQuadratic(sample: Sample): boolean {
  const { x, y, shape } = sample;
  const parameters = ((x.width + 1) * (x.width + 2)) / 2;
  if (shape.throughOrigin || x.width > MOST_COLUMNS || y.length < ROWS_PER_PARAMETER * parameters) return false;
  return columnsOf(sample).every((column) => total(column.map((value) => value ** 4)) <= MOST_KURTOSIS * y.length);
}

/** The affine fit with further columns, whose slopes are at least `least`. */
async function fitWith(sample: Sample, columns: readonly Float64Array[], least: number): Promise<MaxAffine> {
  const { shape } = sample;
  const lower = concat(shape.lower, filled(columns.length, least));
  const upper = concat(shape.upper, filled(columns.length, Infinity));
  const extended = { ...sample, x: fromColumns([...columnsOf(sample), ...columns]), shape: { ...shape, lower, upper } };
  return (await fitAffine(extended)).fitted;
}

/** The eigenvectors of the Hessian of the best quadratic, convex or not. */
async function axesOfCurvature(sample: Sample): Promise<Float64Array[]> {
  const columns = columnsOf(sample);
  const pairs = columns.flatMap((_, j) => columns.slice(0, j + 1).map((_, k) => [j, k]));
  const products = pairs.map(([j, k]) => columns[j].map((value, row) => value * columns[k][row]));
  const entries = (await fitWith(sample, products, -Infinity)).planes.values.subarray(1 + columns.length);
  const axes = columns.map((_, j) => Float64Array.from(columns, (_, k) => Number(j === k)));
  // Shifted to be positive definite, the Hessian has its eigenvectors as singular vectors.
  const shift = 4 * total(entries.map(Math.abs));
  const hessian = axes.map((axis) => axis.map((entry) => shift * entry));
  pairs.forEach(([j, k], pair) => {
    hessian[j][k] += entries[pair];
    hessian[k][j] += entries[pair];
  });
  orthogonalize(hessian, axes, 0);
  return axes;
}

/**
 * A convex quadratic, as the maximum of those of its tangent planes that are within the slope bounds, if any are. The
 * curvature along each axis of the best quadratic is fitted again, at zero or above.
 */
export async function fitQuadratic({ training: sample, validation }: FoldSplit): Promise<FoldFit | undefined> {
  const { x, y, shape } = sample;
  const axes = await axesOfCurvature(sample);
  const squares = axes.map((axis) => y.map((_, row) => rowTimes(x, row, axis) ** 2));
  const { planes, coefficients } = await fitWith(sample, squares, 0);
  const [trend, curvatures] = [planes.values.subarray(0, 1 + x.width), planes.values.subarray(1 + x.width)];

  const points = withNearbyPoints(thinned(sample, TANGENT_ROWS).x);
  const tangents = Array.from({ length: points.values.length / x.width }, (_, point) => {
    const tangent = trend.slice();
    axes.forEach((axis, k) => {
      const along = dot(rowOf(points, point), axis);
      tangent[0] -= curvatures[k] * along ** 2;
      addMultiple(tangent.subarray(1), 2 * curvatures[k] * along, axis);
    });
    return tangent;
  });
  const allowed = tangents.filter((tangent) =>
    tangent.subarray(1).every((slope, k) => slope >= shape.lower[k] && slope <= shape.upper[k]),
  );
  if (allowed.length === 0) return undefined;
  const fitted = { planes: fromRows(allowed), coefficients };
  return { fitted, residuals: evaluateOn(fitted, validation).residuals };
}
