import { InputError } from "../../errors.js";
import type { Encoding } from "../../estimators/problem/encodings.js";
import type { ColumnNames } from "../../estimators/problem/observations.js";
import type { Extended, FittedTerm } from "../../estimators/published.js";
import { option } from "../../schema/mentions.js";
import { quote } from "../text/wording.js";
import { cellsOf } from "./cells.js";
import { defaultPredictors, defaultResponse } from "./default-roles.js";
import { isCompactDate } from "./encode/dates.js";
import {
  byRow,
  type ColumnSource,
  encodeColumns,
  groupSource,
  levelsOfRows,
  type RowOptions,
  textKind,
} from "./encode/encode-columns.js";
import { termNames } from "./encode/encoding.js";
import { asResponse } from "./encode/yes-or-no.js";
import { pickColumn, uniqueName } from "./find-column.js";
import { place } from "./parse/column-reader.js";
import type { Column, Table } from "./table.js";

/**
 * Which column plays which part in a fit. Names match whatever their letter case and spacing, and "#3" is the third
 * column.
 */
export interface Roles<Extra extends Extended = never> extends RowOptions {
  /** The response: numbers, or Yes and No or TRUE and FALSE. By default it is the last column that has no other role. */
  readonly y?: string;
  /**
   * The predictors: numbers, dates or times. By default they are the numeric columns that have no other role, except
   * identifiers.
   */
  readonly x?: readonly string[];
  /** Predictors that each get a function of their own, with its shape. With these and no `x`, there are no others. */
  readonly terms?: Readonly<Record<string, FittedTerm<Extra>["shape"]>>;
  /** The column with each row's weight. It may have another role too. */
  readonly weights?: string;
  /** For the Poisson loss: the column with the time or size over which each row was counted. */
  readonly exposure?: string;
  /** The columns that enter linearly: numbers, dates, times or categories. */
  readonly linear?: readonly string[];
  /** Linear columns whose values are levels even if they are numbers. They need not be in `linear` too. */
  readonly category?: readonly string[];
  /** The column whose levels each get their own f and terms. Its values are levels even if they are numbers. */
  readonly by?: string;
  /** Those of y, x and the linear columns that enter by their natural logarithms. */
  readonly log?: readonly string[];
}

/** Ready for `fit(data, { weights, exposure, linear, terms, by })`. The names carry the columns' encodings into the fit. */
export interface SelectedData<Extra extends Extended = never> {
  /** The predictors and the response, as numbers. */
  readonly data: {
    /** The predictors of each complete row. */
    readonly x: number[][];
    /** Its response. */
    readonly y: number[];
    /** The columns' names and encodings. */
    readonly names: ColumnNames;
  };
  /** Each row's weight, if a column was chosen for that. */
  readonly weights?: number[];
  /** Each row's exposure, if a column was chosen for that. */
  readonly exposure?: number[];
  /** Each row's linear terms, if there are any. */
  readonly linear?: number[][];
  /** The shape of each term, under the name that the fit uses. */
  readonly terms?: Roles<Extra>["terms"];
  /** Each row's level, if a column was chosen for that. */
  readonly by?: string[];
  /** For each row, its position among the table's data rows. */
  readonly positions: number[];
  /** Those of the table, and what was left out or looks wrong in the choice of columns. */
  readonly warnings: string[];
}

type ColumnsByRole = Record<
  "x" | "linear" | "weights" | "exposure" | "y" | "log" | "category" | "terms" | "by",
  Column[]
>;

function assignRoles(table: Table, roles: Roles<Extended>, warnings: string[]): ColumnsByRole {
  const pick = (names: readonly string[] | string = []): Column[] =>
    [names].flat().map((name) => pickColumn(table, name));
  const [namedY, namedX, weights, log, category] = [roles.y, roles.x, roles.weights, roles.log, roles.category].map(
    pick,
  );
  const [linear, by, exposure] = [roles.linear, roles.by, roles.exposure].map(pick);
  const terms = pick(Object.keys(roles.terms ?? {}));
  const repeated = terms.find((column, k) => terms.indexOf(column) < k);
  if (repeated) throw new InputError(`${option("terms")} names ${quote(repeated.name)} twice`);
  for (const column of category) {
    const clash = [namedY, namedX, terms, log].findIndex((role) => role.includes(column));
    if (clash >= 0) {
      const other = option(["y", "x", "terms", "log"][clash]);
      throw new InputError(
        `${quote(column.name)} is a category, which enters as linear terms, so ${other} cannot name it`,
      );
    }
    if (!linear.includes(column)) linear.push(column);
  }
  namedX.push(...terms.filter((column) => !namedX.includes(column)));
  const named = [...namedY, ...namedX, ...weights, ...exposure, ...linear, ...by];
  const free = table.columns.filter((column) => !named.includes(column));
  const y = namedY.at(0) ?? defaultResponse(table, free, warnings);
  const others = free.filter((column) => column !== y);
  // Where only the weights are left, they are the predictor too.
  const x = namedX.length > 0 ? namedX : defaultPredictors(others.length > 0 ? others : weights, warnings);

  const seen = new Set<Column>();
  for (const column of [...x, ...linear, y]) {
    // Which of several columns with one name is meant, only the user can say.
    if (!named.includes(column)) pickColumn(table, column.name);
    if (seen.has(column)) throw new InputError(`column ${quote(column.name)} is used twice; each column has one role`);
    seen.add(column);
  }
  if (by.some((column) => seen.has(column))) {
    throw new InputError(`column ${quote(by[0].name)} is named by ${option("by")}, so it cannot have another role`);
  }
  if (exposure.includes(y)) throw new InputError(`column ${quote(y.name)} cannot be both y and its exposure`);
  const unused = log.find((column) => !seen.has(column));
  if (unused)
    throw new InputError(
      `${option("log")} names ${quote(unused.name)}, which is not y, a predictor or a linear column`,
    );
  return { x, linear, weights, exposure, y: [y], log, category, terms, by };
}

