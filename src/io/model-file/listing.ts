import type { Layout } from "../../model/layout.js";
import { withLogicAsRows } from "../../model/logic/as-rows.js";
import { type Condition, describeLogic, NO_LOGIC, type OrderedSet } from "../../model/logic/logic.js";
import type { Names } from "../../model/names.js";
import type { Problem } from "../../model/problem.js";
import { refuseQuadratics } from "../../model/quadratic-rows.js";
import { selectColumns, transpose } from "../../numeric/sparse.js";
import type { ModelFormat } from "./format.js";
import { NameTable } from "./names.js";
import { CONSTANT_COLUMN, EMPTY_ROW, withConstantColumn, withEmptyRow } from "./placeholders.js";
import { type QuadraticTerm, withQuadraticTerms } from "./quadratic-terms.js";

/** A model as both formats list it: with the sides of indicators and the bounds of semi-continuous variables in place. */
export interface Listing {
  readonly problem: Problem;
  readonly columns: readonly string[];
  readonly rows: readonly string[];
  /** A name for one more row. */
  readonly claim: (name: string) => string;
  /** By row. */
  readonly conditions: ReadonlyMap<number, Condition>;
  readonly sets: readonly (OrderedSet & { readonly name: string })[];
  readonly semicontinuous: ReadonlySet<number>;
  /** By row. */
  readonly quadratics: ReadonlyMap<number, readonly QuadraticTerm[]>;
}

interface Row {
  readonly source: number;
  readonly name: string;
  readonly lower: number;
  readonly upper: number;
  readonly condition?: Condition;
}

/**
 * Each solver has its own syntax for a piecewise-linear function, if any, so those are always restated as rows. With
 * `isPlain`, all logic is. `written` is what the compiled problem's columns and rows are called in the file.
 */
export function listingOf(
  compiled: Problem,
  layout: Layout,
  format: ModelFormat,
  isPlain: boolean,
): { listing: Listing; written: Names } {
  const all = compiled.logic ?? NO_LOGIC;
  const [restated, logic] = isPlain ? [all, NO_LOGIC] : [{ ...NO_LOGIC, curves: all.curves }, all];
  const isRestated = isPlain ? compiled.logic : all.curves.length > 0;
  // A big-M is derived from linear rows alone.
  if (isRestated)
    refuseQuadratics(compiled, layout, `Writing ${describeLogic(restated, layout)} as rows needs linear constraints`);
  const quadratic = withQuadraticTerms(compiled, layout);
  const extended = isRestated ? withLogicAsRows(compiled, layout, restated) : quadratic;
  let quadratics = quadratic.terms;
  const { names } = extended;
  let { problem } = extended;
  const columns = new NameTable(format, Array.from(problem.cost.keys(), names.column)).names;
  const table = new NameTable(format, Array.from(problem.rowLower.keys(), names.row));
  const claim = (name: string): string => table.claim(name);

  let rows = table.names;
  const conditions = new Map<number, Condition>();
  if (logic.indicators.length + logic.sets.length > 0) {
    const listed = listedRows({ ...problem, logic }, table);
    listed.forEach(({ condition }, row) => condition && conditions.set(row, condition));
    rows = listed.map(({ name }) => name);
    quadratics = new Map(listed.map(({ source }, row) => [row, quadratic.terms.get(source) ?? []]));
    problem = {
      ...problem,
      rowLower: Float64Array.from(listed, ({ lower }) => lower),
      rowUpper: Float64Array.from(listed, ({ upper }) => upper),
      matrix: transpose(
        selectColumns(
          transpose(problem.matrix),
          listed.map(({ source }) => source),
        ),
      ),
    };
  }
  problem = { ...problem, lower: problem.lower.slice(), upper: problem.upper.slice(), logic: undefined };
  for (const { column, lower, upper } of logic.semicontinuous)
    [problem.lower[column], problem.upper[column]] = [lower, upper];
  if (problem.offset !== 0 || columns.length === 0) {
    problem = withConstantColumn(problem);
    columns.push(CONSTANT_COLUMN);
  }
  if (rows.length === 0 && format === "lp") [problem, rows] = [withEmptyRow(problem), [EMPTY_ROW]];
  const sets = logic.sets
    .filter((set) => set.columns.length > 0)
    .map((set) => ({ ...set, name: table.names[set.row] }));
  const semicontinuous = new Set(logic.semicontinuous.map(({ column }) => column));
  return {
    listing: { problem, columns, rows, claim, conditions, sets, semicontinuous, quadratics },
    written: { column: (column) => columns[column], row: (row) => table.names[row] },
  };
}

/** A set is no row in a file, and an indicator cannot be a range. */
function listedRows({ rowLower, rowUpper, logic = NO_LOGIC }: Problem, table: NameTable): Row[] {
  const indicators = new Map(logic.indicators.map((indicator) => [indicator.row, indicator]));
  const sets = new Set(logic.sets.map(({ row }) => row));
  return table.names.flatMap((name, source): Row[] => {
    if (sets.has(source)) return [];
    const condition = indicators.get(source);
    const { lower, upper } = condition ?? { lower: rowLower[source], upper: rowUpper[source] };
    if (!condition || lower === upper || upper - lower === Infinity) return [{ source, name, lower, upper, condition }];
    return [
      { source, name: table.claim(`${name}_lo`), lower, upper: Infinity, condition },
      { source, name: table.claim(`${name}_up`), lower: -Infinity, upper, condition },
    ];
  });
}
