// Takes delimited text, and gives its rows. It scores each candidate delimiter on the first rows, and then parses with
// Papa Parse.
import Papa from "papaparse";
import { InputError } from "../../../errors.js";
import { option } from "../../../schema/mentions.js";
import { quote } from "../../text/wording.js";
import type { Cell, Row, RowSource, TableOptions } from "../table.js";
import { isFilled, isMoment, isNumber } from "./cell.js";
import { HEAD_ROWS, mostCommon } from "./layout.js";
import { closeGaps, findAlignedHeader } from "./tab-alignment.js";

/** In order of preference: a comma may also be a decimal mark. Spaces are the last resort. */
const DELIMITERS = ["\t", ";", ",", "|"];
const NAMED_DELIMITERS = new Map([
  ["tab", "\t"],
  ["\\t", "\t"],
  ["space", " "],
]);
const SEP_LINE = /^"?sep=(.)"?[,;\t ]*(?=\n)/i;
const HEAD_CHARACTERS = 2 ** 18;
/** A quoted cell, which keeps its spaces, or blanks that are not a single space. */
const PADDING = /(?<!\S)("[^"\n]*(?:""[^"\n]*)*")|[ \t]{2,}|\t/g;

/** Removes padding, which would make empty cells or hide a cell's opening quote from the parser. */
function unpad(text: string, delimiter: string): string {
  if (delimiter === " ") {
    const spaced = text.replace(PADDING, (_, quoted?: string) => quoted ?? " ");
    return spaced.replace(/^ | $/gm, "").replace(/^# /gm, "#");
  }
  return text.includes(' "') ? text.replaceAll(`${delimiter} "`, `${delimiter}"`) : text;
}

function forEachRow(text: string, delimiter: string, visit: (row: Row) => void): void {
  const unpadded = unpad(text, delimiter);
  let number = 0;
  let start = 0;
  Papa.parse<string[]>(unpadded, {
    delimiter,
    newline: "\n",
    // The fast mode would split the whole text into lines first.
    fastMode: false,
    step({ data: cells, errors, meta }) {
      number++;
      if (errors.length > 0) throw new InputError(`row ${number} has a quoted cell that is not properly closed`);
      visit({ cells, number, isQuotedBlank: cells.length === 1 && cells[0] === "" && unpadded[start] === '"' });
      start = meta.cursor;
    },
  });
}

/** The filled rows of the top of a text, which may end inside a quoted cell. */
function headRows(head: string, delimiter: string): Row[] {
  const { data } = Papa.parse<string[]>(unpad(head, delimiter), { delimiter, newline: "\n" });
  return data.map((cells, k) => ({ cells, number: k + 1 })).filter(({ cells }) => cells.some(isFilled));
}

const isValue = (cell: Cell): boolean => isNumber(cell) || isMoment(cell);

/** The shares of the cells that are values and of the rows that have one; −1 if most rows are not split. */
function score(head: string, delimiter: string): { cells: number; rows: number } {
  const rows = head.includes(delimiter) ? headRows(head, delimiter).map(({ cells }) => cells) : [];
  const body = rows.filter((row) => /\d/.test(row.join("")));
  if (mostCommon((body.length > 0 ? body : rows).map((row) => row.length)) < 2) return { cells: -1, rows: -1 };
  const cells = rows.flat().filter(isFilled);
  const withValue = body.filter((row) => row.some(isValue));
  return { cells: cells.filter(isValue).length / cells.length, rows: withValue.length / (body.length || 1) };
}

function detectDelimiter(head: string): string {
  // The spaces and commas in a lone column of dates separate nothing.
  const lines = head.split("\n").filter((line) => /\d/.test(line));
  if (2 * lines.filter(isMoment).length > lines.length && !/[\t;|]|,\S/.test(head)) return "|";
  const scores = DELIMITERS.map((delimiter) => score(head, delimiter));
  const best = scores.reduce((a, b) => (b.cells > a.cells ? b : a));
  const isSpaced = (spaced: typeof best): boolean => spaced.cells > 0 && (best.cells <= 0 || spaced.rows === 1);
  if (best.rows < 0.5 && isSpaced(score(head, " "))) return " ";
  return best.cells < 0 ? "," : DELIMITERS[scores.indexOf(best)];
}

function statedDelimiter(stated: string): string {
  const delimiter = NAMED_DELIMITERS.get(stated) ?? stated;
  if (!/^[^"\n\r]$/.test(delimiter)) {
    throw new InputError(`${option("delimiter")} must be one character, tab or space, not ${quote(stated)}`);
  }
  return delimiter;
}

/** The rows of CSV and its relatives. */
export function delimitedRows(content: string, options: TableOptions, warnings: string[]): RowSource {
  const text = content.replace(SEP_LINE, "");
  const lines = text.slice(0, HEAD_CHARACTERS).split("\n", HEAD_ROWS);
  const head = lines.join("\n");
  const stated = options.delimiter ?? SEP_LINE.exec(content)?.[1];
  const delimiter = statedDelimiter(stated ?? detectDelimiter(head));
  const mayBeAligned = delimiter === "\t" && stated === undefined && options.header !== false;
  const isWhole = ({ number }: Row): boolean => head.length < HEAD_CHARACTERS || number < lines.length;
  const isUsed = (row: Row): boolean => isWhole(row) && !options.skipRows?.includes(row.number);
  const header = mayBeAligned ? findAlignedHeader(headRows(head, delimiter).filter(isUsed)) : undefined;
  if (!header) return { delimiter, forEachRow: (visit) => forEachRow(text, delimiter, visit) };
  warnings.push("the columns are lined up with tabs, so each run of tabs is read as one");
  const align = (row: Row): Row => (row.number === header.number ? header : closeGaps(row));
  return { delimiter, forEachRow: (visit) => forEachRow(text, delimiter, (row) => visit(align(row))) };
}
