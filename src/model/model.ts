import { ModelError } from "../errors.js";
import { isList, refuseExtra, refuseSecond, withoutIteration } from "../schema/calls.js";
import {
  type Expression,
  type Operand,
  Relation,
  sum,
  toExpression,
  type Variable,
  variableAt,
} from "./algebra/expression.js";
import { formatModel, formatValue } from "./algebra/format.js";
import { setObjective } from "./algebra/objective.js";
import { objectiveOf } from "./algebra/read-back.js";
import { Constraint, constraintAt } from "./constraint.js";
import { Grid } from "./families/grid.js";
import { indexed, Members } from "./families/members.js";
import type { Indexed, IndexSet, KeysOf } from "./family.js";
import type { Expected } from "./interop/expected.js";
import { INSPECT, TERMS_SHOWN } from "./interop/inspect.js";
import { itemsOf } from "./interop/lists.js";
import { CONSTRAINT_OPTIONS, type ConstraintOptions, requireKnownOptions, type VariableOptions } from "./options.js";
import type { Sense } from "./problem.js";
import { slacksOf, requireSoftenable } from "./soften.js";
import { addColumns, addRow, addRows, requireOwn } from "./storage/additions.js";
import { relaxColumns, unrelaxColumns } from "./storage/columns.js";
import { type BlockLabel, Store } from "./store.js";

export { Constraint };

/** How many constraints and variables `console.log` shows. */
const LINES_SHOWN = 3;

/** Other libraries take the objective by assignment. Any other name is free for a caller's own use. */
const NOT_A_FIELD = {
  set(): never {
    throw new ModelError("A model's objective and sense are set by model.minimize or model.maximize.");
  },
};

/**
 * A linear or convex quadratic program, with or without integers. It knows no solver, and can be edited and solved again.
 *
 * @example
 * ```ts
 * import { assertOptimal, expr, Model, relation, solve } from "hullfit";
 *
 * const model = new Model();
 * const x = model.variable("x", { lower: 0, upper: 6 });
 * const y = model.variable("y", { lower: 0 });
 * model.constrain(relation`${x} + 2 ${y} <= 14`);
 * model.maximize(expr`3 ${x} + ${y}`);
 *
 * const result = await solve(model);
 * assertOptimal(result);
 * console.log(result.objective, result.value(y)); // 22 4
 * ```
 */
export class Model {
  /** @internal */
  readonly store = new Store();

  /** An empty model, which minimizes 0. */
  constructor() {
    // A subclass may have arguments and fields of its own.
    if (new.target !== Model) return;
    refuseExtra("new Model", arguments, 0);
    Object.defineProperties(this, { objective: NOT_A_FIELD, sense: NOT_A_FIELD });
  }

  /**
   * Adds one variable. **It is free by default**: unless you give `lower: 0`, it may be negative.
   *
   * @example
   * const x = model.variable("x", { lower: 0 });
   * const open = model.variable("open", { type: "binary" });
   */
  variable(name: string, options: VariableOptions = {}): Variable {
    refuseExtra("variable", arguments, 2);
    return variableAt(this.store, addColumns(this.store, gridOf("variable", name, []), options));
  }

  /**
   * Adds a family of variables, one for each combination of keys. **They are free by default**: unless you give
   * `lower: 0`, they may be negative.
   *
   * @param axes Each axis is a list of keys, or a count n for the keys 0 to n − 1. A single axis needs its own brackets.
   * @example
   * const ship = model.variables("ship", [plants, markets], { lower: 0, upper: (plant) => capacity[plant] });
   * const [x, y] = model.variables("x", [2]);
   */
  variables<const Axes extends readonly IndexSet[]>(
    name: string,
    axes: Axes | readonly Expected<"brackets around each axis: [keys] or [3, keys]">[],
    options: VariableOptions<KeysOf<Axes>> = {},
  ): Indexed<KeysOf<Axes>, Variable> {
    refuseExtra("variables", arguments, 3);
    const { store } = this;
    const grid = gridOf("variable", name, axes);
    const first = addColumns(store, grid, options as VariableOptions<unknown[]>);
    return indexed(grid, (offset) => variableAt(store, first + offset));
  }

