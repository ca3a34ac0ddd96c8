import { InputError } from "../../../errors.js";
import { DATE_ORDER, type DateOrder, type Encoding } from "../../../estimators/problem/encodings.js";
import { option } from "../../../schema/mentions.js";
import { checkTableSize } from "../../text/limits.js";
import { count, list, quote } from "../../text/wording.js";
import { cellsOf } from "../cells.js";
import { completeRows } from "../complete-rows.js";
import { place } from "../parse/column-reader.js";
import type { Cell, Column, Table } from "../table.js";
import { codesOf, findGroups, findLevel, findLevels, indicators, readCodes, readLabels } from "./categories.js";
import { momentKind, readDates } from "./dates.js";

/** How rows become numbers. Each option is the command's flag of the same name. */
export interface RowOptions {
  /** Leaves out rows with a missing value in a used column, or with a level that the fit has not seen. Otherwise they are an error. */
  readonly dropMissing?: boolean;
  /** The order of day, month and year in dates such as 01/02/2024. Needed only where the dates leave it open. */
  readonly dates?: DateOrder;
}

/** A column and how to read it. What the encoding leaves open, levels or the order in dates, is learned from it. */
export interface ColumnSource {
  readonly column: Column;
  readonly encoding?: Encoding;
  /** For a category whose levels each have their own function. Its one term is then the index of each row's level. */
  readonly isGroups?: boolean;
}

export interface Encoded {
  /** With all that was learned. */
  readonly encoding?: Encoding;
  /** For each of the column's terms, its values in the complete rows. */
  readonly terms: number[][];
}

/** A column whose missing cells are known. It is encoded later, once it is known which rows are complete. */
interface Opened {
  readonly column: Column;
  /** Those of some rows that it can encode. The others have a level that the fit has not seen. */
  known?(positions: number[]): number[];
  encode(positions: readonly number[]): Encoded;
}

/** What a column of text holds; undefined for any other column. */
export function textKind({ kind, values }: Column, cells: () => Cell[]): "date" | "time" | "category" | undefined {
  const isText = kind === "text" || (kind === "index" && values.every(Number.isNaN));
  return isText ? (momentKind(cells()) ?? "category") : undefined;
}

function openNumbers({ rowNumbers }: Table, { column, encoding }: ColumnSource): Opened {
  const { name, values } = column;
  function logarithm(k: number): number {
    if (values[k] > 0) return Math.log(values[k]);
    throw new InputError(`${place(rowNumbers[k], name)}: ${values[k]} has no logarithm; values must be above 0`);
  }
  const valueAt = encoding?.kind === "log" ? logarithm : (k: number): number => values[k];
  return { column, encode: (positions) => ({ encoding, terms: [positions.map(valueAt)] }) };
}

function openCategory(
  table: Table,
  { column, isGroups }: ColumnSource,
  encoding: Encoding,
  warnings: string[],
): Opened {
  const [cells] = cellsOf(table, [column]);
  // Levels that were fitted as text, such as 01 beside A1, stay text in a table that happens to hold only numbers.
  const isWritten = encoding.levels?.some((level) => level !== String(Number(level)));
  const all = readLabels(isWritten ? cells : readCodes(cells, column), encoding.levels);
  return {
    column: { ...column, fault: undefined, values: all.map((label) => (label === undefined ? NaN : 0)) },
    known(positions) {
      const { levels } = encoding;
      const labels = [...new Set(positions.map((k) => all[k] ?? ""))];
      const unseen = new Set(levels && labels.filter((label) => findLevel(levels, label) < 0));
      const rows = positions.filter((k) => unseen.has(all[k] ?? "")).map((k) => table.rowNumbers[k]);
      if (rows.length === 0) return positions;
      const cause = `a level of ${quote(column.name)} that the fit has not seen: ${list([...unseen].map(quote))}`;
      if (rows.length === positions.length) throw new InputError(`every row has ${cause}`);
      warnings.push(`dropped ${count(rows.length, "row")} (row ${list(rows)}) with ${cause}`);
      return positions.filter((k) => !unseen.has(all[k] ?? ""));
    },
    encode(positions) {
      const labels = positions.map((k) => all[k] ?? "");
      const levels = encoding.levels ?? (isGroups ? findGroups : findLevels)(column.name, labels, warnings);
      if (!isGroups) checkTableSize(labels.length, levels.length);
      const remedy = ` (pass ${option("dropMissing", true)} to leave such rows out)`;
      const codes = codesOf(levels, labels, (k) => place(table.rowNumbers[positions[k]], column.name), remedy);
      return { encoding: { ...encoding, levels }, terms: isGroups ? [codes] : indicators(levels, codes) };
    },
  };
}

function open(table: Table, source: ColumnSource, { dates }: RowOptions, warnings: string[]): Opened {
  const { column, encoding } = source;
  if (!encoding || encoding.kind === "log") return openNumbers(table, source);
  if (encoding.kind === "category") return openCategory(table, source, encoding, warnings);
  const { values, order } = readDates(cellsOf(table, [column])[0], table.rowNumbers, encoding, dates, warnings);
  const days = { ...column, values, fault: undefined };
  return openNumbers(table, { column: days, encoding: { ...encoding, ...(order && { order }) } });
}

/** The one way from a table's cells to a fit's numbers, for fitting and for predicting. */
export function encodeColumns(
  table: Table,
  sources: readonly ColumnSource[],
  options: RowOptions,
  warnings: string[],
): { positions: number[]; encoded: Encoded[] } {
  if (options.dates !== undefined && !DATE_ORDER.is(options.dates)) {
    throw new InputError(`${option("dates")} must be ${DATE_ORDER.name}`);
  }
  const opened = sources.map((source) => open(table, source, options, warnings));
  const columns = opened.map(({ column }) => column);
  let positions = completeRows(table, columns, options.dropMissing, warnings);
  if (options.dropMissing) for (const column of opened) positions = column.known?.(positions) ?? positions;
  return { positions, encoded: opened.map((column) => column.encode(positions)) };
}

/** The source of the column whose levels each have their own function: those of a fit, or else those that it holds. */
export function groupSource(column: Column, levels?: readonly string[]): ColumnSource {
  return { column, encoding: { column: column.name, kind: "category", levels }, isGroups: true };
}

/** Each row's level in such a column. */
export function levelsOfRows({ encoding, terms: [codes] }: Encoded): string[] {
  return codes.map((code) => encoding?.levels?.[code] ?? "");
}

/** The terms of some columns, as one array for each of `length` rows. */
export function byRow(encoded: readonly Encoded[], length: number): number[][] {
  const terms = encoded.flatMap((column) => column.terms);
  return Array.from({ length }, (_, k) => terms.map((values) => values[k]));
}
