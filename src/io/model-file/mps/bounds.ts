import type { Draft } from "../draft/draft.js";
import { type Card, isNumericField } from "./cards.js";
import { Sets } from "./sets.js";

interface BoundType {
  /** A side is set to a constant, or to the value on the card. */
  readonly lower?: number | "value";
  readonly upper?: number | "value";
  readonly integer?: true;
  readonly semiContinuous?: true;
}

const TYPES: Partial<Record<string, BoundType>> = {
  LO: { lower: "value" },
  UP: { upper: "value" },
  FX: { lower: "value", upper: "value" },
  FR: { lower: -Infinity, upper: Infinity },
  MI: { lower: -Infinity },
  PL: { upper: Infinity },
  BV: { lower: 0, upper: 1, integer: true },
  LI: { lower: "value", integer: true },
  UI: { upper: "value", integer: true },
  SC: { semiContinuous: true },
  SI: { semiContinuous: true, integer: true },
};

/** Reads the cards of BOUNDS: a type, a set, a column and a value, of which the set and an unused value may be missing. */
export function boundReader({ columns, logic, warnings }: Draft): (card: Card) => void {
  const sets = new Sets("BOUNDS", warnings);
  return (card) => {
    const { line, fields } = card;
    const type = TYPES[fields[0].toUpperCase()];
    if (!type) throw card.expected(`a bound type (${Object.keys(TYPES).join(", ")})`, 0);
    const needsValue = type.lower === "value" || type.upper === "value";
    const endsInValue = isNumericField(fields[2]) && (needsValue || !columns.indices.has(fields[2]));
    const place = fields.length === 2 || (fields.length === 3 && endsInValue) ? 1 : 2;
    const column = card.find(place, columns.indices, "COLUMNS");
    const value = needsValue ? card.number(place + 1) : NaN;
    card.requireEnd(place + 2);
    if (!sets.counts(place === 1 ? "" : fields[1], line)) return;

    if (type.semiContinuous) {
      logic.semicontinuous.set(column, line);
      // lp_solve leaves the value out, or writes 0, for no upper bound.
      const upper = fields[place + 1] ? card.number(place + 1) : 0;
      if (upper !== 0 || Number.isNaN(columns.upper.data[column]))
        columns.setBound(column, "upper", upper || Infinity, line);
    }
    if (type.integer) columns.integer.data[column] = 1;
    for (const side of ["lower", "upper"] as const) {
      const bound = type[side];
      if (bound !== undefined) columns.setBound(column, side, bound === "value" ? value : bound, line);
    }
  };
}

/** The two cases in which solvers disagree on a bound that is not given. */
export function applyDefaultBounds({ columns, warnings }: Draft): void {
  const [lower, upper] = [columns.lower.data, columns.upper.data];
  columns.names.forEach((name, column) => {
    if (!Number.isNaN(lower[column])) return;
    const line = columns.lines.data[column];
    if (upper[column] < 0) {
      lower[column] = -Infinity;
      warnings.add(line, name, "has a negative upper bound and no lower one, which is taken as -inf, as in CPLEX");
    } else if (Number.isNaN(upper[column]) && columns.integer.data[column]) {
      upper[column] = 1;
      warnings.add(line, name, "is an integer without bounds, which is taken as binary, as in CPLEX");
    }
  });
}
