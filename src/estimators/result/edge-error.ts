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
  const steepness = new Float64Array(fit.planes.length);
  fit.planes.forEach(({ slopes }, p) => {
    for (let k = 0; k < columns.length; k++) steepness[p] += (slopes[columns[k]] / directions[k][columns[k]]) ** 2;
  });
  const steepest = largest(steepness, width > 1 ? PROBED.space : PROBED.line);
  const probed = new Set(steepest.map((p) => touchingRow(fit, data, rows, fit.planes[p])));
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
  let best = 0;
  let least = Infinity;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const height = fit.fitted[row] - rowTimes(data.linear, row, fit.coefficients);
    const distance = sign * (height - rowTimes(data.x, row, slopes));
    if (!(distance < least)) continue;
    best = i;
    least = distance;
  }
  return best;
}

function outermostRows({ width, values }: Matrix, count: number): number[] {
  const reach = new Float64Array(values.length / width);
  for (let row = 0; row < reach.length; row++) {
    for (let k = 0; k < width; k++) reach[row] += values[row * width + k] ** 2;
  }
  return largest(reach, count);
}

/** The positions of the largest few sizes, largest first. */
function largest(sizes: Float64Array, count: number): number[] {
  const found: number[] = [];
  for (let k = 0; k < sizes.length; k++) {
    if (found.length === count && sizes[k] <= sizes[found[count - 1]]) continue;
    found.push(k);
    found.sort((a, b) => sizes[b] - sizes[a]).splice(count);
  }
  return found;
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
