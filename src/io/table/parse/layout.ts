// Takes the first rows of a file, and gives where the table starts, whether it has a header, and its columns' names.
// The rules are heuristics for files as people save them, which docs/files.md describes.
import { InputError } from "../../../errors.js";
import { option } from "../../../schema/mentions.js";
import { count, list, quote } from "../../text/wording.js";
import type { Cell, Row } from "../table.js";
import { isFilled, isMoment, isNumber, isText } from "./cell.js";

/** How many rows from the top of a file are examined to find its delimiter and header. */
export const HEAD_ROWS = 100;

export interface TableLayout {
  /** One for each column; empty where the file gives none. */
  readonly names: readonly string[];
  readonly hasHeader: boolean;
  /** The number of the first row that may be data. */
  readonly dataStart: number;
  /** The examined rows that are data. */
  readonly rows: readonly Row[];
}

export function mostCommon(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort(([a, timesA], [b, timesB]) => timesB - timesA || b - a).at(0)?.[0] ?? 0;
}

/** The number of cells up to the last filled one. */
export const extent = (row: Row): number => row.cells.findLastIndex(isFilled) + 1;
const filled = (row: Row): number => row.cells.filter(isFilled).length;
export const hasNumber = (row: Row): boolean => row.cells.some(isNumber);
const startsWithText = (row: Row): boolean => isText(row.cells.find(isFilled) ?? "");
const isComment = (row: Row): boolean => /^#/.test(String(row.cells[0])) && isText(row.cells[0]);
const hasMoment = (row: Row): boolean => row.cells.some(isMoment);
const isUnits = (row: Row): boolean =>
  row.cells.filter(isFilled).every((cell) => /^\s*[([]\D.*[)\]]\s*$/.test(`${cell}`));

/** The position of the table's first row, below any title, comments or export details. */
export function findStart(rows: readonly Row[]): number {
  const body = rows.filter(hasNumber);
  const width = mostCommon((body.length > 0 ? body : rows).map(extent));
  // One unnamed column is allowed for at the left, where an index goes.
  const isFull = (row: Row): boolean => filled(row) + (width > 1 && !isFilled(row.cells[0]) ? 1 : 0) >= width;

  // Details such as "Rows,25" can be as wide as a narrow table; an empty row then sets the header apart.
  const afterGap = rows.findIndex((row, k) => k > 0 && row.number > rows[k - 1].number + 1);
  if (afterGap > 0 && afterGap < rows.length - 1 && isFull(rows[afterGap]) && !hasNumber(rows[afterGap])) {
    const above = rows.slice(0, afterGap);
    const isNames = rows[afterGap].cells.some(isText) && !hasMoment(rows[afterGap]);
    if (isNames && above.every(startsWithText) && 2 * afterGap < HEAD_ROWS) {
      const isLabelled = startsWithText(rows[afterGap + 1]);
      if (!isLabelled || !above.some(isFull) || !above.some(hasNumber)) return afterGap;
    }
  }

  const firstData = rows.findIndex((row) => hasNumber(row) && !isComment(row) && (isFull(row) || !startsWithText(row)));
  const above = firstData < 0 ? rows : rows.slice(0, firstData);
  const header = [
    above.findIndex((row) => isFull(row) && !isComment(row)),
    above.findLastIndex((row) => filled(row) > 1 && !hasNumber(row) && (isFull(row) || !isComment(row))),
    firstData,
  ].find((position) => position >= 0);
  return header ?? 0;
}

function cellsOverNumbers(row: Row, below: readonly Row[]): Cell[] {
  return row.cells.filter((_, k) => below.some(({ cells }) => isNumber(cells[k] ?? "")));
}

function checkNoSecondHeader([first, ...below]: readonly Row[]): void {
  if (below.length === 0 || hasNumber(first)) return;
  const word = cellsOverNumbers(first, below).find(isText);
  if (word === undefined) return;
  throw new InputError(
    `row ${first.number} has text (${quote(String(word))}) and no numbers; ` +
      `if it holds units or a second header, leave one out, as with ${option("skipRows", [first.number])}`,
  );
}

