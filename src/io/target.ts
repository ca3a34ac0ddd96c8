// The inverse of a fitted curve in a table's own terms: the value of one predictor that gives a response.
import { InputError } from "../errors.js";
import type { FittedFunction } from "../estimators/function/fitted-function.js";
import { invert } from "../estimators/function/inverse.js";
import { mergeWarnings } from "../estimators/groups/warnings.js";
import { FAMILIES } from "../estimators/problem/link.js";
import { TERM_SIGNS } from "../estimators/problem/term-shape.js";
import type { FitSummary } from "../estimators/result/summary.js";
import { option } from "../schema/mentions.js";
import { answerByLevel } from "./held-level.js";
import { type ColumnValues, encodeAll, findRanges, holdTerms, type OptimumOptions } from "./optimum.js";
import { decodeLinear, encodingOf, inOwnUnits, linearColumns } from "./table/encode/encoding.js";
import { decodeValue, encodeValue } from "./table/encode/single-value.js";
import type { Cell } from "./table/table.js";
import { list, quote } from "./text/wording.js";

type Fitted = FittedFunction & Pick<FitSummary, "undetermined">;

export interface TargetOptions extends Omit<OptimumOptions, "sense"> {
  /** The response to reach, in its own units: for a logistic fit a probability, and for a Poisson fit a mean. */
  readonly target: number;
}

/** Where a fit has a given response. */
export interface FitTarget {
  /** The predictor that was solved for. */
  readonly column: string;
  /** Its values that give the response, in increasing order. `from` and `to` differ only on a plateau. */
  readonly solutions: readonly { readonly from: Cell; readonly to: Cell }[];
  /** The value of each predictor at the least solution. Absent if there is none. */
  readonly point?: ColumnValues;
  readonly linear: ColumnValues;
  /** Whether any solution lies outside the data. */
  readonly outside: boolean;
  readonly warnings: readonly string[];
  readonly level?: string;
}

/** One answer for each level, unless `at` names one. A fit without levels has a single answer. */
export async function findTarget(
  fitted: Fitted,
  options: TargetOptions,
): Promise<{ answers: FitTarget[]; warnings: readonly string[] }> {
  const { names, link } = fitted;
  const [value] = encodeValue(options.target, encodingOf(names, names.y), `the target of ${quote(names.y)}`);
  if (link && !Number.isFinite(FAMILIES[link].link(value))) {
    const { most } = FAMILIES[link];
    const range = most < Infinity ? `strictly between 0 and ${most}` : "above 0";
    throw new InputError(
      `the target is a ${link === "logit" ? "probability" : "mean"}, so it must be ${range}, not ${value}`,
    );
  }
  if (!fitted.levels) {
    const answer = targetOf(fitted, value, options);
    return { answers: [answer], warnings: answer.warnings };
  }
  const answers = await answerByLevel(fitted, options.at, (own, at) => targetOf(own, value, { ...options, at }));
  return { answers, warnings: mergeWarnings(names.by ?? "", answers) };
}

/** `value` is the target in the fit's own numbers. */
function targetOf(fitted: Fitted, value: number, options: TargetOptions): FitTarget {
  const { names, undetermined } = fitted;
  const held = encodeAll(names, [...names.x, ...linearColumns(names)], options.at, "fixed value");
  const column = freeColumn(names.x, held);
  const place = names.x.indexOf(column);
  const ranges = findRanges(fitted, options, held);
  const [lower, upper] = ranges[place].map((side) => side.value);
  const point = ranges.map(([side]) => side.value);
  const warnings: string[] = [];
  const linear = holdTerms(fitted, held, warnings);
  const { stretches, least, most } = invert(fitted, { column: place, lower, upper, point, linear }, value);

  const decode = (number: number, name = column): Cell => decodeValue(number, encodingOf(names, name));
  const short = (cell: Cell): Cell => (typeof cell === "number" ? Number(cell.toPrecision(5)) : cell);
  const across = (from: number, to: number): string =>
    `${quote(column)} from ${short(decode(from))} to ${short(decode(to))}`;
  if (stretches.length === 0) {
    const [low, high] = [least, most].map((height) => short(inOwnUnits(names, names.y, height)));
    const advice = staysLevel(fitted, column)
      ? "beyond the data this curve stays level"
      : `to extrapolate, pass ${option("lower")} or ${option("upper")}`;
    warnings.push(
      `the fit does not reach ${options.target}: for ${across(lower, upper)} it lies between ${low} and ${high}; ${advice}`,
    );
  }
  if (stretches.length > 1) {
    const advice = `choose one with ${option("lower")} or ${option("upper")}`;
    warnings.push(
      `the fit is not monotone in ${quote(column)}, and has the target in ${stretches.length} places; ${advice}`,
    );
  }
  for (const { from, to } of stretches.filter((stretch) => stretch.from < stretch.to)) {
    warnings.push(`the fit is level at the target, so every value of ${across(from, to)} gives it`);
  }
  if (undetermined?.slopes) {
    const cause = `the data does not separate the shape from ${list(undetermined.terms.map(quote))}`;
    warnings.push(`${cause}, so the solution is arbitrary; fit again without such terms`);
  }
  const outside = stretches.some(({ from, to }) => [from, to].every((end) => fitted.isOutside(point.with(place, end))));
  if (outside) warnings.push("a solution lies outside the convex hull of the data, so it is an extrapolation");
  const first = stretches.length > 0 ? point.with(place, stretches[0].from) : undefined;
  return {
    column,
    solutions: stretches.map(({ from, to }) => ({ from: decode(from), to: decode(to) })),
    point: first && Object.fromEntries(names.x.map((name, k) => [name, decode(first[k], name)])),
    linear: Object.fromEntries(decodeLinear(names, linear)),
    outside,
    warnings,
  };
}

function freeColumn(columns: readonly string[], held: ReadonlyMap<string, unknown>): string {
  const free = columns.filter((name) => !held.has(name));
  if (free.length === 1) return free[0];
  throw new InputError(
    free.length === 0
      ? `every predictor is held, so none is left to reach the target; leave one out of ${option("at")}`
      : `a target is solved for one predictor; hold all but one of ${list(free.map(quote))} with ${option("at")}`,
  );
}

function staysLevel({ terms }: Fitted, name: string): boolean {
  return terms?.some(({ column, shape }) => column === name && TERM_SIGNS[shape].curvature === 0) ?? false;
}