/** What a predictor or linear column holds, if not plain numbers. */
function contentOf(
  table: Table,
  column: Column,
  { dates }: RowOptions,
  warnings: string[],
): Encoding["kind"] | undefined {
  const { name, values } = column;
  const areDays = values.some(isCompactDate) && values.every((day) => Number.isNaN(day) || isCompactDate(day));
  if (!areDays) return textKind(column, () => cellsOf(table, [column])[0]);
  if (dates === "ymd") return "date";
  warnings.push(`column ${quote(name)} is read as numbers; if it holds dates, pass ${option("dates", "ymd")}`);
  return undefined;
}

export function checkWeights({ rowNumbers }: Table, { name, values }: Column, positions: readonly number[]): void {
  const k = positions.find((position) => values[position] < 0);
  if (k !== undefined) throw new InputError(`${place(rowNumbers[k], name)}: the weight ${values[k]} is negative`);
}

/** Picks the numbers for a fit from a table. Throws an InputError that names the row and column of a bad cell. */
export function selectData(table: Table, roles?: Roles): SelectedData;
/** The same, where a term may be "smooth". */
export function selectData(table: Table, roles: Roles<Extended>): SelectedData<Extended>;
/** This is the signature that `ReturnType` and `Parameters` see. */
export function selectData(table: Table, roles?: Roles): SelectedData; // eslint-disable-line @typescript-eslint/unified-signatures
export function selectData(table: Table, roles: Roles<Extended> = {}): SelectedData<Extended> {
  const warnings = [...table.warnings];
  const { x, linear, weights, exposure, y, log, category, terms: shaped, by } = assignRoles(table, roles, warnings);
  const nameOf = (column: Column): string => uniqueName(table, column);

  function sourceOf(column: Column): ColumnSource {
    if (category.includes(column)) return { column, encoding: { column: nameOf(column), kind: "category" } };
    const isInput = x.includes(column) || linear.includes(column);
    const kind = log.includes(column) ? "log" : isInput ? contentOf(table, column, roles, warnings) : undefined;
    if (kind === "category" && x.includes(column)) {
      throw new InputError(
        `${column.fault}; if the column is a category, name it with ${option("linear")} or ${option("by")}`,
      );
    }
    return {
      column: y.includes(column) ? asResponse(table, column) : column,
      encoding: kind && { column: nameOf(column), kind },
    };
  }

  const used = [...x, ...linear, ...y];
  const sources = [...used.map(sourceOf), ...[...weights, ...exposure].map((column) => ({ column }))];
  const { positions, encoded } = encodeColumns(
    table,
    [...sources, ...by.map((column) => groupSource(column))],
    roles,
    warnings,
  );
  const groups = encoded.splice(sources.length).at(0);
  for (const column of weights) checkWeights(table, column, positions);
  const of = (columns: readonly Column[]): typeof encoded => columns.map((column) => encoded[used.indexOf(column)]);
  const terms = of(linear).flatMap(({ encoding }, k) => termNames(encoding ?? { column: nameOf(linear[k]) }));
  const encodings = encoded.flatMap(({ encoding }) => encoding ?? []);
  return {
    data: {
      x: byRow(of(x), positions.length),
      y: of(y)[0].terms[0],
      names: {
        x: x.map(nameOf),
        y: nameOf(y[0]),
        linear: terms,
        ...(weights.length > 0 && { weights: nameOf(weights[0]) }),
        ...(exposure.length > 0 && { exposure: nameOf(exposure[0]) }),
        ...(groups && { by: nameOf(by[0]) }),
        ...(encodings.length > 0 && { encodings }),
      },
    },
    weights: weights.length > 0 ? encoded[used.length].terms[0] : undefined,
    ...(exposure.length > 0 && { exposure: encoded[used.length + weights.length].terms[0] }),
    linear: linear.length > 0 ? byRow(of(linear), positions.length) : undefined,
    ...(shaped.length > 0 && {
      terms: Object.fromEntries(Object.values(roles.terms ?? {}).map((shape, k) => [nameOf(shaped[k]), shape])),
    }),
    ...(groups && { by: levelsOfRows(groups) }),
    positions,
    warnings,
  };
}
