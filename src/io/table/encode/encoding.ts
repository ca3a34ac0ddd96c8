import type { FunctionData } from "../../../estimators/function/function-data.js";
import { referenceOf } from "../../../estimators/function/linear-terms.js";
import type { Encoding } from "../../../estimators/problem/encodings.js";
import type { ColumnNames } from "../../../estimators/problem/observations.js";
import type { FitSummary } from "../../../estimators/result/summary.js";
import { list } from "../../text/wording.js";
import { decodeValue } from "./single-value.js";

export function encodingOf({ encodings }: ColumnNames, name: string): Encoding | undefined {
  return encodings?.find(({ column }) => column === name);
}

export function isLogged(names: ColumnNames, name: string): boolean {
  return encodingOf(names, name)?.kind === "log";
}

/** From the scale of the fit back to that of the column. */
export function inOwnUnits(names: ColumnNames, name: string, value: number): number {
  return isLogged(names, name) ? Math.exp(value) : value;
}

/** What the fit's numbers for a column are, for people. */
export function scaleLabel(names: ColumnNames, name: string): string {
  return isLogged(names, name) ? `log(${name})` : name;
}

/** What the planes, terms and linear terms of a fit add up to, for people. */
export function responseLabel({ names, link }: Pick<FunctionData, "names" | "link">): string {
  if (!link) return scaleLabel(names, names.y);
  return link === "logit" ? `the log odds of ${names.y}` : `log(mean ${rateLabel(names)})`;
}

/** The response, for an exposure of 1 if it has any. */
export function rateLabel({ y, exposure }: ColumnNames): string {
  return exposure === undefined ? y : `${y} per ${exposure}`;
}

/** The names of a column's terms in the fit. A category's first level is the baseline, and has none. */
export function termNames({ column, levels }: Pick<Encoding, "column" | "levels">): string[] {
  return levels ? levels.slice(1).map((level) => `${column}=${level}`) : [column];
}

/** The table's columns behind the linear terms. */
export function linearColumns({ linear, encodings = [] }: ColumnNames): string[] {
  const owners = new Map(encodings.flatMap((encoding) => termNames(encoding).map((term) => [term, encoding.column])));
  return [...new Set(linear.map((term) => owners.get(term) ?? term))];
}

/** With NaN, which JSON writes as null, for each coefficient that the data does not determine. */
export function knownCoefficients({
  names,
  coefficients,
  undetermined,
}: FunctionData & Pick<FitSummary, "undetermined">): number[] {
  return coefficients.map((value, k) => (undetermined?.terms.includes(names.linear[k]) ? NaN : value));
}

/** Each linear column's value as a table would show it, given the values of the linear terms. */
export function decodeLinear(names: ColumnNames, terms: readonly number[]): [name: string, value: number | string][] {
  return linearColumns(names).map((name) => {
    const encoding = encodingOf(names, name);
    const own = termNames(encoding ?? { column: name }).map((term) => terms[names.linear.indexOf(term)]);
    return [name, encoding?.levels?.[own.indexOf(1) + 1] ?? decodeValue(own[0], encoding)];
  });
}

/** Where the linear columns are held when a fit is shown, as in "region = East, year = 2014.5". */
export function describeReference(fitted: FunctionData): string {
  const shown = (value: number | string): number | string =>
    typeof value === "number" ? Number(value.toPrecision(6)) : value;
  return list(decodeLinear(fitted.names, referenceOf(fitted)).map(([name, value]) => `${name} = ${shown(value)}`));
}

/**
 * For each category, what each of its levels adds to the fit; the baseline adds 0. If y is logged or the error is
 * multiplicative, that is on the log scale, and under a link on its scale. An effect that the data does not determine is NaN.
 */
export function levelEffects(
  fitted: FunctionData & Pick<FitSummary, "undetermined">,
): Record<string, Record<string, number>> {
  const { names } = fitted;
  const coefficients = knownCoefficients(fitted);
  const effects = (names.encodings ?? []).flatMap(({ column, levels }) => {
    if (!levels) return [];
    const values = [0, ...termNames({ column, levels }).map((term) => coefficients[names.linear.indexOf(term)])];
    return [[column, Object.fromEntries(levels.map((level, k) => [level, values[k]]))] as const];
  });
  return Object.fromEntries(effects);
}

/** Whether each encoding belongs to one column of the fit, and the columns give exactly its linear terms. */
export function encodingsMatch(names: ColumnNames): boolean {
  const { x, y, linear, encodings = [] } = names;
  const columns = linearColumns(names);
  const terms = columns.flatMap((column) => termNames(encodingOf(names, column) ?? { column }));
  const isInPlace = (encoding: Encoding): boolean => {
    const { column, kind, levels } = encoding;
    const places = { log: [...x, y], date: x, time: x, category: [] }[kind];
    const isFirst = encodingOf(names, column) === encoding;
    return isFirst && [...places, ...columns].includes(column) && (kind === "category") === (levels !== undefined);
  };
  return encodings.every(isInPlace) && JSON.stringify(terms) === JSON.stringify(linear);
}
