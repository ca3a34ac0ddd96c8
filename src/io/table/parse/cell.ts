import { readMoment } from "../encode/date-text.js";
import type { Cell, DecimalMark } from "../table.js";

export interface NumberCell {
  /** With an ambiguous mark read as the decimal mark. */
  readonly value: number;
  /** The decimal mark that the spelling implies, if any. */
  readonly mark?: DecimalMark;
  /** As in 1.234 and 1,234, where the mark may instead separate thousands. */
  readonly ambiguous?: boolean;
  /** A currency or percent sign. */
  readonly unit?: string;
}

const PLAIN_NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?$/;
const AMBIGUOUS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const MISSING = /^(?:|na|n\/a|n\.a\.|#n\/a|<na>|[-+]?nan|null|none|missing|[-–—.?])$/i;
/** What a failed formula shows: #DIV/0!, #NAME? and their kin in any language, or LibreOffice's Err:502. */
const FORMULA_ERROR = /^(?:#[¡¿]?\p{Lu}[\p{Lu}/0._]+[!?]|#N\/[BD]|#NV|#GETTING_DATA|Err:\d{3})$/u;
const ANY_DIGIT = /[\d０-９]/;
const INFINITE = /^[-+−]?(?:inf|infinity|∞)$/i;
const UNIT = /^([-+(]?)(\p{Sc}) ?| ?(\p{Sc}|%)(?=\)?$)/u;
/** Digits in threes, or in twos before the last three as in India, and a fraction after a different mark. */
const GROUPED = /^([-+]?[1-9]\d{0,2}([., '’])(?:(?:\d{3}\2)*|(?:\d{2}\2)+)\d{3})(?:(?!\2)([.,])(\d*))?$/;

const [MINUS, POINT, ZERO] = ["-", ".", "0"].map((character) => character.charCodeAt(0));

const MARKS: Readonly<Record<string, DecimalMark | undefined>> = { ".": "point", ",": "comma" };
const MARKS_BY_GROUPING: Readonly<Record<string, DecimalMark | undefined>> = { ".": "comma", ",": "point" };

function readUngrouped(text: string, mark: DecimalMark): NumberCell {
  const point = text.indexOf(".");
  if (point < 0) return { value: Number(text), mark: undefined, ambiguous: false };
  return { value: Number(text), mark, ambiguous: point === text.length - 4 && AMBIGUOUS.test(text) };
}

/** The usual cell: a sign, up to 15 digits, a point. Digits and scale are exact, so their ratio is correctly rounded. */
function readShortDecimal(text: string): NumberCell | undefined {
  const start = text.charCodeAt(0) === MINUS ? 1 : 0;
  let digits = 0;
  let scale = 1;
  let point = -1;
  for (let k = start; k < text.length; k++) {
    const code = text.charCodeAt(k);
    if (code >= ZERO && code <= ZERO + 9) {
      digits = 10 * digits + (code - ZERO);
      if (point >= 0) scale *= 10;
    } else if (code === POINT && point < 0) point = k;
    else return undefined;
  }
  if (text.length - start <= Number(point >= 0) || digits >= 1e15 || scale > 1e22) return undefined;
  const value = (start ? -digits : digits) / scale;
  return { value, mark: point < 0 ? undefined : "point", ambiguous: scale === 1000 && AMBIGUOUS.test(text) };
}

function readDigits(text: string): NumberCell | undefined {
  if (PLAIN_NUMBER.test(text)) return readUngrouped(text, "point");
  const pointed = text.replace(",", ".");
  if (PLAIN_NUMBER.test(pointed)) return readUngrouped(pointed, "comma");
  const match = GROUPED.exec(text);
  if (!match) return undefined;
  const [, whole, separator, mark = "", fraction = ""] = match;
  const value = Number(`${whole.replaceAll(separator, "")}.${fraction}`);
  return { value, mark: MARKS[mark] ?? MARKS_BY_GROUPING[separator] };
}

/** Numbers as spreadsheets display them: −5, (5), 5-, $1,200.50, 12 %, full-width digits. */
function readFormatted(text: string): NumberCell | undefined {
  // NFKC on the whole text would turn 10² into 102.
  const plain = text
    .replace(/[\uFF01-\uFF5E\u00A0\u2009\u202F]/g, (character) => character.normalize("NFKC"))
    .replace(/[−–]/g, "-");
  const unit = UNIT.exec(plain);
  const digits = plain.replace(UNIT, "$1").replace(/^\(([\d.].*)\)$|^([\d.].*)-$/, "-$1$2");
  const number = readDigits(digits);
  return number && unit ? { ...number, unit: unit[2] ?? unit[3] } : number;
}

export function readCell(cell: Cell): NumberCell | "missing" | "text" {
  if (typeof cell === "number") return Number.isNaN(cell) ? "missing" : { value: cell };
  const short = readShortDecimal(cell);
  if (short) return short;
  if (PLAIN_NUMBER.test(cell)) return readUngrouped(cell, "point");
  const text = cell.trim();
  if (MISSING.test(text) || FORMULA_ERROR.test(text)) return "missing";
  if (!ANY_DIGIT.test(text)) return INFINITE.test(text) ? { value: Infinity } : "text";
  return readDigits(text) ?? readFormatted(text) ?? "text";
}

export function isNumber(cell: Cell): boolean {
  return typeof readCell(cell) === "object";
}

export function isMoment(cell: Cell): boolean {
  return typeof cell === "string" && readMoment(cell) !== undefined;
}

export function isText(cell: Cell): boolean {
  return readCell(cell) === "text";
}

export function isFilled(cell: Cell): boolean {
  return typeof cell === "number" || cell.trim() !== "";
}
