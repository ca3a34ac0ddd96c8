import * as t from "io-ts";
import { DIRECT_OPTIONS, type DirectOptions } from "../backends/options.js";
import type { Variable } from "../model/algebra/expression.js";
import type { Constraint } from "../model/model.js";
import type { BlockLabel } from "../model/store.js";
import { isObject } from "../schema/calls.js";
import { callback, nonnegative, numberThat, oneOf, satisfying } from "../schema/codecs.js";
import { copied, readOptions } from "../schema/options.js";

/** The state of a decomposition after a round. `objective` and `bound` enclose the optimum. */
export interface Progress {
  /** "feasibility" until the master has a feasible point. */
  readonly phase: "feasibility" | "optimality";
  /** The number of rounds of column generation so far. */
  readonly round: number;
  /** That of the best feasible point; infinite until there is one. */
  readonly objective: number;
  /** The best Lagrangian bound; infinite while every pricing has found a ray. */
  readonly bound: number;
  /** The distance between the two, relative to the objective without its constant. */
  readonly gap: number;
  /** How many columns have been generated. */
  readonly columns: number;
  /** For an integer program: how many nodes of the search tree have been solved. */
  readonly nodes?: number;
  /** The time since the solve began. */
  readonly seconds: number;
}

/** A point of a block, or a ray along which it improves without end. Variables left out are zero. */
export type BlockAnswer =
  | {
      /** The variables of the point, each with its value. */
      readonly point: Iterable<readonly [Variable, number]>;
      /** The point may not be the best one, so the backend is asked whenever it does not improve the master. */
      readonly heuristic?: boolean;
      /** No point has a better cost. In an integer program this is taken on trust, which spares the backend. */
      readonly bound?: number;
    }
  | {
      /** The variables of the ray, each with its entry. */
      readonly ray: Iterable<readonly [Variable, number]>;
    };

/** The bounds that branching has left an integer variable with, where they are tighter than the model's. */
export interface Decision {
  /** The variable that was branched on. */
  readonly variable: Variable;
  /** Its lower bound at this node. */
  readonly lower: number;
  /** Its upper bound at this node. */
  readonly upper: number;
}

/**
 * Optimizes Σ cost(variable) × variable over one block's constraints and bounds, in the sense of the model.
 * Returning undefined, or a point that breaks a decision, leaves this call to the backend.
 */
export type BlockPricer = (
  cost: (variable: Variable) => number,
  decisions?: readonly Decision[],
) => BlockAnswer | undefined | Promise<BlockAnswer | undefined>;

/** A variable ≥ 0 that the model does not hold: its objective coefficient, and its terms in linking constraints. */
export interface ImplicitColumn {
  /** Its coefficient in the objective. */
  readonly cost: number;
  /** Its coefficient in each linking constraint that it enters. */
  readonly coefficients: ReadonlyMap<Constraint, number>;
}

/** A family of columns too large to write down, known only through its pricer. */
export interface ImplicitBlock {
  /** Limits on the sum of its columns' weights. By default there are none. */
  readonly total?: {
    /** The least sum. Default 0. */
    readonly lower?: number;
    /** The greatest sum. By default there is no limit. */
    readonly upper?: number;
  };
  /** With "integer", the weights are whole numbers. Default "continuous". */
  readonly type?: "continuous" | "integer";
  /** Every column costs a whole number. With whole weights, the bound can then be rounded. */
  readonly wholeCosts?: boolean;
  /** `price` may miss the best column. Without a `bound`, nothing is then proved. */
  readonly heuristic?: boolean;
  /** A value that no column improves on in what `price` optimizes. */
  bound?(dual: (constraint: Constraint) => number, costWeight: number): number | Promise<number>;
  /**
   * Returns a column that optimizes costWeight × cost − Σ dual(constraint) × coefficient in the sense of the model,
   * and any others worth trying. `costWeight` is 0 while a feasible point is sought, and otherwise 1.
   * `fixed` has the weights that a dive has settled on so far.
   */
  price(
    dual: (constraint: Constraint) => number,
    costWeight: number,
    fixed?: ReadonlyMap<ImplicitColumn, number>,
  ): readonly ImplicitColumn[] | Promise<readonly ImplicitColumn[]>;
}

