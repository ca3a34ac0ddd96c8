import { type Model as Tableau, solve } from "yalps";
import type { Problem } from "../model/problem.js";
import { forEachEntry } from "../model/sparse.js";
import { indicesWhere } from "../model/vectors.js";
import type { Backend, Outcome, Settings } from "./backend.js";
import { Clock } from "./clock.js";
import { checkNativeOptions } from "./native-options.js";

const OPTION_TYPES = {
  precision: "number",
  checkCycles: "boolean",
  maxPivots: "number",
  tolerance: "number",
  timeout: "number",
  maxIterations: "number",
};
/** YALPS has one number for its pivot tolerance and for the rounding of its results. */
const PRECISION = { usual: 1e-9, precise: 1e-11 };
const PIVOTS = { first: 128, most: 16_384 };
const OBJECTIVE_KEY = -1;

export const yalps: Backend = {
  name: "yalps",
  capabilities: {
    integers: true,
    quadratic: false,
    bounds: false,
    duals: false,
    algorithms: ["simplex"],
    maxCells: 1e6,
  },
  solve: (problem, settings) => new Promise((resolve) => resolve(run(problem, settings))),
};

function run(problem: Problem, settings: Settings): Outcome {
  checkNativeOptions("YALPS", settings, OPTION_TYPES);
  const clock = new Clock(settings);
  const tableau = toTableau(problem);
  // YALPS watches the time only between branches, so an LP with a time limit gets a doubling allowance of pivots.
  const isRationed = settings.timeLimit !== undefined && !problem.integer;
  for (let maxPivots = isRationed ? PIVOTS.first : PIVOTS.most; maxPivots <= PIVOTS.most; maxPivots *= 2) {
    const { status, variables, result } = solve(tableau, {
      precision: settings.precise ? PRECISION.precise : PRECISION.usual,
      timeout: 1000 * (settings.timeLimit ?? Infinity),
      maxPivots,
      ...settings.native,
    });
    const values = new Float64Array(problem.cost.length);
    for (const [column, value] of variables) values[column] = value;
    if (status === "optimal") return { status, values };
    if (status === "timedout") return { status: "limit", values: Number.isNaN(result) ? undefined : values };
    if (status !== "cycled") return { status };
    if (clock.expired) return { status: "limit" };
  }
  return { status: "undecided" };
}

function toTableau({ sense, cost, matrix, rowLower, rowUpper, integer }: Problem): Tableau<number, number> {
  const columns = Array.from(cost, (value): [number, number][] => [[OBJECTIVE_KEY, value]]);
  forEachEntry(matrix, (row, column, value) => columns[column].push([row, value]));
  return {
    direction: sense,
    objective: OBJECTIVE_KEY,
    constraints: Array.from(rowLower, (min, row) => [row, { min, max: rowUpper[row] }] as const),
    variables: [...columns.entries()],
    integers: integer && indicesWhere(cost.length, (column) => integer[column] === 1),
  };
}
