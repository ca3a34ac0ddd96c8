import { ModelError } from "../errors.js";
import { refuseExtra } from "../schema/calls.js";
import { type Expression, Variable } from "./algebra/expression.js";
import { formatRow, formatValue } from "./algebra/format.js";
import { withProducts } from "./algebra/read-back.js";
import { refuseStrayAssignments } from "./interop/assignments.js";
import { refuseArithmetic } from "./interop/conversions.js";
import { INSPECT, TERMS_SHOWN } from "./interop/inspect.js";
import { isOrderedSet } from "./logic/logic.js";
import { boundsFault, piecesFault, requireFinite } from "./storage/bounds.js";
import { quadraticFault, statementOf } from "./storage/quadratics.js";
import type { BlockLabel, Store } from "./store.js";

/**
 * One constraint of a model: the key to its dual and its slack, and the means to edit it. A constraint is the same
 * object however it was reached, so it works with `===` and as the key of a `Map`.
 */
export class Constraint {
  /** @internal */
  readonly store: Store;
  /** @internal Unlike the index, it stays the same when other constraints are removed. */
  readonly id: number;

  /** @internal */
  constructor(store: Store, id: number) {
    this.store = store;
    this.id = id;
  }

  /** Its position among the model's constraints, in order of creation; −1 once it is removed. */
  get index(): number {
    return this.store.rows.position(this.id);
  }

  /** Its name, with its keys if it is in a family. One that was given none is `c0`, `c1` and so on. */
  get name(): string {
    return this.store.rows.name(this.id);
  }

  /** Its block in a decomposition, or undefined if it links the blocks. `model.setBlock` changes it. */
  get block(): BlockLabel | undefined {
    return this.store.rows.blocks.get(this.id);
  }

  /** The left side as it prints now: its terms, with constants moved right. That of a special ordered set is its sum. */
  get expression(): Expression {
    const { store, id } = this;
    return withProducts(store, store.rows.form(id), store.rows.quadratics.get(id)?.products);
  }

  /** The lower bound on `expression`, or −Infinity. */
  get lower(): number {
    return this.store.rows.lower.data[this.id];
  }

  set lower(bound: number) {
    this.setBounds(bound, this.upper);
  }

  /** The upper bound on `expression`, or Infinity. */
  get upper(): number {
    return this.store.rows.upper.data[this.id];
  }

  set upper(bound: number) {
    this.setBounds(this.lower, bound);
  }

  /** The right-hand side of ≤, ≥ or =, with constants moved right. A range has only `lower` and `upper`. */
  get rhs(): number {
    return this.sides().hasLower ? this.lower : this.upper;
  }

  set rhs(value: number) {
    const { hasLower, hasUpper } = this.sides();
    requireFinite(value, () => `The right-hand side of ${this.name}`);
    this.setBounds(hasLower ? value : -Infinity, hasUpper ? value : Infinity);
  }

  /** Sets both bounds at once, so that they need not pass each other on the way. */
  setBounds(lower: number, upper: number): void {
    refuseExtra("setBounds", arguments, 2);
    const { store, id } = this.editable();
    const quadratic = store.rows.quadratics.get(id);
    const fault =
      boundsFault(lower, upper) ??
      piecesFault(store, store.rows.pieces.get(id), lower, upper) ??
      (quadratic && quadraticFault(store, quadratic, { ...statementOf(store, id), lower, upper }));
    if (fault) throw new ModelError(`The constraint ${this.name} ${fault}.`);
    store.rows.lower.data[id] = lower;
    store.rows.upper.data[id] = upper;
  }

  /** The coefficient of a variable on the left side, not counting its part in a product, or in a piece such as `abs`. */
  coefficient(variable: Variable): number {
    refuseExtra("coefficient", arguments, 1);
    return this.store.rows.coefficient(this.id, this.columnOf(variable));
  }

  /** Sets the coefficient of a variable. The variable need not be in the constraint yet, and 0 takes it out. */
  setCoefficient(variable: Variable, value: number): void {
    refuseExtra("setCoefficient", arguments, 2);
    const column = this.editable().columnOf(variable);
    requireFinite(value, () => `The coefficient of ${variable.name} in ${this.name}`);
    this.store.rows.setCoefficient(this.id, column, value);
  }

  /** The constraint as mathematics, after its name: `wood: x + 2 y ≤ 14`. */
  toString(): string {
    return formatRow(this.store, this.id);
  }

  /** `JSON.stringify` gives its text. */
  toJSON(): string {
    return this.toString();
  }

  /** @internal */
  [INSPECT](): string {
    return formatRow(this.store, this.id, TERMS_SHOWN);
  }

  /** @internal */
  present(): this {
    if (!this.store.rows.has(this.id)) throw new ModelError(`The constraint ${this.name} was removed from its model.`);
    return this;
  }

  /** @internal */
  private editable(): this {
    if (!isOrderedSet(this.store.rows.logic.get(this.id))) return this.present();
    throw new ModelError(`${this.name} is a special ordered set, which cannot be edited; remove it and add another.`);
  }

  /** @internal */
  private sides(): { hasLower: boolean; hasUpper: boolean } {
    if (isOrderedSet(this.store.rows.logic.get(this.id))) {
      throw new ModelError(`${this.name} is a special ordered set, which has no right-hand side.`);
    }
    const [hasLower, hasUpper] = [this.lower > -Infinity, this.upper < Infinity];
    if (hasLower !== hasUpper || this.lower === this.upper) return { hasLower, hasUpper };
    throw new ModelError(`The constraint ${this.name} has no single right-hand side; use its lower and upper.`);
  }

  /** @internal */
  private columnOf(variable: Variable): number {
    if (!(variable instanceof Variable)) throw new ModelError(`Expected a variable, not ${formatValue(variable)}.`);
    if (variable.store !== this.store) throw new ModelError(`${variable.name} belongs to another model.`);
    return variable.index;
  }
}

refuseArithmetic(Constraint, "Read a solution with result.dual(…) or result.slack(…)");
refuseStrayAssignments(Constraint, "a constraint", "set rhs, lower or upper, or call setCoefficient or model.setBlock");

/** The one handle of a row, so that `===`, `Map` and `includes` work on constraints. */
export function constraintAt(store: Store, id: number): Constraint {
  const { constraints } = store.handles;
  return (constraints.get(id) as Constraint | undefined) ?? constraints.set(id, new Constraint(store, id));
}
