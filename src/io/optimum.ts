import { InputError } from "../errors.js";
import { boundingBox } from "../estimators/function/convex-hull.js";
import { ON_SIDE } from "../estimators/function/extremum.js";
import type { FittedFunction } from "../estimators/function/fitted-function.js";
import { referenceOf } from "../estimators/function/linear-terms.js";
import { mergeWarnings } from "../estimators/groups/warnings.js";
import type { ColumnNames } from "../estimators/problem/observations.js";
import type { FitSummary } from "../estimators/result/summary.js";
import { option } from "../schema/mentions.js";
import { answerByLevel } from "./held-level.js";
import { senseFor } from "./sense.js";
import { decodeLinear, encodingOf, inOwnUnits, linearColumns, termNames } from "./table/encode/encoding.js";
import { decodeValue, encodeValue } from "./table/encode/single-value.js";
import { fold } from "./table/find-column.js";
import { didYouMean, list, quote } from "./text/wording.js";

/** Values by column name, as a table would have them: numbers, dates or levels. */
export type ColumnValues = Readonly<Record<string, number | string>>;

/** Where to seek the best point. A bound that is left out is that of the data's range. */
export interface OptimumOptions {
  /** Lower bounds on predictors. */
  readonly lower?: ColumnValues;
  /** Upper bounds on predictors. */
  readonly upper?: ColumnValues;
  /** Holds predictors or linear columns at these values. For a fit with levels, it may name one. */
  readonly at?: ColumnValues;
  /** By default a convex fit is minimized and a concave one maximized. Terms alone may need this, and allow either. */
  readonly sense?: FitOptimum["sense"];
}

/** The best point of a fit, in the table's own terms. */
export interface FitOptimum {
  /** Whether it is the lowest point or the highest. */
  readonly sense: "minimize" | "maximize";
  /** The best value of each predictor. */
  readonly point: ColumnValues;
  /** The linear columns' values. They do not move the point. By default each is 0, or its mean if 0 is outside its range. */
  readonly linear: ColumnValues;
  /** The prediction there, in the response's own units. */
  readonly value: number;
  /** Whether the point lies outside the convex hull of the fitted data. */
  readonly outside: boolean;
  /** For a fit with levels: the level that the point is of. Unless `at` names one, it is the level with the best value. */
  readonly level?: string;
  /** The best point of each level that was searched. */
  readonly levels?: readonly FitOptimum[];
  /** Reasons to doubt the point, such as that it lies where the data ends. */
  readonly warnings: readonly string[];
}

/** Each given value as the numbers that the fit takes, keyed by the fit's own name for its column. */
export function encodeAll(
  names: ColumnNames,
  columns: readonly string[],
  given: ColumnValues = {},
  what: string,
): Map<string, number[]> {
  const result = new Map<string, number[]>();
  for (const [typed, value] of Object.entries(given)) {
    const matches = columns.includes(typed) ? [typed] : columns.filter((column) => fold(column) === fold(typed));
    if (matches.length !== 1) {
      const advice = didYouMean(typed, columns) || `; the choices are ${list(columns.map(quote))}`;
      throw new InputError(`the fit has no column ${quote(typed)} that takes a ${what}${advice}`);
    }
    const [name] = matches;
    if (result.has(name)) throw new InputError(`the ${what} of ${quote(name)} is given twice`);
    result.set(name, encodeValue(value, encodingOf(names, name), `the ${what} of ${quote(name)}`));
  }
  return result;
}

interface Side {
  readonly value: number;
  readonly isGiven: boolean;
}

export function findRanges(
  { names, support }: FittedFunction,
  options: OptimumOptions,
  held: Map<string, number[]>,
): Side[][] {
  const data = boundingBox(support);
  const sides = (["lower", "upper"] as const).map((side) => ({
    bounds: encodeAll(names, names.x, options[side], `${side} bound`),
    defaults: data[side],
  }));
  return names.x.map((name, k) => {
    if (held.has(name) && sides.some(({ bounds }) => bounds.has(name))) {
      throw new InputError(`${quote(name)} has both a fixed value and a bound`);
    }
    const range = sides.map(({ bounds, defaults }) => {
      const given = (held.get(name) ?? bounds.get(name))?.[0];
      return { value: given ?? defaults[k], isGiven: given !== undefined };
    });
    if (range[0].value <= range[1].value) return range;
    const [from, to] = range.map(({ value }) => decodeValue(value, encodingOf(names, name)));
    const advice = range.every(({ isGiven }) => isGiven) ? "" : "; give both bounds to search beyond the data";
    throw new InputError(`the range of ${quote(name)} is empty: it runs from ${from} to ${to}${advice}`);
  });
}

function endsWithData([low, high]: readonly Side[], value: number): boolean {
  const width = high.value - low.value;
  return width > 0 && [low, high].some((side) => !side.isGiven && Math.abs(value - side.value) <= ON_SIDE * width);
}

