import { InputError } from "../errors.js";
import { quote } from "../io/wording.js";
import { choice, number, readChoice, readNumber, text, toggle, type Flag, type Usage } from "./flags.js";

const json = toggle("print one JSON object");
const backend = choice(["highs", "glpk", "yalps", "interior"], "the solver");
const algorithm = choice(["simplex", "ipm"], "the solver's algorithm");
const timeLimit = number("SECONDS", "stop early and report how far the work got");

const maxSlope: Flag<number | number[] | "auto"> = {
  placeholder: "L|L,L|auto",
  help: "bound each partial slope's size, in the data's units; auto cross-validates",
  read(value, flag) {
    if (value === "auto") return value;
    const bounds = value.split(",").map((bound) => readNumber(bound, flag));
    return bounds.length === 1 ? bounds[0] : bounds;
  },
};

const header: Flag<boolean> = {
  placeholder: "yes|no",
  help: "whether the first row holds column names (default: detected)",
  read: (value, flag) => readChoice(["yes", "no"], value, flag) === "yes",
};

const skipRows: Flag<number[]> = {
  placeholder: "N,N",
  help: "leave out these rows, numbered as a spreadsheet shows them",
  read(value, flag) {
    if (/^[1-9]\d*(,[1-9]\d*)*$/.test(value)) return value.split(",").map(Number);
    throw new InputError(`${flag} must be row numbers such as 1,2,40, not ${quote(value)}`);
  },
};

const TABLE_FLAGS = {
  dropMissing: toggle("leave out rows with a missing value in a used column"),
  delimiter: text("CHARACTER|tab|space", "what separates cells (default: detected)"),
  decimal: choice(["point", "comma"], "the decimal mark (default: detected)"),
  header,
  skipRows,
  sheet: text("NAME", "the sheet of an .xlsx workbook"),
};

export const FIT = {
  name: "fit",
  operands: ["DATA"],
  summary: "Fit a convex or concave function to a table",
  details: "DATA is CSV or other delimited text, JSON records, an .xlsx workbook, or - for standard input.",
  flags: {
    y: text("COL", "the response (default: the last column)"),
    x: text("COL,COL", "the predictors (default: the other numeric columns)"),
    out: text("FIT.json", "save the fit, for hullfit predict"),
    plot: text("FILE.svg", "draw the fit"),
    json,
    loss: choice(["lad", "ls", "quantile", "expectile", "huber"], "default: lad, least absolute deviations"),
    tau: number("T", "the level of a quantile or expectile, between 0 and 1"),
    delta: number("D", "where Huber's loss turns linear, in the units of y"),
    shape: choice(["convex", "concave"], "default: convex"),
    monotone: text("increasing|decreasing|COL:increasing,...", "a direction for all predictors, or for some"),
    maxSlope,
    weights: text("COL", "a weight for each row"),
    linear: text("COL,COL", "columns that enter linearly"),
    method: choice(["auto", "primal", "dual", "decomposition"], "default: auto, the fastest"),
    backend,
    algorithm,
    gap: number("G", "the relative gap at which the fit is optimal (default: 1e-6)"),
    timeLimit,
    ...TABLE_FLAGS,
  },
  examples: [
    "data.csv --plot fit.svg",
    "data.csv --y cost --x Q,r --loss ls --out fit.json",
    "firms.xlsx --y output --shape concave --monotone increasing --loss quantile --tau 0.9",
  ],
} satisfies Usage;

export const PREDICT = {
  name: "predict",
  operands: ["FIT.json", "DATA"],
  summary: "Evaluate a saved fit at the rows of a table",
  details: "Columns are matched by name and others are ignored. Prints CSV, one row for each row of DATA.",
  flags: { json, ...TABLE_FLAGS },
  examples: ["fit.json new.csv > predictions.csv", "fit.json new.csv --json"],
} satisfies Usage;

export const SOLVE = {
  name: "solve",
  operands: ["MODEL"],
  summary: "Solve a linear, mixed-integer or convex quadratic model",
  details: "MODEL is an .mps or .lp file.",
  flags: {
    backend,
    blocks: text("FILE.dec", "use Dantzig–Wolfe decomposition with these blocks (GCG format)"),
    relax: toggle("treat integer variables as continuous"),
    algorithm,
    timeLimit,
    json,
  },
  examples: ["model.mps", "model.lp --backend interior --json", "model.lp --blocks model.dec --relax"],
} satisfies Usage;
