// Takes a fit and its data, and gives an estimate of the error that its steepest planes would add on new rows. It is a
// heuristic that only decides a warning.
import { fromColumns, type Matrix, rowOf, rowTimes, selectRows } from "../../numeric/dense.js";
import type { FittedFunction } from "../function/fitted-function.js";
import type { Plane } from "../function/function-data.js";
import { originOf } from "../function/linear-terms.js";
import type { Observations } from "../problem/observations.js";
import { curvatureSign } from "../problem/shape.js";
import { columnOfAxis, findAxes } from "../problem/standard/axes.js";
import type { Standardized } from "../problem/standard/standardize.js";
import type { FitDetails } from "./summarized-fit.js";

/** So many of the steepest planes, and of the outermost rows, are probed. In one dimension the edge is two points. */
const PROBED = { line: 2, space: 16 };
/** On a line of more rows, hardly any new one falls beyond the ends. */
const LONG_LINE = 2000;

export type EvaluatedFunction = FittedFunction & Pick<FitDetails, "fitted">;

/**
 * A cheap estimate of the root mean square error that steep planes add on new rows. From a row where such a plane is
 * active, it steps away from each of the nearest rows by their distance. The data supports a linear extrapolation, so
 * the error is the second difference: f(row + step) − 2 f(row) + f(row − step).
 */
export function edgeError(fit: EvaluatedFunction, data: Observations, { sample, rows }: Standardized): number {
  const width = Math.min(sample.x.width, data.x.width);
  if (width === 1 && rows.length > LONG_LINE) return 0;
  // Steepness and distance are measured in standardized columns, whichever axes the fit was made on.
  const { coordinates, directions } = findAxes(
    selectRows(data.x, rows),
    rows.length,
    "columns",
    sample.shape.throughOrigin,
  );
  if (coordinates.length === 0) return 0;
  const points = fromColumns(coordinates);
  const columns = directions.map(columnOfAxis);
  const terms = originOf(fit);
  const steepest = fit.planes
    .map((plane) => ({
      plane,
      size: Math.hypot(...columns.map((column, k) => plane.slopes[column] / directions[k][column])),
    }))
    .sort((a, b) => b.size - a.size)
    .slice(0, width > 1 ? PROBED.space : PROBED.line);
  const probed = new Set(steepest.map(({ plane }) => touchingRow(fit, data, rows, plane)));
  // Where x is skewed, rows far from the center are far apart, so even moderate slopes cause large errors there.
  if (width > 1) for (const row of outermostRows(points, PROBED.space)) probed.add(row);
  let squares = 0;
  for (const row of probed) {
    const point = rowOf(data.x, rows[row]);
    const neighbours = nearestRows(points, row, width + 1);
    for (const neighbour of neighbours) {
      const behind = rowOf(data.x, rows[neighbour]);
      const beyond = point.map((value, k) => 2 * value - behind[k]);
      const bend = fit.predict(beyond, terms) - 2 * fit.predict(point, terms) + fit.predict(behind, terms);
      squares += (sample.weights[row] * bend ** 2) / neighbours.length;
    }
  }
  return Math.sqrt(squares / rows.length);
}

/** The row at which a plane comes nearest to the fit. */
function touchingRow(fit: EvaluatedFunction, data: Observations, rows: Int32Array, { slopes }: Plane): number {
  const sign = curvatureSign(fit.shape);
  let [best, least] = [0, Infinity];
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const height = fit.fitted[row] - rowTimes(data.linear, row, fit.coefficients);
    const distance = sign * (height - rowTimes(data.x, row, slopes));
    if (distance < least) [best, least] = [i, distance];
  }
  return best;
}

function outermostRows(points: Matrix, count: number): number[] {
  const reach = new Float64Array(points.values.length / points.width).map((_, row) =>
    rowTimes(points, row, rowOf(points, row)),
  );
  return [...reach.keys()].sort((a, b) => reach[b] - reach[a]).slice(0, count);
}

/** Replicates of the row do not count. */
function nearestRows({ width, values }: Matrix, row: number, count: number): number[] {
  const nearest: { other: number; distance: number }[] = [];
  let furthest = Infinity;
  for (let other = 0; other < values.length / width; other++) {
    let distance = 0;
    for (let k = 0; k < width; k++) distance += (values[other * width + k] - values[row * width + k]) ** 2;
    if (distance === 0 || distance >= furthest) continue;
    nearest.push({ other, distance });
    nearest.sort((a, b) => a.distance - b.distance).splice(count);
    if (nearest.length === count) furthest = nearest[count - 1].distance;
  }
  return nearest.map(({ other }) => other);
}
