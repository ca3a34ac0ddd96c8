import { didYouMean } from "../../text/wording.js";
import { expected, ParseError } from "../diagnostics.js";

/** Free fields are parted by blanks. Fixed ones have their own columns, so a name may hold blanks or be left out. */
export type MpsDialect = "free" | "fixed";

const NUMBER = /^[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?|inf(?:inity)?)$/i;
const LONGEST_NAME = 255;

export function isNumericField(field: string | undefined): boolean {
  return field !== undefined && NUMBER.test(field);
}

/** One line of data. A field that the fixed format leaves blank is "". */
export class Card {
  constructor(
    readonly line: number,
    readonly fields: readonly string[],
  ) {}

  expected(wanted: string, k: number, advice?: string): ParseError {
    return this.fields[k]
      ? expected(this.line, wanted, this.fields[k], advice)
      : new ParseError(this.line, `expected ${wanted} next`);
  }

  number(k: number): number {
    const field = this.fields[k];
    if (!isNumericField(field)) throw this.expected("a number", k);
    const value = Number(field);
    // Adding 0 turns −0 into 0.
    return (Number.isNaN(value) ? Number(field.replace(/inf.*/i, "Infinity").replace(/d/i, "e")) : value) + 0;
  }

  finiteNumber(k: number): number {
    const value = this.number(k);
    if (!Number.isFinite(value)) throw this.expected("a finite number", k);
    return value;
  }

  /** The index of the name in a field. */
  find(k: number, indices: ReadonlyMap<string, number>, section: "ROWS" | "COLUMNS"): number {
    const name = this.fields[k] ?? "";
    const index = indices.get(name);
    if (index !== undefined) return index;
    const guess = name.length > LONGEST_NAME ? "" : didYouMean(name, [...indices.keys()]);
    throw this.expected(`a name from ${section}`, k, guess);
  }

  /** Visits the position of each name that a number follows, from field `first` on. There must be one. */
  forEachPair(first: number, visit: (k: number) => void): void {
    for (let k = first; k === first || k < this.fields.length; k += 2) visit(k);
  }

  requireEnd(k: number): void {
    if (k < this.fields.length) throw this.expected("the end of the line", k);
  }
}

/** A `$` starts a comment, except in a name: one that is known, or a new one in a place that needs it. */
export function withoutComment(words: string[], isKnown: (name: string) => boolean, declaresRow: boolean): string[] {
  const start = words.findIndex((word, k) => {
    if (!word.startsWith("$") || isKnown(word)) return false;
    return declaresRow ? k !== 1 : k > 1 || word === "$" || !isKnown(words[k + 1]);
  });
  return start < 0 ? words : words.slice(0, start);
}

/** Later columns hold a card's sequence number. */
export const CARD_WIDTH = 72;
const FIXED_CARD = /^ (.{2}) (.{8}) {2}(.{8}) {2}(?:(.{14}) (.{8}) {2}(.*)|(\S*|\s*\S+) *)$/;

/** The fields of a fixed card. The first, a type, is dropped where it is blank. */
export function fixedFields(
  text: string,
  line: number,
  isKnown: (name: string) => boolean,
  declaresRow: boolean,
): string[] {
  const commentStart = [14, 39].find((start) => {
    const name = text.slice(start, start + 8).trim();
    return declaresRow || (name.startsWith("$") && !isKnown(name));
  });
  const match = FIXED_CARD.exec(text.slice(0, commentStart).replaceAll("\u00A0", " ").padEnd(CARD_WIDTH));
  if (!match) throw new ParseError(line, "expected the fields of a fixed MPS file in columns 2, 5, 15, 25, 40 and 50");
  const [, type, owner, name, number = match[7], secondName = "", secondNumber = ""] = match;
  const fields = [type, owner, name, closeUp(number), secondName, closeUp(secondNumber)].map((field) => field.trim());
  return fields.slice(fields[0] ? 0 : 1, fields.findLastIndex(Boolean) + 1);
}

/** A fixed number may hold blanks, as in `- 5`. Between digits they more likely show a stray word, and stay an error. */
function closeUp(number: string): string {
  return /[\d.] +[\d.]/.test(number) ? number : number.replaceAll(" ", "");
}
