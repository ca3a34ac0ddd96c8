import { FIT_OPTIONS, type ApproximateOptions } from "../../estimators/options.js";
import { LOSS_PARAMETERS } from "../../estimators/problem/loss.js";
import { mapFields } from "../../schema/record.js";
import { choice, type Flag, number, readNumber, text, toggle, type Usage } from "../arguments/flags.js";
import { json, SOLVER_FLAGS, TABLE_FLAGS } from "../arguments/shared-flags.js";

const maxSlope: Flag<number | number[] | "auto"> = {
  placeholder: "L|L,L|auto",
  help: "bound each partial slope's size, in the data's units; auto cross-validates",
  read(value, flag) {
    if (value === "auto") return value;
    const bounds = value.split(",").map((bound) => readNumber(bound, flag));
    return bounds.length === 1 ? bounds[0] : bounds;
  },
};

const planes: Flag<number | "auto"> = {
  placeholder: "K|auto",
  help: "use at most K planes, to read or to put in an LP; auto cross-validates",
  read: (value, flag) => (value === "auto" ? value : readNumber(value, flag)),
};

/** The flags whose values go to `fit` as they are, under the same names. */
export const OPTION_FLAGS = {
  loss: choice(
    FIT_OPTIONS.props.loss,
    "default: lad, least absolute deviations; logistic fits a yes or no, and poisson a count",
  ),
  ...mapFields(LOSS_PARAMETERS, ({ help }) => number("NUMBER", help)),
  shape: choice(FIT_OPTIONS.props.shape, "default: convex"),
  returns: choice(FIT_OPTIONS.props.returns, "returns to scale; constant puts every plane through the origin"),
  error: choice(FIT_OPTIONS.props.error, "multiplicative takes the loss of ln y − ln f(x)"),
  efficiency: choice(FIT_OPTIONS.props.efficiency, "with --loss ls: split residuals into noise and inefficiency"),
  frontier: choice(FIT_OPTIONS.props.frontier, "with --efficiency (default: production if concave, cost if convex)"),
  maxSlope,
  tune: toggle("fit for predicting new rows, by held-out loss"),
  planes,
  interval: number("LEVEL", "add a prediction interval for this share of new rows, such as 0.9"),
  method: choice(FIT_OPTIONS.props.method, "default: auto, the fastest"),
  gap: number("G", "the relative gap at which the fit is optimal (default: 1e-6)"),
  ...SOLVER_FLAGS,
} satisfies { [Name in keyof ApproximateOptions]: Flag<ApproximateOptions[Name]> };

export const FIT = {
  name: "fit",
  operands: ["DATA"],
  summary: "Fit a convex or concave function to a table",
  details: "DATA is CSV or other delimited text, JSON records, an .xlsx workbook, or - for standard input.",
  flags: {
    y: text("COL", "the response (default: the last column)"),
    x: text("COL,COL", "the predictors: numbers or dates (default: the other numeric columns, or none with --terms)"),
    out: text("FIT.json", "save the fit, for hullfit predict"),
    rows: text("FILE.csv", "write each row with its fitted value, residual and slopes"),
    plot: text("FILE.svg", "draw the fit"),
    json,
    monotone: text("increasing|decreasing|COL:increasing,...", "a direction for all predictors, or for some"),
    terms: text(
      "COL:SHAPE,...",
      "a curve for each of these columns: increasing, decreasing, convex, concave, or a pair such as concave-increasing",
    ),
    weights: text("COL", "a weight for each row"),
    exposure: text("COL", "with --loss poisson: the time or size over which each row was counted"),
    linear: text("COL,COL", "columns that enter linearly; a category gets an effect for each level"),
    category: text("COL,COL", "linear columns whose numbers are codes for levels"),
    by: text("COL", "fit a function for each level of this column; linear terms stay shared"),
    log: text("COL,COL", "take the logarithms of these columns"),
    ...OPTION_FLAGS,
    ...TABLE_FLAGS,
  },
  examples: [
    "data.csv --plot fit.svg",
    "data.csv --y cost --x Q,r --loss ls --tune --interval 0.9 --out fit.json",
    "sales.csv --y units --x price,day --linear region --log units,price --rows fitted.csv",
    "sales.csv --y units --terms ads:concave-increasing,price:decreasing --plot terms.svg",
    "trial.csv --y response --terms dose:increasing --by site --linear age --plot sites.svg",
    "claims.csv --y claims --terms age:convex --loss poisson --exposure years --tune",
    "firms.xlsx --y output --shape concave --monotone increasing --loss quantile --tau 0.9",
  ],
} satisfies Usage;
