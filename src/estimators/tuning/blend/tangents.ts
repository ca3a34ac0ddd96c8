// Takes a weighted mean of maxima of planes, and gives one maximum of planes that is close to it, by a greedy choice
// among its tangents.
import type { Clock } from "../../../numeric/clock.js";
import { type Matrix, rowOf, rowTimes, selectRows } from "../../../numeric/dense.js";
import { addMultiple } from "../../../numeric/vectors.js";
import { highestPlanes, type MaxAffine } from "../../problem/max-affine.js";
import { withNearbyPoints } from "../search/nearby.js";

/** This caps the size of a saved fit and the time of a prediction. */
const MAX_PLANES = 4000;

/** A term of a weighted average. The shares sum to 1. */
export interface Summand {
  readonly fitted: MaxAffine;
  readonly share: number;
}

/** The terms of an equally weighted mean, whose shares add up to `share`. */
export function summandsOf(members: readonly MaxAffine[], share: number): Summand[] {
  return members.map((fitted) => ({ fitted, share: share / members.length }));
}

/** For each point, the average of the terms' own highest planes. Finite differences would be wrong at kinks. */
export async function tangentsAt(terms: readonly Summand[], points: Matrix, clock: Clock): Promise<Matrix> {
  const width = points.width + 1;
  const values = new Float64Array((points.values.length / points.width) * width);
  for (const { fitted, share } of terms) {
    await clock.shouldStop();
    const { cells } = highestPlanes(fitted.planes, points);
    for (let i = 0; i < cells.length; i++) {
      for (let k = 0; k < width; k++) values[i * width + k] += share * fitted.planes.values[cells[i] * width + k];
    }
  }
  return { width, values };
}

/**
 * An average of maxima of planes, as one maximum of its tangent planes that is within `tolerance` of it at the rows and
 * near them. Each tangent is an average of planes, so it stays in their box.
 */
export async function asTangentPlanes(
  terms: readonly Summand[],
  rows: Matrix,
  tolerance: number,
  clock: Clock,
): Promise<MaxAffine> {
  const points = withNearbyPoints(rows);
  const tangents = await tangentsAt(terms, points, clock);
  const coefficients = new Float64Array(terms[0].fitted.coefficients.length);
  for (const { fitted, share } of terms) addMultiple(coefficients, share, fitted.coefficients);
  return { planes: selectRows(tangents, await chooseTangents(tangents, points, tolerance, clock)), coefficients };
}

/** Takes the tangent at the point that is furthest above those taken, until none is above the tolerance. */
async function chooseTangents(tangents: Matrix, points: Matrix, tolerance: number, clock: Clock): Promise<number[]> {
  const heightOn = (plane: Float64Array): ((point: number) => number) => {
    const slopes = plane.subarray(1);
    return (point) => plane[0] + rowTimes(points, point, slopes);
  };
  const open = Int32Array.from({ length: points.values.length / points.width }, (_, point) => point);
  const heights = Float64Array.from(open, (point) => heightOn(rowOf(tangents, point))(point));
  const shortfalls = heights.map(() => Infinity);
  const chosen: number[] = [];
  for (let next = 0, count = open.length; count > 0 && chosen.length < MAX_PLANES;) {
    await clock.shouldStop();
    chosen.push(next);
    const height = heightOn(rowOf(tangents, next));
    let [left, largest] = [0, 0];
    for (let k = 0; k < count; k++) {
      const point = open[k];
      shortfalls[point] = Math.min(shortfalls[point], heights[point] - height(point));
      if (!(shortfalls[point] > tolerance)) continue;
      open[left++] = point;
      if (shortfalls[point] > largest) [next, largest] = [point, shortfalls[point]];
    }
    count = left;
  }
  return chosen;
}
