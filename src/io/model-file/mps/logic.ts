import { unsupported } from "../diagnostics.js";
import type { Draft } from "../draft/draft.js";
import type { DraftFunction, DraftSet } from "../draft/logic.js";
import { type Card, isNumericField } from "./cards.js";

const SET_TYPE = /^S(\d)$/i;
const GENERAL_TYPE = /^[A-Z_]+\d*$/;

/** Reads the cards of INDICATORS: IF, a row, a column and its value. */
export function indicatorReader({ columns, logic }: Draft, rows: ReadonlyMap<string, number>): (card: Card) => void {
  return (card) => {
    const kind = card.fields[0].toUpperCase();
    if (kind === "IFF" || kind === "FI") throw unsupported(card.line, `indicator constraints of the type ${kind}`);
    if (kind !== "IF") throw card.expected("IF", 0);
    const row = card.find(1, rows, "ROWS");
    if (row < 0) throw card.expected("a row of the type L, G or E", 1);
    logic.addCondition(row, card.find(2, columns.indices, "COLUMNS"), card.number(3), card.line);
    card.requireEnd(4);
  };
}

/**
 * Reads the cards of SOS or SETS. A set opens with `S2 name`, or with `S2 SOS name priority` as from lp_solve. A member
 * is a column and perhaps its weight, which that first word or the set's name may precede.
 */
export function setReader({ columns: { indices }, logic }: Draft): (card: Card) => void {
  let set: DraftSet | undefined;
  let tags: readonly string[] = [];
  return (card) => {
    const { line, fields } = card;
    const isBare =
      indices.has(fields[0]) && (fields.length === 1 || (fields.length === 2 && isNumericField(fields[1])));
    const isTagged = !isBare && (fields[0] === "" || (tags.includes(fields[0]) && indices.has(fields[1])));
    const type = SET_TYPE.exec(fields[0])?.[1];
    if (type && !(set && (isTagged || isBare))) {
      card.requireEnd(4);
      tags = fields.slice(1, 3);
      const hasTag = fields.length === 4 || (fields.length === 3 && !isNumericField(fields[2]));
      set = logic.addSet(fields[hasTag ? 2 : 1] || undefined, Number(type), line);
      return;
    }
    if (!set) throw card.expected("S1 or S2 to open a set", 0);
    const place = isTagged || fields.length === 3 ? 1 : 0;
    const column = card.find(place, indices, "COLUMNS");
    const weight = place + 1 < fields.length ? card.finiteNumber(place + 1) : set.members.length + 1;
    card.requireEnd(place + 2);
    set.members.push({ column, weight });
  };
}

/** Reads the cards of Gurobi's PWLOBJ: a column, and one breakpoint of its cost. */
export function costReader({ columns, logic }: Draft): (card: Card) => void {
  const costs = new Map<number, DraftFunction>();
  return (card) => {
    const x = card.find(0, columns.indices, "COLUMNS");
    const cost = costs.get(x) ?? { line: card.line, x, points: [] };
    if (!costs.has(x)) logic.functions.push(cost);
    costs.set(x, cost);
    cost.points.push([card.finiteNumber(1), card.finiteNumber(2)]);
    card.requireEnd(3);
  };
}

/** Reads the cards of Gurobi's GENCONS: `PWL name`, then the columns x and y, and then a breakpoint on each. */
export function generalReader({ columns, logic }: Draft): (card: Card) => void {
  let heading: Card | undefined;
  let current: DraftFunction | undefined;
  return (card) => {
    const { line, fields } = card;
    if (heading) {
      const [x, y] = [0, 1].map((k) => card.find(k, columns.indices, "COLUMNS"));
      logic.functions.push((current = { name: heading.fields[1], line: heading.line, x, y, points: [] }));
      heading = undefined;
    } else if (fields[0].toUpperCase() === "PWL") heading = card;
    else if (current && !GENERAL_TYPE.test(fields[0]))
      current.points.push([card.finiteNumber(0), card.finiteNumber(1)]);
    else throw unsupported(line, "general constraints other than PWL");
    card.requireEnd(2);
  };
}
