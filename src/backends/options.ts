import * as t from "io-ts";
import type { Variable } from "../model/algebra/expression.js";
import { isList, isObject } from "../schema/calls.js";
import { callback, Choice, nonnegative, numberThat, objectWith, satisfying } from "../schema/codecs.js";
import { copied } from "../schema/options.js";
import { ALGORITHMS, type Backend, type Settings } from "./backend.js";
import { BACKEND_NAMES, type RowGenerator } from "./catalog.js";
import type { SearchProgress } from "./progress.js";
import type { Solution } from "./result.js";

export const BACKEND_NAME = new Choice(BACKEND_NAMES);

/** What `solve` and `fit` both take. */
export const SOLVER_OPTIONS = t.partial({
  /** A name, or any object that implements `Backend`. */
  backend: t.union([BACKEND_NAME, objectWith<Backend>("a Backend", "solve")], `${BACKEND_NAME.name}, or a Backend`),
  /** The simplex method or an interior-point method. By default the backend chooses. */
  algorithm: new Choice(ALGORITHMS),
  /** The most seconds to take. Work that is stopped returns the best that it has found. */
  timeLimit: nonnegative,
  /** The most threads to use; by default, one for each core. The result is the same for any number. */
  threads: numberThat("a whole number ≥ 1", (value) => Number.isInteger(value) && value >= 1),
  /** Stops the work like a time limit. */
  signal: satisfying("an AbortSignal", (value): value is AbortSignal => {
    // A request without a signal holds null, and callers pass that on.
    return value === null || (isObject(value) && "aborted" in value);
  }),
});

/** What `findConflict` and `sensitivity` take. */
export const LIMIT_OPTIONS = t.partial({
  /** The most seconds to take. */
  timeLimit: SOLVER_OPTIONS.props.timeLimit,
  /** Stops the work like a time limit. */
  signal: SOLVER_OPTIONS.props.signal,
});

/** The limits on an analysis of a model. */
export interface LimitOptions extends Readonly<t.TypeOf<typeof LIMIT_OPTIONS>> {}

export const DIRECT_OPTIONS = t.partial({
  ...SOLVER_OPTIONS.props,
  /** Options in the solver's own vocabulary. Its adapter checks them. */
  native: copied(satisfying("an object", (value): value is NonNullable<Settings["native"]> => isObject(value))),
  /** A search over integers ends as "optimal" once its bound is within this share of the objective. Default 0. */
  gap: numberThat("a finite number ≥ 0", (value) => value >= 0 && value < Infinity),
  /** A point for such a search to begin with. Variables may be left out. */
  start: satisfying(
    "a solution, or pairs of a variable and its value",
    (value): value is Solution | Iterable<readonly [Variable, number]> =>
      isList(value) || (isObject(value) && callback().is(value.value)),
  ),
  /**
   * The seconds for a second search, without the presolve of the first, that confirms an integer "optimal" or
   * "infeasible". `false` or 0 asks for none, and `true` lets it run to its end. By default it has twice the time of the
   * first, between 0.25 s and 5 s, and a first search of more than 5 s is not repeated. `result.proof` says what came of it.
   */
  confirm: t.union([t.boolean, nonnegative], "true, false or a number of seconds ≥ 0"),
  /**
   * Constraints that are too many to list. It gets a point whose integers are whole, and returns the comparisons that the
   * point violates, or an empty list to accept it. Only a point that it accepts is reported. The model is not changed.
   */
  lazy: callback<RowGenerator>(),
  /** Like `lazy`, for the fractional points of the relaxation. Its rows only speed the search, and must keep every solution. */
  cuts: callback<RowGenerator>(),
  /** Called as a search over integers goes on. */
  onProgress: callback<(progress: SearchProgress) => void>(),
  /** Takes a line for each attempt as it begins and ends, and for each iteration of the interior backend. */
  log: callback<(line: string) => void>(),
});

/** The options of a solve without decomposition. */
export interface DirectOptions extends Readonly<t.TypeOf<typeof DIRECT_OPTIONS>> {}
