import { quote } from "../../text/wording.js";
import { ParseError } from "../diagnostics.js";
import type { Draft } from "../draft/draft.js";
import type { DraftSet } from "../draft/logic.js";
import type { Card } from "./cards.js";
import { OBJECTIVE } from "./rows.js";

/** Reads the cards of COLUMNS. */
export function columnReader(draft: Draft, rows: ReadonlyMap<string, number>): (card: Card) => void {
  const { columns, entries, warnings } = draft;
  let isInteger = false;
  let set: DraftSet | undefined;
  let column = -1;

  function open(name: string, line: number): void {
    const known = columns.indices.get(name);
    column = known ?? columns.add(name, line);
    if (known !== undefined) warnings.add(line, name, "is listed in two places, which are joined; CPLEX refuses this");
    if (isInteger) columns.integer.data[column] = 1;
    set?.members.push({ column, weight: set.members.length });
  }

  function mark(card: Card): void {
    const { line, fields } = card;
    const marker = fields[fields.length - 1].replaceAll("'", "");
    if (marker === "INTORG" || marker === "INTEND") isInteger = marker === "INTORG";
    else if (marker === "SOSEND") set = undefined;
    else if (marker === "SOSORG") {
      const type = fields.indexOf("'MARKER'") > 1 ? /^S(\d)$/i.exec(fields[0])?.[1] : undefined;
      set = draft.logic.addSet(fields[type ? 1 : 0], Number(type ?? 1), line);
    } else throw card.expected("'INTORG' or 'INTEND'", fields.length - 1);
  }

  return (card) => {
    const { line, fields } = card;
    if (fields.includes("'MARKER'") || (fields[1] === "MARKER" && !rows.has("MARKER"))) {
      mark(card);
      return;
    }
    // A blank name repeats the one before it.
    if (!fields[0] && column < 0) throw card.expected("the name of a column", 0);
    if (fields[0] && fields[0] !== columns.names[column]) open(fields[0], line);
    card.forEachPair(1, (k) => {
      const row = card.find(k, rows, "ROWS");
      const value = card.finiteNumber(k + 1);
      if (row >= 0) entries.add(row, column, value, line);
      if (row !== OBJECTIVE) return;
      if (value !== 0 && columns.cost.data[column] !== 0) {
        throw new ParseError(line, `expected one cost for ${quote(columns.names[column])}, not two`);
      }
      columns.addCost(column, value, line);
    });
  };
}
