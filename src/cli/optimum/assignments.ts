import { InputError } from "../../errors.js";
import type { ColumnValues } from "../../io/optimum.js";
import { fold } from "../../io/table/find-column.js";
import { quote } from "../../io/text/wording.js";
import { formatNumber } from "../system/output.js";

/** Reads COL=VALUE,… where names and values may hold commas: an entry starts with a column's name, or has a "=". */
export function readAssignments(text: string, columns: readonly string[], flag: string): ColumnValues {
  const known = new Set(columns.map(fold));
  const values = new Map<string, string>();
  const pieces = text.split(",");
  let name: string | undefined;
  while (pieces.length > 0) {
    const rest = pieces.join(",");
    const signs = [...rest.matchAll(/=/g)].map(({ index }) => index);
    const end = signs.find((index) => known.has(fold(rest.slice(0, index)))) ?? pieces[0].indexOf("=");
    if (end > 0) {
      name = rest.slice(0, end).trim();
      if (values.has(name)) throw new InputError(`${flag} names ${quote(name)} twice`);
      const [value, ...later] = rest.slice(end + 1).split(",");
      values.set(name, value);
      pieces.splice(0, pieces.length, ...later);
    } else if (name !== undefined) values.set(name, `${values.get(name)},${pieces.shift()}`);
    else throw new InputError(`${flag} needs a column and a value, as in ${columns[0]}=10, not ${quote(pieces[0])}`);
  }
  return Object.fromEntries(values);
}

export function describeValue(value: number | string): string {
  return typeof value === "number" ? formatNumber(value) : value;
}

/** Such as "dose = 2.5, site = North". */
export function describe(values: ColumnValues): string {
  return Object.entries(values)
    .map(([name, value]) => `${name} = ${describeValue(value)}`)
    .join(", ");
}
