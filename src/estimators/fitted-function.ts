import { InputError } from "../errors.js";
import { dot } from "../model/vectors.js";
import { ConvexHull } from "./convex-hull.js";
import type { Box, Extremum } from "./extremum.js";
import type { Curvature } from "./options.js";

/** The affine function `value + slopesᵀ(x − center)`. Anchoring at the data's center avoids cancellation. */
export interface Plane {
  readonly value: number;
  readonly slopes: readonly number[];
}

export interface ColumnNames {
  readonly x: readonly string[];
  readonly y: string;
  readonly linear: readonly string[];
}

/** A fitted function as plain data. */
export interface FunctionData {
  readonly names: ColumnNames;
  readonly shape: Curvature;
  readonly center: readonly number[];
  readonly planes: readonly Plane[];
  /** One for each linear term. */
  readonly coefficients: readonly number[];
  /** Points with the same convex hull as the data's x. */
  readonly support: readonly (readonly number[])[];
}

/** The paper's (2): the maximum of planes (the minimum, if concave), plus any linear terms. */
export class FittedFunction implements FunctionData {
  readonly names: ColumnNames;
  readonly shape: Curvature;
  readonly center: readonly number[];
  readonly planes: readonly Plane[];
  readonly coefficients: readonly number[];
  readonly #data: FunctionData;
  /** The planes one after another, as value and slopes; negated if concave, so that the highest one counts. */
  readonly #packed: Float64Array;
  readonly #offset: Float64Array;
  #hull: ConvexHull | undefined;

  constructor(data: FunctionData) {
    this.names = data.names;
    this.shape = data.shape;
    this.center = data.center;
    this.planes = data.planes;
    this.coefficients = data.coefficients;
    this.#data = data;
    const entries = data.planes.flatMap((plane) => [plane.value, ...plane.slopes]);
    this.#packed = Float64Array.from(entries, (entry) => (data.shape === "convex" ? entry : -entry));
    this.#offset = new Float64Array(data.center.length);
  }

  /** Read on demand, since a fresh fit finds the vertices of its hull only when they are asked for. */
  get support(): readonly (readonly number[])[] {
    return this.#data.support;
  }

  /** The value at a point. `linear` holds the values of the linear terms, if the fit has any. */
  predict(point: ArrayLike<number>, linear: ArrayLike<number> = []): number {
    checkPoint(linear, this.names.linear, "the linear terms");
    const { value, slopes } = this.#activePlane(point);
    return value + dot(this.#offset, slopes) + dot(linear, this.coefficients);
  }

  /** A subgradient at a point (a supergradient, if concave): the slopes of the plane that gives the value there. */
  slopes(point: ArrayLike<number>): number[] {
    return [...this.#activePlane(point).slopes];
  }

  /** Whether a point lies outside the convex hull of the data, where a prediction is an extrapolation. */
  isOutside(point: ArrayLike<number>): boolean {
    checkPoint(point, this.names.x, "a point");
    this.#hull ??= new ConvexHull(this.support);
    return !this.#hull.contains(point);
  }

  /** The lowest point of a convex fit in a box, by default the data's bounding box. Linear terms count as zero. */
  async minimize(box: Box = {}): Promise<Extremum> {
    return (await import("./extremum.js")).findExtremum(this, "minimize", box);
  }

  /** The highest point of a concave fit in a box, by default the data's bounding box. Linear terms count as zero. */
  async maximize(box: Box = {}): Promise<Extremum> {
    return (await import("./extremum.js")).findExtremum(this, "maximize", box);
  }

  /** Also leaves point − center in `#offset`. */
  #activePlane(point: ArrayLike<number>): Plane {
    checkPoint(point, this.names.x, "a point");
    const offset = this.#offset;
    for (let k = 0; k < offset.length; k++) offset[k] = point[k] - this.center[k];
    return this.planes[this.#scanPlanes(offset)];
  }

  #scanPlanes(offset: Float64Array): number {
    const packed = this.#packed;
    const stride = offset.length + 1;
    let best = 0;
    let highest = -Infinity;
    for (let start = 0; start < packed.length; start += stride) {
      let height = packed[start];
      for (let k = 1; k < stride; k++) height += packed[start + k] * offset[k - 1];
      if (height > highest) {
        highest = height;
        best = start;
      }
    }
    return best / stride;
  }
}

export function checkPoint(point: ArrayLike<number>, names: readonly string[], what: string): void {
  if (point?.length !== names.length) {
    throw new InputError(`${what} must be an array of ${names.length} (${names.join(", ")}), not ${point?.length}`);
  }
  for (let k = 0; k < names.length; k++) {
    if (!Number.isFinite(point[k])) throw new InputError(`${names[k]} in ${what} is ${point[k]}, not a finite number`);
  }
}
