import { ModelError } from "../errors.js";
import { type Variable, variableAt } from "./algebra/expression.js";
import { isOrderedSet } from "./logic/logic.js";
import type { Store } from "./store.js";

/*
 * Soft constraints. lower ≤ a ≤ upper becomes lower ≤ a + shortfall − excess ≤ upper, with a new variable ≥ 0 for each
 * finite side. The row stays the same row, so it keeps its dual and can be edited.
 */

const SLACKS = [
  { side: "lower", word: "shortfall", coefficient: 1 },
  { side: "upper", word: "excess", coefficient: -1 },
] as const;

/** Why a row cannot be softened, if it cannot. */
export function softeningFault({ rows }: Store, id: number): string | undefined {
  const refuse = (reason: string): string => `${rows.name(id)} cannot be softened: ${reason}.`;
  if (isOrderedSet(rows.logic.get(id))) return refuse("a special ordered set has no bound to exceed");
  return rows.quadratics.get(id)?.axis && refuse("it is a cone; write it with norm");
}

export function requireSoftenable(store: Store, id: number): void {
  const fault = softeningFault(store, id);
  if (fault) throw new ModelError(fault);
}

/**
 * The variables by which a row may pass its bounds. Unless they are wanted `afresh`, it adds only those that the row
 * lacks. It knows them by their names, which survive a copy and a plain form.
 */
export function slacksOf(
  store: Store,
  id: number,
  { afresh = false } = {},
): { side: "lower" | "upper"; variable: Variable }[] {
  const { rows } = store;
  requireSoftenable(store, id);
  const columns = afresh ? [] : Array.from(rows.form(id).columns);
  return SLACKS.filter(({ side }) => Number.isFinite(rows[side].data[id])).map(({ side, word, coefficient }) => {
    const name = `${word}(${rows.name(id)})`;
    let column = columns.find((j) => rows.coefficient(id, j) === coefficient && store.columnName(j) === name);
    if (column === undefined) {
      column = store.columnCount;
      store.addColumn(0, Infinity, "continuous", () => name);
      rows.setCoefficient(id, column, coefficient);
    }
    return { side, variable: variableAt(store, column) };
  });
}
