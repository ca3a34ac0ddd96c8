import * as t from "io-ts";
import { SOLVER_OPTIONS } from "../backends/options.js";
import { InputError } from "../errors.js";
import { callback, fraction, numberThat, oneOf, satisfying } from "../schema/codecs.js";
import { option } from "../schema/mentions.js";
import { readOptions } from "../schema/options.js";
import { checkLossParameters, ERROR, LOSS_OPTIONS } from "./problem/loss.js";
import { COLUMN_OPTIONS } from "./problem/observations.js";
import { SHAPE_OPTIONS } from "./problem/shape.js";
import { TERM_OPTIONS } from "./problem/term-shape.js";

/** The state of a fit after a round. `objective` and `bound` enclose the least loss, in the data's units. */
export interface FitProgress {
  /** The number of rounds so far. */
  readonly round: number;
  /** The loss of the best function so far. */
  readonly objective: number;
  /** The best lower bound on the loss so far. */
  readonly bound: number;
  /** The relative distance between the two. */
  readonly gap: number;
  /** The time since the fit began. */
  readonly seconds: number;
  /** Present during a search by held-out loss, which reports after each job. The round and the bound are then 0. */
  readonly search?: {
    /** What is being tried, such as "few planes". */
    readonly stage: string;
    /** How many of the stage's jobs have finished. */
    readonly done: number;
    /** How many jobs the stage has. */
    readonly total: number;
  };
}

/** The methods that a caller can ask for by name. */
export const METHOD = oneOf("primal", "dual", "decomposition");

const METHOD_OPTIONS = t.partial({
  /**
   * The default, "auto", generates knots if x has at most one dimension besides any terms, and otherwise is
   * "decomposition". "primal" and "dual" solve a full formulation with n² constraints or variables.
   *
   * Unless `backend` names another, the solver is "interior". For a full LP, or if `algorithm` is "simplex", it is
   * "highs".
   */
  method: oneOf("auto", ...METHOD.choices),
  /** The relative gap at which a fit is optimal. Default 1e-6. */
  gap: fraction,
  /** Called after each round, after each step under a multiplicative error, and after each job of a search. */
  onProgress: callback<(progress: FitProgress) => void>(),
});

export const EFFICIENCY_OPTIONS = t.partial({
  /**
   * Splits the residuals of a least-squares fit into normal noise and half-normal inefficiency. "moments" matches their
   * weighted second and third central moments. "likelihood" matches the second, and maximizes their skew-normal
   * likelihood over σᵤ / σᵥ.
   */
  efficiency: oneOf("moments", "likelihood"),
  /** Whether inefficiency lowers y or raises it. By default a concave fit is of production, and a convex one of cost. */
  frontier: oneOf("production", "cost"),
});

const INTERVAL_OPTIONS = t.partial({
  /**
   * Adds a prediction interval that covers this share of new rows, such as 0.9. It takes up to five more fits, and
   * needs at least 2 / (1 − level) − 1 rows. Under a time limit the fit itself gets half, and the other fits share the
   * rest.
   */
  interval: fraction,
});

/** The options that give up the proof of least loss. */
const APPROXIMATE_OPTIONS = t.partial({
  /** Default "additive". Under "multiplicative" the loss is that of ln y − ln f(x) − coefficientsᵀz. */
  error: ERROR,
  /**
   * Fits for predicting new rows: it averages affine, few-plane and exact fits by their loss on held-out rows. With
   * `terms`, it chooses how smooth each is. It cannot be combined with `planes`.
   */
  tune: satisfying("true or false", t.boolean.is),
  /**
   * The most planes that the fit may have. "auto" takes the fewest, up to 32, whose held-out loss is within a standard
   * error of the least.
   */
  planes: t.union(
    [numberThat("a count", (value) => Number.isInteger(value) && value >= 1), t.literal("auto")],
    "a whole number ≥ 1, or auto",
  ),
});

export const FIT_OPTIONS = t.partial({
  ...LOSS_OPTIONS.props,
  ...SHAPE_OPTIONS.props,
  ...TERM_OPTIONS.props,
  ...COLUMN_OPTIONS.props,
  ...EFFICIENCY_OPTIONS.props,
  ...INTERVAL_OPTIONS.props,
  ...APPROXIMATE_OPTIONS.props,
  ...METHOD_OPTIONS.props,
  ...SOLVER_OPTIONS.props,
});

// The types name each group, since a spread would strip the options of their comments in the published declarations.

/** What is estimated: the loss, the shape and the extra columns. */
export interface EstimatorOptions extends Readonly<
  t.TypeOf<typeof LOSS_OPTIONS> &
    t.TypeOf<typeof SHAPE_OPTIONS> &
    t.TypeOf<typeof TERM_OPTIONS> &
    t.TypeOf<typeof COLUMN_OPTIONS>
> {}

/** What is estimated, and how. */
export interface FitOptions
  extends
    EstimatorOptions,
    Readonly<t.TypeOf<typeof EFFICIENCY_OPTIONS> & t.TypeOf<typeof INTERVAL_OPTIONS>>,
    Readonly<t.TypeOf<typeof METHOD_OPTIONS> & t.TypeOf<typeof SOLVER_OPTIONS>> {}

/** All options of `fit`, with those under which the status may be "approximate". */
export interface ApproximateOptions extends FitOptions, Readonly<t.TypeOf<typeof APPROXIMATE_OPTIONS>> {}

/** The ways to solve an exact fit. */
export type Method = t.TypeOf<typeof FIT_OPTIONS.props.method>;

/** A checked copy. Throws an InputError for the first option that is unknown, malformed, missing or without effect. */
export function readFitOptions(given: ApproximateOptions): ApproximateOptions {
  const options = readOptions(FIT_OPTIONS, given);
  checkLossParameters(options);
  if (options.tune && options.planes !== undefined) {
    throw new InputError(
      `planes cannot be limited in a tuned fit; pass either ${option("tune")} or ${option("planes")}`,
    );
  }
  return options;
}