  /**
   * Adds one constraint, and returns the handle by which to read its dual, edit it or remove it.
   *
   * @example
   * const land = model.constrain(sum(area).le(100), { name: "land" });
   * model.constrain(relation`${x} + 2 ${y} <= 14`);
   */
  constrain(
    relation: Relation | Expected<"one comparison, such as x.le(1) or relation`…`">,
    options?: ConstraintOptions,
  ): Constraint {
    if (arguments.length > 2) {
      refuseExtra("constrain", arguments, 2);
      options = withoutIteration(arguments)[1] as ConstraintOptions | undefined;
    }
    if (!(relation instanceof Relation)) {
      throw new ModelError(`constrain needs a comparison such as x.le(1), but was given ${formatValue(relation)}.`);
    }
    if (options instanceof Relation) throw new ModelError("constrain takes one comparison; call it once for each.");
    if (options) requireKnownOptions(options, CONSTRAINT_OPTIONS, "a constraint");
    return constraintAt(this.store, addRow(this.store, relation, options?.name, options?.block));
  }

  /**
   * Adds a family of constraints, one for each combination of keys, except where the rule returns null. The option
   * `block` gives their blocks for a decomposition.
   *
   * @example
   * const demand = model.constraints("demand", [markets], (market) => sum(ship.select(null, market)).ge(need[market]));
   */
  constraints<const Axes extends readonly IndexSet[]>(
    name: string,
    axes: Axes | readonly Expected<"brackets around each axis: [keys] or [3, keys]">[],
    rule: (
      ...keys: KeysOf<Axes>
    ) => Relation | null | Expected<"the rule to return a comparison, such as x.le(1), or null">,
    options?: { readonly block?: BlockLabel | ((...keys: KeysOf<Axes>) => BlockLabel | undefined) },
  ): Indexed<KeysOf<Axes>, Constraint>;
  /** Several constraints for each combination of keys. The position in the rule's list is one more key, the last. */
  constraints<const Axes extends readonly IndexSet[]>(
    name: string,
    axes: Axes | readonly Expected<"brackets around each axis: [keys] or [3, keys]">[],
    rule: (
      ...keys: KeysOf<Axes>
    ) =>
      | readonly (Relation | null)[]
      | null
      | Expected<"the rule to return comparisons, such as [x.le(1), y.ge(0)], or null">,
    options?: { readonly block?: BlockLabel | ((...keys: KeysOf<Axes>) => BlockLabel | undefined) },
  ): Indexed<[...KeysOf<Axes>, number], Constraint>;
  constraints(name: string, axes: unknown, rule: unknown, options: { readonly block?: unknown } = {}): unknown {
    refuseExtra("constraints", arguments, 4);
    const { store } = this;
    const keys = gridOf("family of constraints", name, axes);
    requireKnownOptions(options, ["block"], "a family of constraints");
    const { grid, ids, offsets } = addRows(store, keys, rule, options.block);
    return indexed(grid, (position) => constraintAt(store, ids[position]), offsets);
  }

  /** Takes out a constraint, or a list or family of them. Results from before still know them. */
  remove(constraints: Constraint | Iterable<Constraint>): void {
    refuseExtra("remove", arguments, 1);
    const all = isList(constraints) ? [...itemsOf(constraints)] : [constraints];
    for (const id of all.map((constraint) => this.idOf(constraint))) this.store.rows.remove(id);
  }

  /**
   * Lets a constraint be violated, and returns the violation as an expression. **Give that a price in the objective**, or
   * else the constraint is as good as removed. It adds a variable for each side, named `shortfall(…)` or `excess(…)`.
   *
   * @example
   * model.minimize(cost.plus(model.soften(demand).times(1000)));
   */
  soften(constraint: Constraint): Expression;
  /** Softens each member of a family, and returns their violations by the same keys. */
  soften<Keys extends readonly unknown[]>(constraints: Indexed<Keys, Constraint>): Indexed<Keys, Expression>;
  /** Softens each constraint of a list, and returns their violations in order. */
  soften(constraints: Iterable<Constraint>): Expression[];
  soften(given: Constraint | Iterable<Constraint>): unknown {
    refuseSecond("soften", arguments);
    const all = isList(given) ? [...itemsOf(given)] : [given];
    for (const constraint of all) requireSoftenable(this.store, this.idOf(constraint));
    const violationOf = ({ id }: Constraint): Expression => sum(slacksOf(this.store, id), ({ variable }) => variable);
    if (given instanceof Members) return (given as Members<Constraint>).map(violationOf);
    return isList(given) ? all.map(violationOf) : violationOf(given);
  }

