import type { FunctionData } from "../../../estimators/function/function-data.js";
import type { Encoding } from "../../../estimators/problem/encodings.js";
import type { ColumnNames } from "../../../estimators/problem/observations.js";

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

/** The names of a column's terms in the fit. A category's first level is the baseline, and has none. */
export function termNames({ column, levels }: Pick<Encoding, "column" | "levels">): string[] {
  return levels ? levels.slice(1).map((level) => `${column}=${level}`) : [column];
}

/** The table's columns behind the linear terms. */
export function linearColumns({ linear, encodings = [] }: ColumnNames): string[] {
  const owners = new Map(encodings.flatMap((encoding) => termNames(encoding).map((term) => [term, encoding.column])));
  return [...new Set(linear.map((term) => owners.get(term) ?? term))];
}

/**
 * For each category, what each of its levels adds to the fit; the baseline adds 0. If y is logged or the error is
 * multiplicative, that is on the log scale.
 */
export function levelEffects({ names, coefficients }: FunctionData): Record<string, Record<string, number>> {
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