/** Numbers that may well be names: years over other values, or whole numbers beside an unnamed index. */
function mayBeNames(first: Row, below: readonly Row[]): boolean {
  const names = first.cells.filter(isNumber).map(Number);
  if (below.length === 0 || !names.every(Number.isInteger) || new Set(names).size < names.length) return false;
  const labels = new Set(below.map(({ cells }) => cells[0]).filter(isFilled));
  if (!isFilled(first.cells[0]) && labels.size === below.length) return true;
  const isYear = (cell: Cell): boolean => /^(?:19|20)\d\d$/.test(String(cell).trim());
  const hasYears = ({ cells }: Row): boolean => first.cells.every((name, k) => !isNumber(name) || isYear(cells[k]));
  return names.length > 1 && hasYears(first) && !below.some(hasYears);
}

function isHeader([first, ...below]: readonly Row[]): boolean {
  if (!hasNumber(first)) {
    const isData = hasMoment(first) && below.some(hasMoment);
    return !isData && (first.cells.some(isText) || !isFilled(first.cells[0]));
  }
  const isPandasDefault = first.cells.every((cell, k) => String(cell) === (k === 0 ? "" : String(k - 1)));
  if (isPandasDefault) return true;
  const overNumbers = cellsOverNumbers(first, below);
  const words = overNumbers.filter(isText);
  if (words.length === 0 && !mayBeNames(first, below)) return false;
  if (2 * words.length > overNumbers.length) return true;
  const content =
    words.length > 0
      ? `both numbers and text (${quote(String(words[0]))})`
      : `numbers that look like names (${list(first.cells.filter(isNumber))})`;
  throw new InputError(
    `row ${first.number} has ${content}, so it may be column names or data; pass ${option("header", true, false)}`,
  );
}

/** R's write.table gives the row labels no place in the header, which is then one name short. */
export function lacksIndexName(header: Row, rows: readonly Row[]): boolean {
  const isLabel = ({ cells: [label] }: Row, k: number): boolean => isText(label) || String(label) === String(k + 1);
  const isOneLonger = (row: Row): boolean => row.cells.length === header.cells.length + 1;
  const endsInData = rows.some((row) => extent(row) === row.cells.length);
  return isFilled(header.cells[0]) && rows.length > 1 && endsInData && rows.every(isOneLonger) && rows.every(isLabel);
}

/** Finds the header among the first filled rows of a file. */
export function findLayout(head: readonly Row[], header: boolean | undefined, warnings: string[]): TableLayout {
  const start = findStart(head);
  if (start > 0) {
    const numbers = head.slice(0, start).map((row) => row.number);
    warnings.push(`skipped ${count(start, "row")} of text above the table (row ${list(numbers)})`);
  }
  const table = head.slice(start);
  const [first, ...rows] = table;
  if (!(header ?? isHeader(table))) {
    if (header === undefined) {
      warnings.push(
        `row ${first.number} looks like data, so columns are named by position; if not, pass ${option("header", true)}`,
      );
    }
    return { names: first.cells.map(() => ""), hasHeader: false, dataStart: first.number, rows: table };
  }

  const names = first.cells.map((cell) => String(cell).trim().replace(/\s+/g, " "));
  // NumPy writes the header as a comment.
  names[0] = names[0].replace(/^# ?(?=.)/, "");
  let dataStart = first.number + 1;
  if (rows.length > 0 && isUnits(rows[0]) && !hasNumber(rows[0])) {
    warnings.push(`skipped row ${rows[0].number}, which holds units`);
    dataStart = rows[0].number + 1;
    rows.shift();
  }
  checkNoSecondHeader(rows);
  if (lacksIndexName(first, rows)) {
    warnings.push("the header is one name short, so the first column is read as row labels");
    names.unshift("");
  }
  return { names, hasHeader: true, dataStart, rows };
}
