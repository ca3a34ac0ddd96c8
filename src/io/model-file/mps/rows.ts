import { checkModelSize } from "../../text/limits.js";
import { quote } from "../../text/wording.js";
import { expected, ParseError, unsupported } from "../diagnostics.js";
import type { Draft } from "../draft/draft.js";
import { type Card, isNumericField } from "./cards.js";
import { Sets } from "./sets.js";

/** The indices of free rows. Constraints count from 0. */
export const OBJECTIVE = -1;
const DISCARDED = -2;

/** Gurobi adds a level to the type of a lazy constraint. */
const ROW_TYPE = /^(N|[LGE][1-3]?)$/i;

interface Row {
  readonly name: string;
  readonly type: string;
  /** The last line that mentions the row. */
  line: number;
  RHS: number | undefined;
  RANGES: number | undefined;
}

/** The sections that describe rows: OBJNAME, ROWS, RHS and RANGES. */
export class RowSections {
  readonly indices = new Map<string, number>();
  private readonly rows: Row[] = [];
  private readonly sets: Record<"RHS" | "RANGES", Sets>;
  private objective?: Row;
  private wanted?: { readonly name: string; readonly line: number };

  constructor(private readonly draft: Draft) {
    this.sets = { RHS: new Sets("RHS", draft.warnings), RANGES: new Sets("RANGES", draft.warnings) };
  }

  chooseObjective(name: string, line: number): void {
    if (this.wanted) throw expected(line, "one name under OBJNAME", name);
    if (this.objective && this.objective.name !== name) throw new ParseError(line, "expected OBJNAME before ROWS");
    this.wanted = { name, line };
  }

  declare(card: Card): void {
    const { line, fields } = card;
    if (!ROW_TYPE.test(fields[0])) throw card.expected("the row type N, L, G or E", 0);
    const [type, name] = [fields[0][0].toUpperCase(), fields[1]];
    if (!name || this.indices.has(name)) throw card.expected("the name of a new row", 1);
    if (type === "N" && fields.length === 6 && isNumericField(fields[2]))
      throw unsupported(line, "multiple objectives");
    card.requireEnd(2);
    checkModelSize(this.indices.size, "constraint");
    const row = { name, type, line, RHS: undefined, RANGES: undefined };
    if (type !== "N") {
      this.indices.set(name, this.rows.push(row) - 1);
    } else if (!this.objective && (this.wanted?.name ?? name) === name) {
      this.objective = row;
      this.indices.set(name, OBJECTIVE);
    } else {
      this.indices.set(name, DISCARDED);
      this.draft.warnings.add(line, name, "is a free row other than the objective, and is left out");
    }
  }

  readValues(card: Card, section: "RHS" | "RANGES"): void {
    const { line, fields } = card;
    // Pairs alone have no set's name before them. In `rhs cap`, it is the number that is missing.
    const first = fields.length % 2 === 0 && isNumericField(fields[1]) ? 0 : 1;
    const counts = this.sets[section].counts(first === 0 ? "" : fields[0], line);
    card.forEachPair(first, (k) => {
      const index = card.find(k, this.indices, "ROWS");
      const value = index === OBJECTIVE ? card.finiteNumber(k + 1) : card.number(k + 1);
      const row = index === OBJECTIVE ? this.objective : (this.rows[index] as Row | undefined);
      if (!counts || !row) return;
      if (row[section] !== undefined)
        throw new ParseError(line, `expected one value for ${quote(row.name)} in ${section}, not two`);
      row[section] = value;
      row.line = line;
    });
  }

  finish(): void {
    const { draft, objective, wanted } = this;
    if (wanted && !objective) throw expected(wanted.line, "OBJNAME to name a row of type N", wanted.name);
    if (objective?.RHS) {
      draft.offset = -objective.RHS;
      const reading = "has a right-hand side, which is subtracted from the objective, as in CPLEX; GLPK adds it";
      draft.warnings.add(objective.line, objective.name, reading);
    }
    for (const row of this.rows) draft.addRow(row.name, ...sidesOf(row), row.line);
  }
}

function sidesOf({
  type,
  RHS: side = 0,
  RANGES: range = type === "E" ? 0 : Infinity,
}: Row): [lower: number, upper: number] {
  const width = Math.abs(range);
  const reachesDown = type === "L" || (type === "E" && range < 0);
  // An infinite side must not meet an infinite width, as their difference is NaN.
  if (width === Infinity) return reachesDown ? [-Infinity, side] : [side, Infinity];
  return reachesDown ? [side - width, side] : [side, side + width];
}
