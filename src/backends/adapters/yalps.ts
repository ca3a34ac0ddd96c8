import { type Model as Tableau, type Options, solve } from "yalps";
import { senseSign } from "../../model/algebra/objective.js";
import type { Problem } from "../../model/problem.js";
import { Clock } from "../../numeric/clock.js";
import { forEachEntry } from "../../numeric/sparse.js";
import { dot, indicesWhere, total } from "../../numeric/vectors.js";
import type { Backend, Outcome, Settings } from "../backend.js";
import { withOffsetAsColumn } from "../bridges/offset-column.js";
import { asGiven } from "../bridges/reformulation.js";
import { feasibilityFault } from "../verify/feasibility.js";
import { checkNativeOptions } from "./native-options.js";

const OPTION_TYPES = {
  precision: "number",
  checkCycles: "boolean",
  maxPivots: "number",
  tolerance: "number",
  timeout: "number",
  maxIterations: "number",
};

/**
 * YALPS has no rule against cycling, and one `precision` for its least pivot and for the rounding of its results.
 * So a degenerate LP is solved with its costs and right-hand sides moved by distinct tiny amounts, which breaks ties,
 * and magnified, so that a safe least pivot costs no digits.
 */
interface Variant {
  readonly perturbation: number;
  readonly magnification: number;
  readonly precision: number;
  readonly pivotsPerDimension: number;
}

const EXACT: Variant = { perturbation: 0, magnification: 1, precision: 1e-9, pivotsPerDimension: 1 };
const FINE: Variant = { ...EXACT, precision: 1e-11 };
const PERTURBED: Variant = { perturbation: 1e-10, magnification: 2 ** 20, precision: 1e-7, pivotsPerDimension: 5 };
/** A second try takes another path, on which no pivot is small. */
const CAUTIOUS: Variant = { ...PERTURBED, precision: 1e-5 };
/** YALPS drops a branch that runs out of pivots as if it were infeasible, so branches get plenty. */
const BRANCHING: Variant = { ...EXACT, pivotsPerDimension: 100 };
/** YALPS keeps every open branch in memory, and a search over unbounded integers need not end. */
const MAX_BRANCHES = 2 ** 20;
/** YALPS counts whole milliseconds. */
const CLOCK_RESOLUTION = 2;
const LEAST_PIVOTS = 100;
const OBJECTIVE_KEY = -1;

/** YALPS, a dense simplex method in plain JavaScript, for small LPs and MILPs. */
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
  const options = { timeout: 1000 * (settings.timeLimit ?? Infinity), ...settings.native };
  if (problem.integer) return searchToGap(problem, options, settings.gap ?? 0, clock);
  let verdict: Outcome = { status: "undecided" };
  for (const variant of settings.precise ? [FINE, CAUTIOUS] : [EXACT, PERTURBED]) {
    // YALPS itself watches the time only between branches.
    if (clock.expired) return { status: "limit" };
    const outcome = runVariant(problem, variant, options);
    settings.log?.(`simplex with ${variant.perturbation ? "perturbed" : "exact"} data: ${outcome.status}`);
    if (outcome.status === "optimal" && !feasibilityFault(problem, outcome.values, { allowsNoise: true }))
      return outcome;
    // A spurious "infeasible" is likelier than a spurious optimum, and the caller checks both.
    if (verdict.status !== "optimal" && outcome.status !== "undecided") verdict = outcome;
  }
  return verdict;
}

/** YALPS stops short only at a point within a signed share, its `tolerance`, of the relaxation's objective. */
function searchToGap(original: Problem, options: Options, gap: number, clock: Clock): Outcome {
  if (!gap && !options.tolerance) return search(original, options, clock);
  const form = gap ? withOffsetAsColumn(original) : asGiven(original);
  const { problem } = form;
  const root = runVariant({ ...problem, integer: undefined }, BRANCHING, options);
  if (root.status !== "optimal") return search(original, { ...options, tolerance: 0 }, clock);
  const relaxed = dot(problem.cost, root.values);
  const { tolerance = (Math.sign(relaxed) * gap) / (1 + gap) } = options;
  const outcome = search(problem, { ...options, tolerance }, clock);
  if (outcome.status !== "optimal") return form.restore(outcome);
  const found = dot(problem.cost, outcome.values);
  // YALPS rounds the values that it returns.
  const rounding = BRANCHING.precision * (1 + total(problem.cost.map(Math.abs)));
  const mayBeShort = Math.abs(found - relaxed) <= tolerance * relaxed + rounding;
  return form.restore({ ...outcome, bound: problem.offset + (mayBeShort ? relaxed : found) });
}

/** Running out of branches is a limit only if the caller set that limit. */
function search(problem: Problem, options: Options, clock: Clock): Outcome {
  const outcome = runVariant(problem, BRANCHING, { maxIterations: MAX_BRANCHES, ...options });
  if (outcome.status !== "limit") return outcome;
  const isOutOfTime = 1000 * clock.seconds + CLOCK_RESOLUTION >= (options.timeout ?? Infinity);
  return isOutOfTime || options.maxIterations !== undefined ? outcome : { ...outcome, status: "undecided" };
}

function runVariant(problem: Problem, variant: Variant, options: Options): Outcome {
  const { rowCount, columnCount } = problem.matrix;
  const { status, variables, result } = solve(toTableau(problem, variant), {
    precision: variant.precision,
    maxPivots: LEAST_PIVOTS + variant.pivotsPerDimension * (rowCount + columnCount),
    ...options,
  });
  const values = new Float64Array(columnCount);
  for (const [column, value] of variables) values[column] = value / variant.magnification;
  if (status === "optimal") return { status, values };
  if (status === "timedout") return { status: "limit", values: Number.isNaN(result) ? undefined : values };
  return { status: status === "cycled" ? "undecided" : status };
}

function toTableau(problem: Problem, { perturbation, magnification }: Variant): Tableau<number, number> {
  const { sense, cost, matrix, rowLower, rowUpper, integer } = problem;
  // Multiples of an irrational number have distinct fractional parts. Rows are loosened and costs made worse.
  const move = (value: number, sign: number, index: number): number =>
    magnification * (value + sign * perturbation * (1 + ((index * Math.SQRT2) % 1)));
  const columns = Array.from(cost, (value, j): [number, number][] => [
    [OBJECTIVE_KEY, move(value, senseSign(sense), j)],
  ]);
  forEachEntry(matrix, (row, column, value) => columns[column].push([row, value]));
  return {
    direction: sense,
    objective: OBJECTIVE_KEY,
    constraints: Array.from(
      rowLower,
      (lower, i) => [i, { min: move(lower, -1, i), max: move(rowUpper[i], 1, i) }] as const,
    ),
    variables: [...columns.entries()],
    integers: integer && indicesWhere(cost.length, (column) => integer[column] === 1),
  };
}
