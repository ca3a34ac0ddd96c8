import { option } from "../../../schema/mentions.js";
import { quote } from "../../text/wording.js";
import type { DecimalMark } from "../table.js";
import type { ColumnReader } from "./column-reader.js";

/**
 * Each column's decimal mark: the one that its own cells prove, or else the one that the other columns prove.
 * Without any proof, 1,234 stays unsettled, and so does 1.234 between semicolons, which go with decimal commas.
 */
export function decimalMarks(
  columns: readonly ColumnReader[],
  delimiter: string | undefined,
  warnings: string[],
): (DecimalMark | undefined)[] {
  const numeric = columns.filter((column) => column.kind === "numeric");
  const proven = [...new Set(numeric.flatMap((column) => column.marks))];
  const ambiguous = (mark: DecimalMark): string | undefined =>
    numeric.flatMap((column) => column.ambiguousCell(mark)?.toString() ?? []).at(0);

  let shared = proven.length === 1 ? proven[0] : undefined;
  if (proven.length === 0 && delimiter !== ";" && ambiguous("comma") === undefined) {
    shared = "point";
    const example = ambiguous("point");
    if (example !== undefined && delimiter === "\t") {
      warnings.push(
        `read the point in ${quote(example)} as a decimal mark; if it is not, pass ${option("decimal", "comma")}`,
      );
    }
  }
  // Between commas a decimal comma is rare, so a "1,5" in one column says nothing of the 1.234 in another.
  if (shared === "comma" && delimiter === "," && ambiguous("point") !== undefined) shared = undefined;
  return columns.map((column) => column.marks.at(0) ?? shared);
}
