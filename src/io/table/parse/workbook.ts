import { strFromU8, unzipSync } from "fflate";
import readWorkbook, { type Sheet } from "read-excel-file/universal";
import { InputError } from "../../../errors.js";
import { option } from "../../../schema/mentions.js";
import { checkSize, checkTableSize } from "../../text/limits.js";
import { didYouMean, list, messageOf, quote } from "../../text/wording.js";
import { MILLISECONDS_A_DAY, writeMoment } from "../encode/date-text.js";
import type { Cell, RowSource } from "../table.js";
import { isNumber } from "./cell.js";

/** A workbook counts days from 1899-12-30, so a time without a date falls on that day. */
const DAY_ZERO = Date.UTC(1899, 11, 30) / MILLISECONDS_A_DAY;

function dateText(date: Date): string {
  if (Number.isNaN(date.getTime())) return "invalid date";
  // A fraction of a day is seldom exact, and the reader rounds it down to the millisecond.
  const days = (Math.round(date.getTime() / 10) * 10) / MILLISECONDS_A_DAY;
  return Math.floor(days) === DAY_ZERO ? writeMoment(days - DAY_ZERO, "time") : writeMoment(days, "date");
}

function toCell(value: unknown): Cell {
  if (value instanceof Date) return dateText(value);
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  return typeof value === "number" || typeof value === "string" ? value : "";
}

/** The address of each cell that has content. */
const FILLED_CELL = /<(?:\w+:)?c\s[^>]*?\br=["']([A-Z]+)(\d+)["'][^>]*(?<!\/)>/g;

/** The reader fills the whole rectangle up to the farthest cell, so a small file can ask for any amount of memory. */
function checkExtent(xml: Uint8Array): void {
  let rows = 0;
  let columns = 0;
  for (const [, letters, row] of strFromU8(xml).matchAll(FILLED_CELL)) {
    const column = [...letters].reduce((total, letter) => 26 * total + parseInt(letter, 36) - 9, 0);
    rows = Math.max(rows, Number(row));
    columns = Math.max(columns, column);
    checkTableSize(rows, columns);
  }
}

function checkWorkbookSize(bytes: Uint8Array): void {
  let size = 0;
  const parts = unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (!name.endsWith(".xml")) return false;
      checkSize((size += originalSize), "the unpacked workbook");
      return true;
    },
  });
  Object.values(parts).forEach(checkExtent);
}

async function readSheets(bytes: Uint8Array): Promise<Sheet[]> {
  try {
    checkWorkbookSize(bytes);
    return await readWorkbook(new Uint8Array(bytes).buffer);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`this zip archive is not a readable .xlsx workbook (${messageOf(error)})`);
  }
}

function chooseSheet(sheets: readonly Sheet[], wanted: string | undefined): Sheet | undefined {
  const names = sheets.map(({ sheet }) => sheet);
  if (wanted !== undefined) {
    const found = sheets.find(({ sheet }) => sheet.toLowerCase() === wanted.toLowerCase());
    if (found) return found;
    const advice = didYouMean(wanted, names) || `; the sheets are ${list(names.map(quote))}`;
    throw new InputError(`there is no sheet ${quote(wanted)}${advice}`);
  }
  const candidates = sheets.filter(({ data }) => data.some((row) => row.map(toCell).some(isNumber)));
  if (candidates.length <= 1) return candidates.at(0) ?? sheets.at(0);
  const choices = list(candidates.map(({ sheet }) => quote(sheet)));
  throw new InputError(`several sheets hold numbers (${choices}); choose one with ${option("sheet")}`);
}

/** The rows of one sheet of an .xlsx workbook. */
export async function workbookRows(bytes: Uint8Array, sheet: string | undefined): Promise<RowSource> {
  const rows = chooseSheet(await readSheets(bytes), sheet)?.data ?? [];
  return { forEachRow: (visit) => rows.forEach((row, k) => visit({ cells: row.map(toCell), number: k + 1 })) };
}
