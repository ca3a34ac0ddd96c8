import { InputError } from "../../errors.js";
import type { Expression, Operand } from "../../model/algebra/expression.js";
import { dot } from "../../numeric/vectors.js";
import { refuseExtra } from "../../schema/calls.js";
import { option } from "../../schema/mentions.js";
import type { Level } from "../problem/levels.js";
import { FAMILIES } from "../problem/link.js";
import type { ColumnNames } from "../problem/observations.js";
import type { Curvature } from "../problem/shape.js";
import { jointColumns } from "../problem/term-shape.js";
import { asExpression } from "./as-expression.js";
import { ConvexHull } from "./convex-hull.js";
import type { Box, Extremum } from "./extremum.js";
import { checkPoint, type FunctionData, jointPart, type Plane } from "./function-data.js";
import { highestPlane, type PlaneFinder } from "./highest-plane.js";
import { refuseLevels } from "./levels.js";
import { effectOf } from "./linear-terms.js";
import { type FittedTerm, isBeyond, termIndices, termSlope, termValue } from "./terms.js";

/** Planes whose heights differ by less than this share of their terms are equally high. */
const TIE = 1e-14;

/** A fitted function. Users see it as the interface of the same name in published.ts, which describes it. */
export class FittedFunction implements FunctionData {
  readonly names: ColumnNames;
  readonly shape: Curvature;
  readonly error: FunctionData["error"];
  readonly link?: FunctionData["link"];
  readonly center: readonly number[];
  readonly planes: readonly Plane[];
  readonly coefficients: readonly number[];
  readonly origin?: readonly number[];
  readonly reference?: readonly number[];
  readonly terms?: readonly FittedTerm[];
  /**
   * For a fit with `by`: the levels that were fitted, in order. Such a fit has no planes or terms of its own, and is
   * evaluated through {@link level}.
   */
  declare readonly levels?: readonly string[];
  readonly #termIndices: readonly number[];
  readonly #data: FunctionData;
  #finder: PlaneFinder | undefined;
  readonly #offset: Float64Array;
  #hull: ConvexHull | undefined;
  #joint: FittedFunction | undefined;

  constructor(data: FunctionData) {
    this.names = data.names;
    this.shape = data.shape;
    this.error = data.error;
    this.link = data.link;
    this.center = data.center;
    this.planes = data.planes;
    this.coefficients = data.coefficients;
    this.origin = data.origin;
    this.reference = data.reference;
    this.terms = data.terms;
    this.#termIndices = termIndices(data);
    this.#data = data;
    this.#offset = new Float64Array(data.center.length);
  }

  /** Points with the same convex hull as the data's x. They are found when they are first asked for. */
  get support(): readonly (readonly number[])[] {
    return this.#data.support;
  }

  /**
   * The function of one level of a fit with `by`, with the shared linear terms. Throws an InputError for a level that
   * was not fitted.
   *
   * @example
   * ```ts
   * import { fit } from "hullfit";
   *
   * const by = ["east", "east", "east", "west", "west", "west"];
   * const f = await fit({ x: [0, 1, 2, 0, 1, 2], y: [1, 0, 1, 9, 5, 4] }, { by });
   * console.log(f.levels?.join(), f.level("west").predict([0.5]).toFixed(1)); // east,west 7.0
   * ```
   */
  level(level: Level): FittedFunction {
    throw new InputError(`this fit has no level ${JSON.stringify(level)}: it was made without ${option("by")}`);
  }

  /**
   * The value at a point, which has one number for each column of x. `linear` holds the values of the linear terms, if
   * the fit has any. A logistic fit gives a probability, and a Poisson fit the mean for an exposure of 1.
   *
   * @example
   * ```ts
   * import { fit } from "hullfit";
   *
   * const f = await fit({ x: [0, 1, 2, 0, 1, 2], y: [1, 0, 1, 4, 3, 4] }, { linear: [0, 0, 0, 1, 1, 1] });
   * console.log(f.predict([0.5], [1]).toFixed(1)); // 3.5
   * ```
   */
  predict(point: ArrayLike<number>, linear: ArrayLike<number> = []): number {
    const value = this.predictLink(point, linear);
    return this.link ? FAMILIES[this.link].mean(value) : value;
  }

