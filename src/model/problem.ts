import type { SparseMatrix } from "../numeric/sparse.js";
import type { Form } from "./algebra/form.js";
import type { Quadratic } from "./algebra/quadratic.js";
import type { Logic } from "./logic/logic.js";

/** Whether a lower or a higher objective is better. */
export type Sense = "minimize" | "maximize";

/** Columns of a problem: their costs, bounds and constraint entries. A missing bound is ±Infinity. */
export interface Columns {
  /** The linear coefficient of each column in the objective. */
  readonly cost: Float64Array;
  /** The lower bound of each column. */
  readonly lower: Float64Array;
  /** The upper bound of each column. */
  readonly upper: Float64Array;
  /** The coefficients of the rows, stored by column. */
  readonly matrix: SparseMatrix;
}

/**
 * The one form that every model compiles to and every backend reads:
 *
 *     optimize    offset + costᵀx + ½ xᵀ hessian x
 *     subject to  rowLower ≤ matrix x ≤ rowUpper,  lower ≤ x ≤ upper
 */
export interface Problem extends Columns {
  /** Whether to minimize or to maximize. */
  readonly sense: Sense;
  /** The constant of the objective. */
  readonly offset: number;
  /** The lower bound of each row, or −Infinity. */
  readonly rowLower: Float64Array;
  /** The upper bound of each row, or Infinity. */
  readonly rowUpper: Float64Array;
  /** Symmetric, with both triangles stored. Absent when the objective is linear. */
  readonly hessian?: SparseMatrix;
  /** 1 for each integer column. Absent when all columns are continuous and there is no logic. */
  readonly integer?: Uint8Array;
  /** @internal What else a point must meet. No backend and no user gets this: `withLogicAsRows` restates it first. */
  readonly logic?: Logic;
  /** @internal The quadratic parts of some rows, which `matrix` leaves out. Only row generation takes these. */
  readonly quadratics?: readonly QuadraticRow[];
}

/** @internal */
export interface QuadraticRow extends Quadratic {
  readonly row: number;
  /** If it is a cone: two forms that are never negative, and whose product is the size of `axis`. */
  readonly cone?: readonly [Form, Form];
}
