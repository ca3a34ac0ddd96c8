import { InputError } from "../../errors.js";
import type { FitOptions } from "../../estimators/options.js";
import { DIRECTION, type Direction } from "../../estimators/problem/shape.js";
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
  if (value === undefined) return undefined;
  if (!value.includes(":")) return readChoice(DIRECTION.choices, value, "--monotone");
  const directions = new Map<string, Direction>();
  for (const entry of value.split(/(?<=:\s*[a-z]+),/i)) {
    const colon = entry.lastIndexOf(":");
    if (colon < 0) throw new InputError(`--monotone needs a direction for ${quote(entry)}, as in COL:increasing`);
    const name = entry.slice(0, colon);
    if (directions.has(name)) throw new InputError(`--monotone names ${quote(name)} twice`);
    directions.set(name, readChoice(DIRECTION.choices, entry.slice(colon + 1), "a direction in --monotone"));
  }
  return Object.fromEntries(directions);
}
