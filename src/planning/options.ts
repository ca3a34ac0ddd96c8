import * as t from "io-ts";
import { DIRECT_OPTIONS } from "../backends/options.js";

const { backend, algorithm, timeLimit, threads, signal, native, confirm, lazy, cuts, log } = DIRECT_OPTIONS.props;

/** `gap` is left out, because a list of optima that are only nearly so would be in the wrong order. */
export const PLANNING_OPTIONS = t.partial({
  /** The solver, as for `solve`. */
  backend,
  /** The simplex method or an interior-point method. */
  algorithm,
  /** The most seconds for all the solves together. */
  timeLimit,
  /** The most threads to use. */
  threads,
  /** Stops the work like a time limit. */
  signal,
  /** Options in the solver's own vocabulary. */
  native,
  /** The seconds for a second search that confirms each integer answer, as for `solve`. */
  confirm,
  /** Constraints that are too many to list, as for `solve`. Every plan meets them. */
  lazy,
  /** Rows that only speed each search, as for `solve`. */
  cuts,
  /** Takes a line for each attempt of each solve. */
  log,
});

/** The options of `solve` that hold for each of a series of solves. */
export interface PlanningOptions extends Readonly<t.TypeOf<typeof PLANNING_OPTIONS>> {}
