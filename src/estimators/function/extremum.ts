// Takes a fitted function and a box, and gives its lowest or highest point there. The planes are optimized as one LP in
// epigraph form, and each term on its own, by its knots.
import { solveDirect } from "../../rows/solve-direct.js";
import { InputError, SolverError } from "../../errors.js";
import { sum } from "../../model/algebra/expression.js";
import { Model } from "../../model/model.js";
import type { Sense } from "../../model/problem.js";
import { clamp, dot, maxNorm } from "../../numeric/vectors.js";
import { isObject } from "../../schema/calls.js";
import { curvatureSign } from "../problem/shape.js";
import { jointColumns } from "../problem/term-shape.js";
import { boundingBox } from "./convex-hull.js";
import { checkPoint, type FunctionData } from "./function-data.js";
import { originOf } from "./linear-terms.js";
import { plateauPoint } from "./plateau.js";
import { type FittedTerm, termValue } from "./terms.js";

/** A point this near to a side, as a share of the box, is on it. */
export const ON_SIDE = 1e-9;

/** A range for each column of x. A side that is left out is that of the data's bounding box. */
export interface Box {
  /** The least value of each column. */
  readonly lower?: readonly number[];
  /** The greatest value of each column. */
  readonly upper?: readonly number[];
}

/** The best point of a fit within a box. */
export interface Extremum {
  /** A value for each column of x. */
  readonly point: number[];
  /** The fit's value there, without any linear terms. */
  readonly value: number;
}

interface Evaluable extends FunctionData {
  predict(point: readonly number[], linear: readonly number[]): number;
  predictLink(point: readonly number[], linear: readonly number[]): number;
  slopes(point: readonly number[]): number[];
  isOutside(point: readonly number[]): boolean;
}

/**
 * The best point of a box. Where there are many, it is one within the data if possible. `f` is the fit without its terms.
 * Each of those is optimized apart, and so may have any shape.
 */
export async function findExtremum(fitted: Evaluable, f: Evaluable, sense: Sense, box: Box): Promise<Extremum> {
  const { names, shape, terms } = fitted;
  if (f.names.x.length > 0 && (shape === "convex") !== (sense === "minimize")) {
    throw new InputError(`a ${shape} fit can only be ${shape === "convex" ? "minimized" : "maximized"}`);
  }
  if (!isObject(box) || (Object.keys(box).length > 0 && !("lower" in box || "upper" in box))) {
    throw new InputError("a box is an object with a lower corner, an upper corner or both: { lower, upper }");
  }
  const data = boundingBox(fitted.support);
  const { lower = data.lower, upper = data.upper }: Box = box;
  checkPoint(lower, names.x, "the box's lower corner");
  checkPoint(upper, names.x, "the box's upper corner");
  const empty = lower.findIndex((least, k) => least > upper[k]);
  if (empty >= 0)
    throw new InputError(`the box is empty: ${names.x[empty]} runs from ${lower[empty]} to ${upper[empty]}`);

  const joint = jointColumns(names.x, terms);
  const [from, to] = [lower, upper].map((corner) => joint.map((k) => corner[k]));
  const ofF = joint.length > 0 ? await bestPoint(f, from, to) : [];
  const point = names.x.map((name, k) => {
    const term = terms?.find(({ column }) => column === name);
    return term ? bestOfTerm(term, sense === "minimize" ? 1 : -1, lower[k], upper[k]) : ofF[joint.indexOf(k)];
  });
  return { point, value: fitted.predict(point, originOf(fitted)) };
}

/** Where sign × a term is least within a range: at a knot or an end. Of equal values, the nearest to the data's middle. */
function bestOfTerm(term: FittedTerm, sign: number, lower: number, upper: number): number {
  const { knots } = term;
  const middle = (knots[0] + knots[knots.length - 1]) / 2;
  const excess = (z: number, other: number): number =>
    sign * (termValue(term, z) - termValue(term, other)) || Math.abs(z - middle) - Math.abs(other - middle);
  const candidates = [middle, lower, upper, ...knots].map((z) => clamp(z, lower, upper));
  return candidates.reduce((best, z) => (excess(z, best) < 0 ? z : best));
}

async function bestPoint(fitted: Evaluable, lower: readonly number[], upper: readonly number[]): Promise<number[]> {
  const heightAt = (point: readonly number[]): number => fitted.predictLink(point, originOf(fitted));
  const found = await bestInBox(fitted, lower, upper);
  // On a plateau the solver stops at a vertex, which may be a far corner of the box.
  const isOnSide = (value: number, k: number): boolean =>
    Math.min(value - lower[k], upper[k] - value) < ON_SIDE * (upper[k] - lower[k]);
  const isAtEdge = found.some(isOnSide) || fitted.isOutside(found);
  return (isAtEdge && (await plateauPoint(fitted, heightAt, { lower, upper }, heightAt(found)))) || found;
}

/** The LP  min height  subject to  height ≥ each plane, on the unit box and with heights of order 1. */
async function bestInBox(fitted: Evaluable, lower: readonly number[], upper: readonly number[]): Promise<number[]> {
  const { center, shape } = fitted;
  const middle = lower.map((least, k) => (least + upper[k]) / 2);
  const radius = lower.map((least, k) => (upper[k] - least) / 2);
  const shift = middle.map((value, k) => value - center[k]);
  const level = fitted.predictLink(middle, originOf(fitted));
  // By convexity, the tangent plane at the middle bounds how much any point of the box can improve on it.
  const unit = curvatureSign(shape) * maxNorm(fitted.slopes(middle).map((slope, k) => slope * radius[k]));
  if (unit === 0) return middle;

  const model = new Model();
  const u = model.variables("u", [middle.length], { lower: -1, upper: 1 });
  const height = model.variable("height");
  for (const { value, slopes } of fitted.planes) {
    const rise = sum(slopes, (slope, k) => u.at(k).times((slope * radius[k]) / unit));
    model.constrain(height.ge(rise.plus((value + dot(slopes, shift) - level) / unit)));
  }
  model.minimize(height);
  const result = await solveDirect(model);
  if (result.status !== "optimal") throw new SolverError(`the search over the box ended with status ${result.status}`);
  return middle.map((value, k) => clamp(value + radius[k] * result.value(u.at(k)), lower[k], upper[k]));
}
