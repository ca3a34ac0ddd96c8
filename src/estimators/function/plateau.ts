// Takes a function that is flat at its optimum, and gives an optimal point inside the data's convex hull, if there is
// one. The point is a convex combination of the hull's vertices, found by an LP.
import { solveDirect } from "../../rows/solve-direct.js";
import { sum } from "../../model/algebra/expression.js";
import { Model } from "../../model/model.js";
import { clamp, dot, total } from "../../numeric/vectors.js";
import { curvatureSign } from "../problem/shape.js";
import { boundingBox } from "./convex-hull.js";
import type { FunctionData } from "./function-data.js";

/** Values that differ by this share of the fit's range count as equal, since the fit itself is no more accurate. */
const LEVEL = 1e-6;
/** A range counts as at least this share of the fit's size. */
const LEAST_RANGE = 1e-4;
/** The weight of the distance from the data's middle in the objective. It is small, so that it only breaks ties. */
const PULL = 1e-5;

/**
 * A point of a box that lies in the hull of the data and is as good as the value `best`, if there is one. Of many, it is
 * the nearest to the middle of the data.
 */
export async function plateauPoint(
  { shape, center, planes, support }: FunctionData,
  heightAt: (point: readonly number[]) => number,
  { lower, upper }: { readonly lower: readonly number[]; readonly upper: readonly number[] },
  best: number,
): Promise<number[] | undefined> {
  const range = support.reduce((most, point) => Math.max(most, Math.abs(heightAt(point) - best)), 0);
  const unit = curvatureSign(shape) * (Math.max(range, LEAST_RANGE * Math.abs(best)) || 1);
  const data = boundingBox(support);
  const middle = data.lower.map((least, k) => (least + data.upper[k]) / 2);
  const radius = data.lower.map((least, k) => (data.upper[k] - least) / 2 || 1);
  const scaled = (value: number, k: number): number => (value - middle[k]) / radius[k];
  const shift = middle.map((value, k) => value - center[k]);

  const model = new Model();
  const shares = model.variables("share", [support.length], { lower: 0 });
  const distances = model.variables("distance", [middle.length]);
  const height = model.variable("height");
  model.constrain(sum(shares).eq(1));
  const u = middle.map((_, k) => {
    const coordinate = model.variable(`u${k}`, { lower: scaled(lower[k], k), upper: scaled(upper[k], k) });
    model.constrain(coordinate.eq(sum(support, (point, j) => shares.at(j).times(scaled(point[k], k)))));
    for (const sign of [1, -1]) model.constrain(distances.at(k).ge(coordinate.times(sign)));
    return coordinate;
  });
  for (const { value, slopes } of planes) {
    const rise = sum(slopes, (slope, k) => u[k].times((slope * radius[k]) / unit));
    model.constrain(height.ge(rise.plus((value + dot(slopes, shift) - best) / unit)));
  }
  model.minimize(height.times(1 / PULL).plus(sum(distances)));
  const result = await solveDirect(model);
  if (result.status !== "optimal") return undefined;

  // Built from the shares, the point is in the hull whatever the solver's tolerance.
  const weights = support.map((_, j) => Math.max(0, result.value(shares.at(j))));
  const point = middle.map((value, k) => {
    const offsets = support.map((corner) => corner[k] - value);
    return clamp(value + dot(weights, offsets) / total(weights), lower[k], upper[k]);
  });
  return (heightAt(point) - best) / unit <= LEVEL ? point : undefined;
}
