import { ModelError } from "../../../errors.js";
import { Collector } from "../../../model/algebra/collector.js";
import type { Breakpoint } from "../../../model/algebra/curve.js";
import { type Expression, sum, variableAt } from "../../../model/algebra/expression.js";
import { piecewise } from "../../../model/algebra/piecewise.js";
import { sos1, sos2 } from "../../../model/algebra/sos.js";
import type { Condition } from "../../../model/logic/logic.js";
import type { Model } from "../../../model/model.js";
import { isSwitch } from "../../../model/storage/columns.js";
import { quote } from "../../text/wording.js";
import { ParseError, unsupported, type Warnings } from "../diagnostics.js";

export interface DraftSet {
  readonly name: string | undefined;
  readonly line: number;
  readonly type: number;
  readonly members: { readonly column: number; readonly weight: number }[];
}

/** A piecewise-linear function of the column `x`. It equals the column `y`, or without one is the cost of `x`. */
export interface DraftFunction {
  readonly name?: string;
  readonly line: number;
  readonly x: number;
  readonly y?: number;
  readonly points: Breakpoint[];
}

/** The logic that a file has stated so far. */
export class DraftLogic {
  /** By row. */
  readonly conditions = new Map<number, Condition & { readonly line: number }>();
  /** The line of each such column. */
  readonly semicontinuous = new Map<number, number>();
  readonly functions: DraftFunction[] = [];
  private readonly sets: DraftSet[] = [];

  constructor(private readonly warnings: Warnings) {}

  addCondition(row: number, column: number, value: number, line: number): void {
    if (value !== 0 && value !== 1)
      throw new ParseError(line, `expected 0 or 1 as the value of a condition, not ${value}`);
    if (this.conditions.has(row)) throw new ParseError(line, "expected one condition for this constraint, not two");
    this.conditions.set(row, { column, value, line });
  }

  /** Its members are yet to be added. */
  addSet(name: string | undefined, type: number, line: number): DraftSet {
    if (type !== 1 && type !== 2) throw unsupported(line, `special ordered sets of type ${type}`);
    const set = { name, type, line, members: [] };
    this.sets.push(set);
    return set;
  }

  involves(column: number): boolean {
    return (
      this.semicontinuous.has(column) ||
      [...this.conditions.values()].some((condition) => condition.column === column) ||
      this.sets.some(({ members }) => members.some((member) => member.column === column)) ||
      this.functions.some(({ x, y }) => x === column || y === column)
    );
  }

  /** The model has the file's columns and rows. Sets and functions follow those as constraints. */
  applyTo(model: Model): void {
    const { store } = model;
    for (const [row, { column, value, line }] of this.conditions) {
      if (!isSwitch(store, column)) {
        throw new ParseError(line, `expected ${quote(store.columnName(column))} to be binary, as it is a condition`);
      }
      store.rows.logic.set(row, { column, value });
    }
    for (const [column, line] of this.semicontinuous) {
      store.semicontinuous.add(column);
      if (store.lower.data[column] !== 0) continue;
      this.warnings.add(
        line,
        store.columnName(column),
        "is semi-continuous with the lower bound 0, so it is an ordinary variable",
      );
    }
    for (const set of this.sets) atLine(set.line, () => this.applySet(model, set));
    const costs: Expression[] = [];
    for (const { name, line, x, y, points } of this.functions) {
      atLine(line, () => {
        const value = piecewise(variableAt(store, x), points, { extend: slopingEnds(points) });
        if (y === undefined) costs.push(value);
        else model.constrain(variableAt(store, y).eq(value), { name });
      });
      if (y !== undefined || store.cost.data[x] === 0) continue;
      store.cost.data[x] = 0;
      this.warnings.add(line, store.columnName(x), "has a piecewise-linear cost, which replaces its linear one");
    }
    if (costs.length > 0) store.objective = { ...store.objective, pieces: new Collector(sum(costs)).pieces };
  }

  private applySet(model: Model, { name, line, type, members }: DraftSet): void {
    const ordered = members.toSorted((a, b) => a.weight - b.weight);
    const variables = ordered.map(({ column }) => variableAt(model.store, column));
    const constraint = model.constrain((type === 1 ? sos1 : sos2)(variables), { name });
    if (type === 2 && ordered.some(({ weight }, k) => weight === ordered[k - 1]?.weight)) {
      this.warnings.add(line, constraint.name, "has members of equal weight, which keep the order of the file");
    }
  }
}

/** In a file, a function goes on wherever it ends in a slope. */
function slopingEnds(points: readonly Breakpoint[]): boolean | "left" | "right" {
  const [left, right] = [points[0]?.[0] !== points[1]?.[0], points.at(-1)?.[0] !== points.at(-2)?.[0]];
  return left === right ? left : left ? "left" : "right";
}

function atLine(line: number, add: () => void): void {
  try {
    add();
  } catch (error) {
    throw error instanceof ModelError ? new ParseError(line, error.message) : error;
  }
}
