import { UnknownRecord } from "io-ts";
import { InputError } from "../../../errors.js";
import { checkTableSize } from "../../text/limits.js";
import { messageOf } from "../../text/wording.js";
import type { Cell, RowSource } from "../table.js";

/** A header such as `[mm],[s]` also starts with a bracket. */
export function looksLikeJson(text: string): boolean {
  return /^\s*(?:\/\/.*\s*)?(?:\{\s*["'}]|\[\s*(?:[[\]{]|[-\d.]+\s*,))/.test(text);
}

/** Python writes NaN and Infinity bare, which JSON forbids. In quotes they get the same answer as in CSV. */
function parseValue(text: string): unknown {
  if (!/NaN|Infinity/.test(text)) return JSON.parse(text);
  const tokens = /"(?:[^"\\]|\\.)*"|(NaN|-?Infinity)/g;
  return JSON.parse(text.replace(tokens, (token, bare) => (bare ? `"${token}"` : token)));
}

function parse(text: string): unknown {
  try {
    const isOneRecordALine = /^\s*\{.*\}[ \t]*\n\s*\{/.test(text);
    if (!isOneRecordALine) return parseValue(text);
    return text.split("\n").flatMap((line): unknown => (line.trim() === "" ? [] : [parseValue(line)]));
  } catch (error) {
    throw new InputError(`this is not valid JSON: ${messageOf(error).replace(/\s+/g, " ")}`);
  }
}

function toCell(value: unknown): Cell {
  if (value === null) return NaN;
  return typeof value === "number" || typeof value === "string" ? value : JSON.stringify(value);
}

/** The rows of a JSON array of records, or of one record a line. A key that a record lacks is a missing value. */
export function recordRows(text: string): RowSource {
  const parsed = parse(text);
  const example = '[{"x": 1, "y": 2}, …]';
  if (!Array.isArray(parsed)) throw new InputError(`JSON data must be an array of records, such as ${example}`);
  const keys = new Set<string>();
  const records = parsed.map((record: unknown, k) => {
    if (!UnknownRecord.is(record))
      throw new InputError(`row ${k + 1} is not a record; JSON data must look like ${example}`);
    for (const key of Object.keys(record)) keys.add(key);
    checkTableSize(parsed.length, keys.size);
    return record;
  });
  const columns = [...keys];
  return {
    names: columns.map((key) => key.trim()),
    forEachRow(visit) {
      records.forEach((record, k) => {
        const cells = columns.map((key) => (Object.hasOwn(record, key) ? toCell(record[key]) : NaN));
        visit({ cells, number: k + 1 });
      });
    },
  };
}
