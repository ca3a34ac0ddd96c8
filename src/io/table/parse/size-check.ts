import { InputError } from "../../../errors.js";
import { textPieces } from "../../text/decode-text.js";
import { checkTableSize, LimitError, LIMITS } from "../../text/limits.js";
import { ORIGIN, type Table, type TableOptions } from "../table.js";
import { buildTable } from "./build-table.js";
import { delimitedRows } from "./delimited.js";
import { looksLikeJson } from "./records.js";

const BETWEEN_RECORDS = /\}\s*,?\s*\{/g;

/** Returns a function that takes the pieces of a text in turn, and tells how many filled rows have begun in them. */
function rowCounter(delimiter: string): (piece: string) => number {
  const content = new RegExp(`[^\\s\\u{${delimiter.charCodeAt(0).toString(16)}}]`, "gu");
  const boundary = /["\n\r]/g;
  let rows = 0;
  let isCounted = false;
  let isQuoted = false;
  return (piece) => {
    for (let from = 0; ;) {
      const next = isCounted ? boundary : content;
      next.lastIndex = from;
      if (!next.test(piece)) return rows;
      from = next.lastIndex;
      if (piece[from - 1] === '"') isQuoted = !isQuoted;
      else if (isCounted) isCounted = isQuoted;
      else [isCounted, rows] = [true, rows + 1];
    }
  };
}

/** Any fault but a limit is left for the reading of the whole file to report. */
function readHead(head: string, options: TableOptions): Table | undefined {
  try {
    return buildTable(delimitedRows(head.replace(/\r+\n|\r/g, "\n"), options, []), options, []);
  } catch (error) {
    if (error instanceof LimitError || !(error instanceof InputError)) throw error;
    return undefined;
  }
}

function checkRecords(pieces: Iterable<string>): void {
  let records = 1;
  for (const piece of pieces) checkTableSize((records += piece.match(BETWEEN_RECORDS)?.length ?? 0), 1);
}

/** The longest start of a text that ends with a whole row, or all of it. */
function wholeRows(text: string): string {
  const closed = text.split('"').length % 2 === 0 ? text.slice(0, text.lastIndexOf('"')) : text;
  return closed.slice(0, Math.max(closed.lastIndexOf("\n"), closed.lastIndexOf("\r")) + 1) || text;
}

/** Counts both kinds of line break, in any encoding, and so errs on the high side. */
function hasTooManyLines(content: Uint8Array | string): boolean {
  let lines = 0;
  for (const mark of "\n\r") {
    const next = (from: number): number =>
      typeof content === "string" ? content.indexOf(mark, from) : content.indexOf(mark.charCodeAt(0), from);
    for (let at = next(0); at >= 0; at = next(at + 1)) if (++lines > LIMITS.rows) return true;
  }
  return false;
}

/** Refuses a text with too many rows or cells by counting its rows, which takes little time and no memory. */
export function checkTextSize(content: Uint8Array | string, options: TableOptions): void {
  if (content.length <= LIMITS.rows) return;
  const [first] = textPieces(content);
  if (looksLikeJson(first)) return checkRecords(textPieces(content));
  if (content.length <= LIMITS.cells && !hasTooManyLines(content)) return;
  const head = wholeRows(first);
  const table = readHead(head, options);
  const origin = table?.[ORIGIN];
  if (!table || !origin) return;
  const { delimiter = "," } = origin.source;
  const skippedBelow = options.skipRows?.filter((row) => row > table.rowNumbers[table.rowNumbers.length - 1]) ?? [];
  const notData = rowCounter(delimiter)(head) - table.rowNumbers.length + skippedBelow.length;
  const countRows = rowCounter(delimiter);
  for (const piece of textPieces(content)) checkTableSize(countRows(piece) - notData, origin.names.length);
}
