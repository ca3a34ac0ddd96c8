import { InputError } from "../../errors.js";
import { option } from "../../schema/mentions.js";
import { decodeText, startsWithBytes } from "../text/decode-text.js";
import { checkSize } from "../text/limits.js";
import { buildTable } from "./parse/build-table.js";
import { delimitedRows } from "./parse/delimited.js";
import { looksLikeJson, recordRows } from "./parse/records.js";
import { checkTextSize } from "./parse/size-check.js";
import type { RowSource, Table, TableOptions } from "./table.js";

const ZIP = [0x50, 0x4b, 0x03, 0x04];
/** Around text copied from a chat or a README. */
const CODE_FENCE = /^```\w*(\n.*\n)```\s*$/s;
const UNREADABLE = [
  { signature: [0xd0, 0xcf, 0x11, 0xe0], advice: "an .xls or password-protected workbook; save it as .xlsx or CSV" },
  { signature: [0x1f, 0x8b], advice: "a gzip archive; unpack it first" },
];

async function openRows(content: Uint8Array | string, options: TableOptions, warnings: string[]): Promise<RowSource> {
  if (typeof content !== "string") {
    if (startsWithBytes(content, ZIP))
      return (await import("./parse/workbook.js")).workbookRows(content, options.sheet);
    const unreadable = UNREADABLE.find(({ signature }) => startsWithBytes(content, signature));
    if (unreadable) throw new InputError(`this is ${unreadable.advice}`);
  }
  if (options.sheet !== undefined) throw new InputError(`${option("sheet")} applies only to .xlsx workbooks`);
  checkTextSize(content, options);
  const text = decodeText(content, warnings).replace(CODE_FENCE, "$1");
  return looksLikeJson(text) ? recordRows(text) : delimitedRows(text, options, warnings);
}

/**
 * Reads delimited text, JSON records or an .xlsx workbook, recognized by content. Throws an {@link InputError} for a
 * file that is malformed, too large or ambiguous.
 *
 * @example
 * ```ts
 * import { readTable } from "hullfit/io";
 *
 * const { columns } = await readTable("Size;Cost\n1;4,5\n2;2,5\n");
 * console.log(columns[1].name, columns[1].values); // Cost [ 4.5, 2.5 ]
 * ```
 */
export async function readTable(content: Uint8Array | string, options: TableOptions = {}): Promise<Table> {
  checkSize(content.length);
  const warnings: string[] = [];
  return buildTable(await openRows(content, options, warnings), options, warnings);
}
