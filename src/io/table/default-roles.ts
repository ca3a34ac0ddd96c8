import { InputError } from "../../errors.js";
import { option } from "../../schema/mentions.js";
import { list, quote } from "../text/wording.js";
import { asResponse } from "./encode/yes-or-no.js";
import type { Column, Table } from "./table.js";

const FEWEST_ROWS_TO_SPOT_NUMBERING = 3;
/** Also firm_id and FirmID. */
const IDENTIFIER_NAMES = [/^(?:row[ ._]?names?|index|idx|(?:.*[ ._-])?id)$/i, /[a-z]I[Dd]$/];
const WHY_LEFT_OUT = { text: "text", empty: "empty", index: "row labels", numeric: "an identifier" };

export function isIdentifier({ name, values }: Column): boolean {
  if (!IDENTIFIER_NAMES.some((pattern) => pattern.test(name))) return false;
  const filled = values.filter((value) => !Number.isNaN(value));
  return filled.every(Number.isInteger) && new Set(filled).size === filled.length;
}

function looksLikeRowNumber({ values }: Column): boolean {
  const [first] = values;
  const isCounting = (first === 0 || first === 1) && values.every((value, k) => value === first + k);
  return isCounting && values.length >= FEWEST_ROWS_TO_SPOT_NUMBERING;
}

/** The last of the columns that have no role. */
export function defaultResponse(table: Table, free: readonly Column[], warnings: string[]): Column {
  const last = free.at(-1);
  if (!last) throw new InputError(`no column is left for y; name one with ${option("y")}`);
  const advice = `y is the last column unless you name another with ${option("y")}`;
  if (asResponse(table, last).kind !== "numeric") {
    throw new InputError(`${last.fault ?? `column ${quote(last.name)} holds no data`}; ${advice}`);
  }
  if (isIdentifier(last)) warnings.push(`column ${quote(last.name)} looks like an identifier; ${advice}`);
  return last;
}

/** Those of the columns without a role that hold measurements. */
export function defaultPredictors(free: readonly Column[], warnings: string[]): Column[] {
  const chosen = free.filter((column) => column.kind === "numeric" && !isIdentifier(column));
  const unused = free.filter((column) => !chosen.includes(column));
  const leftOut = `left out of x: ${list(unused.map(({ name, kind }) => `${quote(name)} (${WHY_LEFT_OUT[kind]})`))}`;
  if (chosen.length === 0) {
    const fault = free.find((column) => column.kind === "text")?.fault;
    const cause =
      unused.length === 0
        ? `if the columns were not told apart, pass ${option("delimiter")}`
        : `${fault ?? leftOut}; dates and identifiers are used only if ${option("x")} names them`;
    throw new InputError(`no numeric column is left for x; ${cause}`);
  }
  if (unused.length > 0) warnings.push(leftOut);
  for (const { name } of chosen.filter(looksLikeRowNumber)) {
    warnings.push(
      `column ${quote(name)} looks like a row number but is used in x; choose the columns with ${option("x")}`,
    );
  }
  return chosen;
}
