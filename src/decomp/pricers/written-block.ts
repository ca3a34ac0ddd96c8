import { columnOf } from "../../backends/result.js";
import { feasibilityFault } from "../../backends/verify/feasibility.js";
import { ModelError } from "../../errors.js";
import { type Variable, variableAt } from "../../model/algebra/expression.js";
import { type Bounds, impliedBounds } from "../../model/implied-bounds.js";
import { type Layout, layoutOf } from "../../model/layout.js";
import { NO_LOGIC } from "../../model/logic/logic.js";
import type { Problem } from "../../model/problem.js";
import { filled } from "../../numeric/vectors.js";
import type { Part } from "../blocks/partition.js";
import { positionsOf } from "../blocks/subproblems.js";
import type { WorkingForm } from "../form/working-form.js";
import type { Decision } from "../options.js";
import type { Task } from "../task.js";

/** An integer variable this near to a whole number is put on it. */
const NEARLY_INTEGER = 1e-9;

type Entries = readonly (readonly [Variable, number])[];

export interface BlockSetting extends Pick<Task, "model" | "restates"> {
  readonly working: WorkingForm;
  readonly part: Part;
  readonly region: Problem;
  /** The problem's column for each of the block's. */
  readonly sources: readonly number[];
}

/**
 * A block as the user wrote it. The loop's own block is in other units, has hidden columns for pieces and logic, and may
 * be smaller, since a big-M can follow from rows outside it. This class translates between the two.
 */
export class WrittenBlock {
  /** It has neither pieces nor logic, so the two blocks are the same set. */
  readonly isPlain: boolean;
  private readonly layout: Layout;
  private readonly units: readonly number[];
  private readonly positions: ReadonlyMap<number, number>;
  private readonly hidden: readonly number[];
  private readonly logic: NonNullable<Problem["logic"]>;

  constructor(
    private readonly setting: BlockSetting,
    private readonly owner: string,
  ) {
    const { model, working, part, sources, restates } = setting;
    this.layout = layoutOf(model, working.original);
    this.units = part.columns.map((column) => working.columnUnit(column));
    this.positions = positionsOf(sources);
    this.hidden = [...sources.keys()].filter((j) => sources[j] >= this.layout.variableCount);
    const { indicators, sets, semicontinuous, curves } = restates?.problem.logic ?? NO_LOGIC;
    const rows = new Set(part.rows);
    const isInside = ({ row }: { readonly row: number }): boolean => rows.has(row);
    this.logic = {
      indicators: indicators.filter(isInside),
      sets: sets.filter(isInside),
      curves: curves.filter(isInside),
      semicontinuous: semicontinuous.filter(({ column }) => this.positions.has(column)),
    };
    this.isPlain = this.hidden.length + this.logic.indicators.length === 0;
  }

  /** The cost of each variable in the model's sense and units. */
  costsAt(reducedCosts: Float64Array): (variable: Variable) => number {
    const { objectiveUnit } = this.setting.working;
    return (variable) => {
      const j = this.positionOf(variable);
      return j === undefined ? 0 : (reducedCosts[j] * objectiveUnit) / this.units[j];
    };
  }

  /** Whether a hidden column has a cost, which the user's pricer cannot know of. */
  hidesCosts(reducedCosts: Float64Array): boolean {
    return this.hidden.some((j) => reducedCosts[j] !== 0);
  }

  /** A decision on a hidden column is told by what it implies. */
  decisionsIn(box: Bounds): Decision[] {
    const { model, region, sources } = this.setting;
    const isDecided = ({ lower, upper }: Bounds, j: number): boolean =>
      region.integer?.[j] === 1 && (lower[j] !== region.lower[j] || upper[j] !== region.upper[j]);
    const implied = this.hidden.some((j) => isDecided(box, j))
      ? impliedBounds({ ...region, lower: box.lower, upper: box.upper })
      : box;
    const bounds = typeof implied === "string" ? box : implied;
    return sources.flatMap((column, j) =>
      column < this.layout.variableCount && isDecided(bounds, j)
        ? [{ variable: variableAt(model.store, column), lower: bounds.lower[j], upper: bounds.upper[j] }]
        : [],
    );
  }

  /** The values in the loop's units, with zeros for the hidden columns. */
  read(entries: Entries): Float64Array {
    const values = filled(this.units.length, 0);
    for (const [variable, value] of entries) {
      const j = this.positionOf(variable);
      if (j !== undefined) values[j] += value / this.units[j];
    }
    return values;
  }

  /** The point in the loop's terms, with its hidden columns; undefined if it breaks the block as it was written. */
  pointAt(entries: Entries): Float64Array | undefined {
    const { region, sources, restates } = this.setting;
    const values = this.read(entries).map((value, j) => snapped(value, region.integer?.[j]));
    if (this.hidden.length === 0 && isFeasibleIn(region, values)) return values;
    if (this.isPlain) return undefined;

    const written = restates?.problem ?? this.setting.working.original;
    const own = filled(written.cost.length, 0).fill(NaN, this.layout.variableCount);
    for (const [{ index }, value] of entries) own[index] = snapped(own[index] + value, written.integer?.[index]);
    const point = this.layout.withExactHelpers(own);
    const all = restates?.embed(point) ?? point;
    for (const j of this.hidden) values[j] = all[sources[j]] / this.units[j];
    return isFeasibleIn(region, values) || this.holdsAsWritten(written, point) ? values : undefined;
  }

  private holdsAsWritten(problem: Problem, point: Float64Array): boolean {
    const rows = new Set(this.setting.part.rows);
    const onRows = (sides: Float64Array, none: number): Float64Array =>
      sides.map((side, i) => (rows.has(i) ? side : none));
    const onColumns = (bounds: Float64Array, none: number): Float64Array =>
      bounds.map((bound, j) => (this.positions.has(j) ? bound : none));
    const alone = {
      ...problem,
      lower: onColumns(problem.lower, -Infinity),
      upper: onColumns(problem.upper, Infinity),
      rowLower: onRows(problem.rowLower, -Infinity),
      rowUpper: onRows(problem.rowUpper, Infinity),
      logic: this.logic,
    };
    // Another block's function may have no value at zero.
    return isFeasibleIn(
      alone,
      point.map((value, j) => (this.positions.has(j) ? value : value || 0)),
    );
  }

  /** Undefined for the switch of an indicator that needs no M, which is then in none of the loop's rows. */
  private positionOf(variable: Variable): number | undefined {
    const column = columnOf(this.setting.model, this.setting.working.original, variable);
    const position = this.positions.get(column);
    if (position !== undefined || this.logic.indicators.some((it) => it.column === column)) return position;
    throw new ModelError(`${this.owner} used ${variable.name}, which is not in that block.`);
  }
}

function snapped(value: number, isInteger: number | undefined): number {
  return isInteger && Math.abs(value - Math.round(value)) <= NEARLY_INTEGER ? Math.round(value) : value;
}

export function isFeasibleIn(problem: Problem, values: Float64Array): boolean {
  return !feasibilityFault(problem, values, { allowsNoise: true });
}
