import { InputError } from "../../errors.js";
import type { FitOptions } from "../../estimators/options.js";
import { DIRECTION } from "../../estimators/problem/shape.js";
import { TERM_SHAPE } from "../../estimators/problem/term-shape.js";
import { columnsNamed } from "../../io/table/find-column.js";
import type { Table } from "../../io/table/table.js";
import { quote } from "../../io/text/wording.js";
import { readChoice } from "../arguments/flags.js";

/** Splits COL,COL at its commas, except for those inside a column's name. */
export function splitNames(table: Table, names: string | undefined): string[] | undefined {
  if (names === undefined) return undefined;
  const pieces = names.split(",");
  const result: string[] = [];
  while (pieces.length > 0) {
    const last = pieces.findLastIndex((_, k) => columnsNamed(table, pieces.slice(0, k + 1).join(",")).length > 0);
    result.push(pieces.splice(0, Math.max(last, 0) + 1).join(","));
  }
  return result;
}

/** Reads a direction, or a list of COL:direction. */
export function readMonotone(value: string | undefined): FitOptions["monotone"] {
  return value === undefined ? undefined : readByColumn(value, DIRECTION.choices, "--monotone", "direction");
}

/** Reads a shape, or a list of COL:shape. */
export function readTerms(value: string | undefined): FitOptions["terms"] {
  if (value?.includes(":") === false && !/creasing|convex|concave|^\s*smooth\s*$/i.test(value)) {
    throw new InputError(`--terms needs a shape for each column, as in ${value.split(",")[0]}:increasing`);
  }
  return value === undefined ? undefined : readByColumn(value, TERM_SHAPE.choices, "--terms", "shape");
}

function readByColumn<Name extends string>(
  value: string,
  choices: readonly Name[],
  flag: string,
  noun: string,
): Name | Record<string, Name> {
  if (!value.includes(":")) return readChoice(choices, value, flag);
  const chosen = new Map<string, Name>();
  for (const entry of value.split(/(?<=:\s*[a-z-]+),/i)) {
    const colon = entry.lastIndexOf(":");
    if (colon < 0) throw new InputError(`${flag} needs a ${noun} for ${quote(entry)}, as in COL:increasing`);
    const name = entry.slice(0, colon);
    if (chosen.has(name)) throw new InputError(`${flag} names ${quote(name)} twice`);
    chosen.set(name, readChoice(choices, entry.slice(colon + 1), `a ${noun} in ${flag}`));
  }
  return Object.fromEntries(chosen);
}