  /** The log odds of a logistic fit, or the logarithm of a Poisson fit's mean. For any other fit it is `predict`. */
  predictLink(point: ArrayLike<number>, linear: ArrayLike<number> = []): number {
    refuseLevels(this);
    checkPoint(linear, this.names.linear, "the linear terms");
    const { value, slopes } = this.#activePlane(point);
    let height = value + dot(this.#offset, slopes);
    const { terms } = this;
    for (let k = 0; terms && k < terms.length; k++) height += termValue(terms[k], point[this.#termIndices[k]]);
    const effect = effectOf(this, linear);
    return this.error === "multiplicative" ? height * Math.exp(effect) : height + effect;
  }

  /** What each of `terms` adds to the value at a point. */
  termValues(point: ArrayLike<number>): number[] {
    refuseLevels(this);
    checkPoint(point, this.names.x, "a point");
    return this.terms?.map((term, k) => termValue(term, point[this.#termIndices[k]])) ?? [];
  }

  /**
   * What {@link predictLink} would give, as an expression of a model's variables. It is convex or concave, as the fit
   * is. Each term is a {@link piecewise} function. One that is only monotone, or that bends against its use, makes the
   * model an integer program and needs bounds on its argument.
   *
   * For a logistic fit it is the log odds, so a probability of at least p is `at(…).ge(Math.log(p / (1 - p)))`. For a
   * Poisson fit it is the logarithm of the mean.
   *
   * @example
   * ```ts
   * import { fit, Model, solve } from "hullfit";
   *
   * const cost = await fit({ x: [1, 2, 3, 4], y: [5, 2, 1, 3] });
   * const model = new Model();
   * const crew = model.variable("crew", { lower: 1, upper: 2.5 });
   * model.minimize(cost.at([crew]));
   * const result = await solve(model);
   * if (result.status === "optimal") console.log(result.objective.toFixed(1)); // 1.5
   * ```
   */
  at(point: Iterable<Operand>, linear: Iterable<Operand> = []): Expression {
    refuseExtra("at", arguments, 2);
    refuseLevels(this);
    return asExpression(this, point, linear);
  }

  /**
   * A subgradient at a point (a supergradient, if concave): the slopes of the plane that gives the value there. Linear
   * terms add nothing. In the column of a term, it is that term's slope to the right. Under a link, these are
   * slopes of {@link predictLink}.
   */
  slopes(point: ArrayLike<number>): number[] {
    refuseLevels(this);
    const { value, slopes } = this.#activePlane(point);
    // At a kink, planes within round-off count as tied. The earliest is taken, which is the flattest.
    const size = slopes.reduce((total, slope, k) => total + Math.abs(slope * this.#offset[k]), Math.abs(value));
    const found = [...this.planes[this.#highest(this.#offset, TIE * size)].slopes];
    this.terms?.forEach((term, k) => (found[this.#termIndices[k]] = termSlope(term, point[this.#termIndices[k]])));
    return found;
  }

  /**
   * Whether a point lies outside the convex hull of the data, where a prediction is an extrapolation. The column of a
   * term need only be within its own range.
   */
  isOutside(point: ArrayLike<number>): boolean {
    refuseLevels(this);
    checkPoint(point, this.names.x, "a point");
    const { names, terms } = this;
    if (!terms) return !(this.#hull ??= new ConvexHull(this.support)).contains(point);
    if (terms.some((term, k) => isBeyond(term, point[this.#termIndices[k]]))) return true;
    const joint = jointColumns(names.x, terms);
    return joint.length > 0 && this.#f.isOutside(joint.map((k) => point[k]));
  }

  /**
   * The lowest point of a convex fit in a box, by default the data's bounding box. Of many such points it is one within
   * the data, if possible. Terms may have any shape, and linear terms add nothing.
   *
   * @example
   * ```ts
   * import { fit } from "hullfit";
   *
   * const f = await fit({ x: [1, 2, 3, 4], y: [5, 2, 1, 3] });
   * const { point, value } = await f.minimize();
   * console.log(point[0].toFixed(1), value.toFixed(1)); // 3.0 1.0
   * ```
   */
  async minimize(box: Box = {}): Promise<Extremum> {
    refuseExtra("minimize", arguments, 1, InputError);
    return (await import("./extremum.js")).findExtremum(this, this.#f, "minimize", box);
  }

  /**
   * The highest point of a concave fit in a box. It is otherwise like {@link minimize}. A fit of terms alone allows
   * both.
   */
  async maximize(box: Box = {}): Promise<Extremum> {
    refuseExtra("maximize", arguments, 1, InputError);
    return (await import("./extremum.js")).findExtremum(this, this.#f, "maximize", box);
  }

  /** The function of the columns that are not terms. */
  get #f(): FittedFunction {
    refuseLevels(this);
    return this.terms ? (this.#joint ??= new FittedFunction(jointPart(this))) : this;
  }

  get #highest(): PlaneFinder {
    return (this.#finder ??= highestPlane(this));
  }

  /** Also leaves point − center in `#offset`. */
  #activePlane(point: ArrayLike<number>): Plane {
    checkPoint(point, this.names.x, "a point");
    const offset = this.#offset;
    for (let k = 0; k < offset.length; k++) offset[k] = point[k] - this.center[k];
    return this.planes[this.#highest(offset)];
  }
}