export const DECOMPOSE_OPTIONS = t.partial({
  /** Self-adjusting smoothing within a penalized box (the default), that box alone, or none. */
  stabilization: oneOf("none", "smoothing", "box"),
  /**
   * The relative gap at which to stop. For an LP the default is 1e-8, and if it is too wide to verify an optimum, the
   * status is "limit". For an integer program it means what it does in a direct solve.
   */
  gap: nonnegative,
  /** The most rounds of column generation. Reaching it gives the status "limit". */
  maxRounds: numberThat("a whole number ≥ 0", (value) => value >= 0 && Math.floor(value) === value),
  /** Called after each round. */
  onProgress: callback<(progress: Progress) => void>(),
  /** Pricers that come before the backend, by the label of their block. */
  pricers: copied(satisfying("a plain object with a function for each block", arePricers)),
  /** Families of columns that the model does not hold, each with its pricer. */
  implicitBlocks: copied(
    t.readonlyArray(
      satisfying("an implicit block", isImplicitBlock),
      "a list of objects, each with a price function and, if it has a total, 0 ≤ lower ≤ upper",
    ),
  ),
});

/** How to decompose a model. */
export interface DecomposeOptions extends Readonly<t.TypeOf<typeof DECOMPOSE_OPTIONS>> {}

/** The ways to keep the master's duals from oscillating between rounds. */
export type StabilizationName = t.TypeOf<typeof DECOMPOSE_OPTIONS.props.stabilization>;

export const STRATEGY_OPTIONS = t.partial({
  /** Solve along the blocks of the constraints: by Dantzig–Wolfe decomposition, and with integers by branch-and-price. */
  decompose: satisfying("true, false or an object of options", (value): value is boolean | DecomposeOptions => {
    return typeof value === "boolean" || isObject(value);
  }),
});

export const SOLVE_OPTIONS = t.partial({ ...DIRECT_OPTIONS.props, ...STRATEGY_OPTIONS.props });

/** The options of `solve`. */
export interface SolveOptions extends DirectOptions, Readonly<t.TypeOf<typeof STRATEGY_OPTIONS>> {}

const IMPLICIT_BLOCK = t.partial({
  price: t.unknown,
  total: t.unknown,
  type: oneOf("continuous", "integer"),
  wholeCosts: t.boolean,
  heuristic: t.boolean,
  bound: callback(),
});
const TOTAL = t.partial({ lower: t.unknown, upper: t.unknown });

/** A checked copy of the options of a decomposition. */
export function readDecomposeOptions(given: DecomposeOptions): DecomposeOptions {
  const options = readOptions(DECOMPOSE_OPTIONS, given, "decompose");
  options.implicitBlocks?.forEach((block, k) => {
    const path = `decompose.implicitBlocks[${k}]`;
    // An instance of a class may keep whatever it needs beside its methods.
    const { type, wholeCosts, heuristic } = block;
    const isPlain = Object.getPrototypeOf(block) === Object.prototype;
    readOptions(IMPLICIT_BLOCK, isPlain ? block : { type, wholeCosts, heuristic }, path);
    if (block.total) readOptions(TOTAL, block.total, `${path}.total`);
  });
  return options;
}

function arePricers(value: unknown): value is Readonly<Record<BlockLabel, BlockPricer>> {
  return isObject(value) && !(value instanceof Map) && Object.values(value).every(callback().is);
}

function isImplicitBlock(block: unknown): block is ImplicitBlock {
  if (!isObject(block) || !callback().is(block.price)) return false;
  const { total = {} } = block;
  if (!isObject(total)) return false;
  const { lower = 0, upper = Infinity } = total;
  return nonnegative.is(lower) && nonnegative.is(upper) && lower <= upper && lower < Infinity;
}