/** The values of the linear terms: as given, or else those at which the fit is shown. */
export function holdTerms(
  fitted: FittedFunction & Pick<FitSummary, "undetermined">,
  given: Map<string, number[]>,
  warnings: string[],
): number[] {
  const { names } = fitted;
  const terms = [...referenceOf(fitted)];
  const [free, tied]: string[][] = [[], []];
  const isUndetermined = (term: string): boolean => fitted.undetermined?.terms.includes(term) ?? false;
  for (const name of linearColumns(names)) {
    const encoding = encodingOf(names, name);
    const own = termNames(encoding ?? { column: name });
    const values = given.get(name);
    if (values) terms.splice(names.linear.indexOf(own[0]), values.length, ...values);
    if (own.some(isUndetermined)) tied.push(name);
    else if (!values && !encoding?.levels) free.push(name);
  }
  if (tied.length > 0 && !fitted.undetermined?.slopes) {
    const columns = list(tied.map(quote));
    warnings.push(
      tied.some((name) => given.has(name))
        ? `the value is arbitrary, unless the values of ${columns} go together as they do in the data`
        : `the values of ${columns} are those of one row, since the data does not determine each effect`,
    );
  }
  const advice = `set another value with ${option("at")}`;
  for (const name of free) {
    if (terms[names.linear.indexOf(name)] !== 0) {
      const mean = encodingOf(names, name)?.kind === "log" ? "geometric mean" : "mean";
      warnings.push(`${quote(name)} is held at its ${mean} in the data; ${advice}`);
    } else if (!fitted.reference && fitted.error === "multiplicative") {
      warnings.push(
        `the fit does not record the range of ${quote(name)}, which is held where it has no effect; ${advice}`,
      );
    }
  }
  return terms;
}

/**
 * Finds the lowest point of a convex fit or the highest of a concave one, as `hullfit optimum` does. Bounds and results
 * are in the table's terms: dates as dates, and logged columns in their own units.
 *
 * @example
 * ```ts
 * import { fit } from "hullfit";
 * import { findOptimum } from "hullfit/io";
 *
 * const f = await fit({ x: [1, 2, 3, 4], y: [5, 2, 1, 3], names: { x: ["crew"] } });
 * const { value } = await findOptimum(f, { upper: { crew: 2 } });
 * console.log(value.toFixed(1)); // 2.0
 * ```
 */
export async function findOptimum(
  fitted: FittedFunction & Pick<FitSummary, "undetermined">,
  options: OptimumOptions = {},
): Promise<FitOptimum> {
  if (!fitted.levels) return optimumOf(fitted, options);
  const levels = await answerByLevel(fitted, options.at, (own, at) => optimumOf(own, { ...options, at }));
  const sign = levels[0].sense === "minimize" ? 1 : -1;
  const best = levels.reduce((first, other) => (sign * other.value < sign * first.value ? other : first));
  return { ...best, levels, warnings: mergeWarnings(fitted.names.by ?? "", levels) };
}

async function optimumOf(
  fitted: FittedFunction & Pick<FitSummary, "undetermined">,
  options: OptimumOptions,
): Promise<FitOptimum> {
  const { names } = fitted;
  const held = encodeAll(names, [...names.x, ...linearColumns(names)], options.at, "fixed value");
  const ranges = findRanges(fitted, options, held);
  const [lower, upper] = [0, 1].map((side) => ranges.map((range) => range[side].value));
  const sense = senseFor(fitted, options.sense);
  const { point } = await fitted[sense]({ lower, upper });

  const warnings: string[] = [];
  const terms = holdTerms(fitted, held, warnings);
  const height = fitted.predict(point, terms);
  const outside = fitted.isOutside(point);
  const atEdge = names.x.filter((_, k) => endsWithData(ranges[k], point[k])).map(quote);
  if (fitted.undetermined?.slopes) {
    const cause = `the data does not separate the shape from ${list(fitted.undetermined.terms.map(quote))}`;
    warnings.push(`${cause}, so the best point is arbitrary; fit again without such terms`);
  }
  if (outside)
    warnings.push("the best point lies outside the convex hull of the data, so its value is an extrapolation");
  if (atEdge.length > 0)
    warnings.push(`the best point is where the data ends in ${list(atEdge)}; a better one may lie beyond`);
  if (fitted.error === "multiplicative" && height <= 0) {
    warnings.push("the fit is not above 0 there, so its multiplicative error does not hold; narrow the bounds");
  }
  return {
    sense,
    point: Object.fromEntries(names.x.map((name, k) => [name, decodeValue(point[k], encodingOf(names, name))])),
    linear: Object.fromEntries(decodeLinear(names, terms)),
    value: inOwnUnits(names, names.y, height),
    outside,
    warnings,
  };
}