  /**
   * Sets the objective, replacing any earlier one. It must be convex.
   *
   * @example
   * model.minimize(expr`(${x} - 3)^2 + 5 ${y}`);
   */
  minimize(objective: Operand | Expected<"one expression, such as x.plus(y) or sum(family)">): void {
    refuseExtra("minimize", arguments, 1);
    setObjective(this.store, "minimize", requireOwn(this.store, toExpression(objective as Operand, "minimize")));
  }

  /**
   * Sets the objective, replacing any earlier one. It must be concave.
   *
   * @example
   * model.maximize(dot(prices, amounts));
   */
  maximize(objective: Operand | Expected<"one expression, such as x.plus(y) or sum(family)">): void {
    refuseExtra("maximize", arguments, 1);
    setObjective(this.store, "maximize", requireOwn(this.store, toExpression(objective as Operand, "maximize")));
  }

  /**
   * The objective as it is now, with any edits of a variable's `cost`. A new model minimizes 0.
   *
   * @example
   * model.constrain(model.getObjective().expression.le(1.05 * result.objective)); // stay within 5% of the least cost
   */
  getObjective(): {
    /** Whether it is minimized or maximized. */
    sense: Sense;
    /** The function, multiplied out. */
    expression: Expression;
  } {
    refuseExtra("getObjective", arguments, 0);
    return { sense: this.store.objective.sense, expression: objectiveOf(this.store) };
  }

  /** Makes every integer variable continuous, keeping its bounds. Logic stays in force, and an indicator refuses. */
  relax(): void {
    refuseExtra("relax", arguments, 0);
    relaxColumns(this.store);
  }

  /** Gives the variables back the types that `relax` took, unless they have been given another since. */
  unrelax(): void {
    refuseExtra("unrelax", arguments, 0);
    unrelaxColumns(this.store);
  }

  /** A model that is edited apart from this one. Its variables and constraints have the same names and indices. */
  copy(): Model {
    refuseExtra("copy", arguments, 0);
    const copy = new Model();
    copy.store.copyFrom(this.store);
    return copy;
  }

  /** The variable with this name, such as `"ship[Seattle,Chicago]"`. Throws unless exactly one has it. */
  variableNamed(name: string): Variable {
    refuseExtra("variableNamed", arguments, 1);
    return variableAt(this.store, this.store.columnNamed(name));
  }

  /** The constraint with this name, such as `"demand[Chicago]"`. Throws unless exactly one has it. */
  constraintNamed(name: string): Constraint {
    refuseExtra("constraintNamed", arguments, 1);
    return constraintAt(this.store, this.store.rows.named(name));
  }

  /** Moves a constraint into a block, or with `undefined` among the linking constraints. */
  setBlock(constraint: Constraint, block: BlockLabel | undefined): void {
    refuseExtra("setBlock", arguments, 2);
    this.store.rows.blocks.set(this.idOf(constraint), block);
  }

  /** Every variable, in order of creation. */
  listVariables(): Variable[] {
    refuseExtra("listVariables", arguments, 0);
    return Array.from({ length: this.store.columnCount }, (_, index) => variableAt(this.store, index));
  }

  /** Every constraint that was not removed, in order of creation. */
  listConstraints(): Constraint[] {
    refuseExtra("listConstraints", arguments, 0);
    return Array.from(this.store.rows.ids(), (id) => constraintAt(this.store, id));
  }

  /** The model as mathematics, with each list cut off after `limit` entries. */
  toString(limit = 100): string {
    return formatModel(this.store, limit);
  }

  /** `JSON.stringify` gives its whole text. To save a model and read it back, use `writeModel`. */
  toJSON(): string {
    return this.toString(Infinity);
  }

  /** @internal */
  [INSPECT](): string {
    return formatModel(this.store, LINES_SHOWN, TERMS_SHOWN);
  }

  /** @internal */
  private idOf(constraint: Constraint): number {
    if (!(constraint instanceof Constraint)) {
      throw new ModelError(`Expected a constraint, as model.constrain returns, not ${formatValue(constraint)}.`);
    }
    if (constraint.store !== this.store) throw new ModelError(`${constraint.name} belongs to another model.`);
    return constraint.present().id;
  }
}

function gridOf(kind: string, name: string, axes: unknown): Grid {
  if (typeof name === "string" && name !== "") return new Grid(name, axes as readonly IndexSet[]);
  throw new ModelError(`A ${kind} needs a name, but was given ${formatValue(name)}.`);
}
