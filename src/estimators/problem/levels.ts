import { InputError } from "../../errors.js";
import { option } from "../../schema/mentions.js";

/** A column is an identifier if it has at least `rows` rows, and more than this `share` as many levels. */
const IDENTIFIER = { rows: 10, share: 0.9 };
const LISTED_LEVELS = 12;

/** What tells the groups of a fit apart. A level is known by its text, so 2 and "2" are one. */
export type Level = string | number | boolean;

/** The groups of the rows. */
export interface RowGroups {
  readonly levels: readonly string[];
  /** Each row's place among the levels. */
  readonly codes: Int32Array;
}

/** Checks each row's level, and sorts the levels: by value if all are numbers, and otherwise as text. */
export function readGroups(given: ArrayLike<Level>, column: string, count: number): RowGroups {
  if (given.length !== count) throw new InputError(`by has ${given.length} rows, but y has ${count}`);
  const labels = Array.from(given, (level: unknown, row) => {
    const isLevel = typeof level === "string" ? level !== "" : typeof level === "boolean" || Number.isFinite(level);
    if (isLevel) return String(level);
    const shown = level === "" ? "an empty string" : String(level);
    throw new InputError(
      `row ${row + 1}, column "${column}": ${shown} is not a level; use text, a number or a boolean`,
    );
  });
  const levels = [...new Set(labels)].sort();
  if (levels.every((level) => Number.isFinite(Number(level)))) levels.sort((a, b) => Number(a) - Number(b));
  if (count >= IDENTIFIER.rows && levels.length > IDENTIFIER.share * count) {
    throw new InputError(
      `column "${column}" has ${levels.length} levels in ${count} rows, so it identifies rows rather than groups; ` +
        `${option("by")} needs a column whose values repeat`,
    );
  }
  const places = new Map(levels.map((level, k) => [level, k]));
  return { levels, codes: Int32Array.from(labels, (label) => places.get(label) ?? -1) };
}

/** The positions of each code, for the codes from 0 up to `count`. */
export function positionsByCode(codes: ArrayLike<number>, count: number): Int32Array[] {
  const positions = Array.from({ length: count }, (): number[] => []);
  for (let k = 0; k < codes.length; k++) positions[codes[k]].push(k);
  return positions.map((own) => Int32Array.from(own));
}

/** The rows of each of these levels that has any, in their order. Rows of other levels are left out. */
export function rowsByLevel(levels: readonly string[], by: ArrayLike<Level>): Map<string, number[]> {
  const rows = new Map(levels.map((level): [string, number[]] => [level, []]));
  for (let row = 0; row < by.length; row++) rows.get(String(by[row]))?.push(row);
  return new Map([...rows].filter(([, own]) => own.length > 0));
}

/** Levels inside a message: quoted, and no more than can be read. */
export function listLevels(levels: readonly string[]): string {
  const rest = levels.length - LISTED_LEVELS;
  const shown = levels.slice(0, LISTED_LEVELS).map((level) => JSON.stringify(level));
  return shown.join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}
