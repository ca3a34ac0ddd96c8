import { ModelError } from "../../errors.js";
import { isIndex, isList, refuseExtra, withoutIteration } from "../../schema/calls.js";
import { refuseStrayAssignments } from "../interop/assignments.js";
import { refuseArithmetic } from "../interop/conversions.js";
import { INSPECT, TERMS_SHOWN } from "../interop/inspect.js";
import { itemsOf } from "../interop/lists.js";
import { isOrderedSet, type RowLogic } from "../logic/logic.js";
import { boundsFault, requireFinite } from "../storage/bounds.js";
import {
  fixColumn,
  isSwitch,
  setColumnBounds,
  setColumnType,
  setSemicontinuous,
  unfixColumn,
} from "../storage/columns.js";
import type { Store, VariableType } from "../store.js";
import { Collector } from "./collector.js";
import type { Form } from "./form.js";
import { formatColumn, formatExpression, formatLogic, formatRange, formatValue } from "./format.js";

/** Wherever an expression is expected, a number will do. */
export type Operand = Expression | number;

/** A comparison, made by `relation`, `le`, `ge`, `eq` or `between`. It has no effect until `model.constrain` gets it. */
export class Relation {
  readonly #expression: Expression;
  readonly #lower: number;
  readonly #upper: number;
  readonly #logic: RowLogic | undefined;

  /** @internal */
  constructor(expression: Expression, lower: number, upper: number, logic?: RowLogic) {
    this.#expression = expression;
    this.#lower = lower;
    this.#upper = upper;
    this.#logic = logic;
  }

  /** What is bounded: the left side, less the right side if that is not a number. */
  get expression(): Expression {
    return this.#expression;
  }

  /** The least value that it allows `expression`, or −Infinity. */
  get lower(): number {
    return this.#lower;
  }

  /** The greatest value that it allows `expression`, or Infinity. */
  get upper(): number {
    return this.#upper;
  }

  /** @internal */
  get logic(): RowLogic | undefined {
    return this.#logic;
  }

  /**
   * The same comparison, to hold only if the binary variable is 1, or if a condition of `and`, `or` and `not` holds.
   *
   * @example
   * model.constrain(output.ge(50).when(isOn));
   */
  when(binary: Variable | Condition): Relation {
    refuseExtra("when", arguments, 1);
    return this.#onlyIf("when", binary, 1);
  }

  /** The same comparison, to hold only if the binary variable is 0, or if the condition does not hold. */
  unless(binary: Variable | Condition): Relation {
    refuseExtra("unless", arguments, 1);
    return this.#onlyIf("unless", binary, 0);
  }

  /** The comparison as mathematics, such as `x + 2 y ≤ 14`. */
  toString(): string {
    return this.#format(Infinity);
  }

  /** `JSON.stringify` gives its text. */
  toJSON(): string {
    return this.toString();
  }

  /** @internal */
  [INSPECT](): string {
    return this.#format(TERMS_SHOWN);
  }

  #onlyIf(method: "when" | "unless", binary: Variable | Condition, value: 0 | 1): Relation {
    if (binary instanceof Condition) return binary.guard(this, method);
    const refuse = (fault: string): never => {
      throw new ModelError(`(${this.#format(TERMS_SHOWN)}).${method} ${fault}.`);
    };
    if (this.#logic)
      refuse(
        isOrderedSet(this.#logic)
          ? "cannot make a set conditional"
          : "would add a second condition; write when(and(y, z))",
      );
    if (!(binary instanceof Variable))
      refuse(`needs a binary variable, as in ${method}(z), not ${formatValue(binary)}`);
    if (!isSwitch(binary.store, binary.index)) refuse(`needs a binary variable, but ${binary.name} is not one`);
    // A comparison of constants belongs to the model of its condition.
    const expression =
      commonStore(this.expression, binary) === this.expression.store
        ? this.expression
        : this.expression.plus(binary.times(0));
    return new Relation(expression, this.lower, this.upper, { column: binary.index, value });
  }

  #format(limit: number): string {
    const { expression, lower, upper } = this;
    const range = formatRange(formatExpression(expression, expression.store, limit), lower, upper);
    return formatLogic(range, this.#logic, expression.store, limit);
  }
}

/**
 * A statement about binary variables, made by `and`, `or` or `not`. It serves `when` and `unless`, and is a comparison
 * itself, which `model.constrain` and `anyOf` take.
 */
export abstract class Condition extends Relation {
  /** @internal The comparison, under this condition. */
  abstract guard(comparison: Relation, method: "when" | "unless"): Relation;
}

refuseArithmetic(Relation, "For a range, write relation`1 <= ${x} <= 2`");
refuseStrayAssignments(Relation, "a comparison", "make a new one");

/**
 * A function of one model's variables, made by `expr`, `sum`, `dot` or these methods. It never changes: each method
 * returns a new expression.
 */
export abstract class Expression {
  /** @internal */
  declare readonly store: Store | undefined;
  /** @internal */
  declare readonly degree: number;
  /** @internal The work of flattening the tree. */
  declare readonly size: number;

  /** @internal */
  constructor(store: Store | undefined, degree: number, size: number) {
    this.store = store;
    this.degree = degree;
    this.size = size;
  }

  /** @internal */
  abstract expand(weight: number, collector: Collector): void;

  /**
   * this + other, as a new expression.
   *
   * @example
   * total = total.plus(x.times(3));
   */
  plus(other: Operand): Expression {
    if (arguments.length > 1) refuseExtra("plus", arguments, 1);
    return compact(new Pair(this, 1, toExpression(other, "plus", this)));
  }

  /** this − other, as a new expression. */
  minus(other: Operand): Expression {
    if (arguments.length > 1) refuseExtra("minus", arguments, 1);
    return compact(new Pair(this, -1, toExpression(other, "minus", this)));
  }

  /**
   * The product with a number, or of two linear expressions.
   *
   * @example
   * const revenue = amount.times(price);
   */
  times(factor: Operand): Expression {
    if (arguments.length > 1) refuseExtra("times", arguments, 1);
    if (Number.isFinite(factor)) return new Pair(ZERO, factor as number, this);
    const other = toExpression(factor, "times", this);
    if (other.degree === 0) return this.times(new Collector(other).constant);
    if (this.degree === 0) return other.times(this);
    if (this.degree + other.degree > 2) {
      throw new ModelError(`The product of ${brief(this)} and ${brief(other)} is neither linear nor quadratic.`);
    }
    return new Product(this, other);
  }

  /** this / divisor, for a number other than 0. */
  dividedBy(divisor: number): Expression {
    refuseExtra("dividedBy", arguments, 1);
    if (Number.isFinite(divisor) && Number.isFinite(1 / divisor)) return this.times(1 / divisor);
    throw new ModelError(
      `${brief(this)} can be divided only by a finite number other than 0, not ${formatValue(divisor)}.`,
    );
  }

  /** −this, as a new expression. */
  negated(): Expression {
    refuseExtra("negated", arguments, 0);
    return this.times(-1);
  }

  /** this², for an objective or a constraint that stays convex. */
  square(): Expression {
    if (arguments.length > 0) refuseExtra("square", arguments, 0);
    return this.times(this);
  }

  /**
   * The comparison this ≤ other. It has no effect until `model.constrain` gets it.
   *
   * @example
   * model.constrain(x.plus(y).le(10));
   */
  le(other: Operand): Relation {
    if (arguments.length > 1) refuseExtra("le", arguments, 1);
    return typeof other === "number" ? this.between(-Infinity, other) : difference(this, other, "le").le(0);
  }

  /** The comparison this ≥ other. It has no effect until `model.constrain` gets it. */
  ge(other: Operand): Relation {
    if (arguments.length > 1) refuseExtra("ge", arguments, 1);
    return typeof other === "number" ? this.between(other, Infinity) : difference(this, other, "ge").ge(0);
  }

  /** The comparison this = other. It has no effect until `model.constrain` gets it. */
  eq(other: Operand): Relation {
    if (arguments.length > 1) refuseExtra("eq", arguments, 1);
    return typeof other === "number" ? this.between(other, other) : difference(this, other, "eq").eq(0);
  }

  /** The comparison lower ≤ this ≤ upper, between two numbers. It makes one constraint. */
  between(lower: number, upper: number): Relation {
    if (arguments.length > 2) refuseExtra("between", arguments, 2);
    const fault = boundsFault(lower, upper);
    if (fault && [lower, upper].some((side: unknown) => side instanceof Expression)) {
      throw new ModelError(
        `(${brief(this)}).between takes two numbers. With an expression on either side it is two constraints: ` +
          "write x.ge(a) and x.le(b), which a rule may return as a list.",
      );
    }
    if (fault) throw new ModelError(`The constraint on ${brief(this)} ${fault}.`);
    return new Relation(this, lower, upper);
  }

  /** The expression as mathematics, such as `3 x + y - 1`. */
  toString(): string {
    return formatExpression(this, this.store);
  }

  /** `JSON.stringify` gives its text, which for a variable is its name. */
  toJSON(): string {
    return this.toString();
  }

  /** @internal */
  [INSPECT](): string {
    return formatExpression(this, this.store, TERMS_SHOWN);
  }
}

// With these on the prototype, the constructor's assignments never reach the slow trap at the end of the chain.
Object.assign(Expression.prototype, { store: undefined, degree: 0, size: 0 });
refuseArithmetic(
  Expression,
  "A constraint needs a comparison such as relation`…`, a formula needs expr`…`, and result.value(…) reads a solution",
);
refuseStrayAssignments(Expression, "an expression", "only a single variable has a lower, upper, type and cost to set");

/**
 * One unknown of a model. Setting a property edits the model. A variable is the same object however it was reached, so
 * it works with `===` and as the key of a `Map`.
 */
export class Variable extends Expression {
  /** @internal */
  declare readonly store: Store;
  /** Its position among the model's variables, in order of creation. */
  readonly index: number;

  /** @internal */
  constructor(store: Store, index: number) {
    super(store, 1, 1);
    this.index = index;
  }

  /** Its name, with its keys if it is in a family: `ship[Seattle,Chicago]`. */
  get name(): string {
    return this.store.columnName(this.index);
  }

  /** Its lower bound, which is −Infinity unless one was given. */
  get lower(): number {
    return this.store.lower.data[this.index];
  }

  set lower(bound: number) {
    this.setBounds(bound, this.upper);
  }

  /** Its upper bound, which is Infinity unless one was given. */
  get upper(): number {
    return this.store.upper.data[this.index];
  }

  set upper(bound: number) {
    this.setBounds(this.lower, bound);
  }

  /** Which values it takes. The bounds of a binary variable are narrowed to 0 and 1, until it gets another type. */
  get type(): VariableType {
    return this.store.columnType(this.index);
  }

  set type(type: VariableType) {
    setColumnType(this.store, this.index, type);
  }

  /** Whether it may be 0 as well as between its bounds. */
  get semicontinuous(): boolean {
    return this.store.semicontinuous.has(this.index);
  }

  set semicontinuous(value: boolean) {
    setSemicontinuous(this.store, this.index, value);
  }

  /** Its coefficient in the linear part of the objective. */
  get cost(): number {
    return this.store.cost.data[this.index];
  }

  set cost(value: number) {
    this.store.cost.data[this.index] = requireFinite(value, () => `The cost of ${this.name}`);
  }

  /** Sets both bounds at once, so that they need not pass each other on the way. */
  setBounds(lower: number, upper: number): void {
    refuseExtra("setBounds", arguments, 2);
    setColumnBounds(this.store, this.index, lower, upper);
  }

  /** Holds it at a value within its bounds, until `unfix` brings those back. */
  fix(value: number): void {
    refuseExtra("fix", arguments, 1);
    fixColumn(this.store, this.index, value);
  }

  /** Undoes `fix`. It does nothing to a variable that is not fixed. */
  unfix(): void {
    refuseExtra("unfix", arguments, 0);
    unfixColumn(this.store, this.index);
  }

  /** @internal */
  override [INSPECT](): string {
    return formatColumn(this.store, this.index);
  }

  /** @internal */
  expand(weight: number, collector: Collector): void {
    collector.addTerm(this.index, weight);
  }
}

refuseStrayAssignments(Variable, "a variable", "only its lower, upper, type, semicontinuous and cost can");

/** The one handle of a column, so that `===`, `Map` and `includes` work on variables. */
export function variableAt(store: Store, column: number): Variable {
  const { variables } = store.handles;
  return (variables.get(column) as Variable | undefined) ?? variables.set(column, new Variable(store, column));
}

const NO_TERMS: Omit<Form, "constant"> = { columns: [], coefficients: [] };

export class Flat extends Expression {
  constructor(
    private readonly constant: number,
    private readonly terms = NO_TERMS,
    store?: Store,
  ) {
    super(store, store ? 1 : 0, 1 + terms.columns.length + (terms.pieces?.size ?? 0));
  }

  expand(weight: number, collector: Collector): void {
    const { columns, coefficients, pieces } = this.terms;
    collector.constant += weight * this.constant;
    for (let k = 0; k < columns.length; k++) collector.addTerm(columns[k], weight * coefficients[k]);
    if (pieces) for (const [piece, own] of pieces) collector.addPiece(piece, weight * own);
  }
}

const ZERO = new Flat(0);

/** left + factor × right */
class Pair extends Expression {
  constructor(
    private readonly left: Expression,
    private readonly factor: number,
    private readonly right: Expression,
  ) {
    super(commonStore(left, right), Math.max(left.degree, right.degree), 1 + left.size + right.size);
  }

  expand(weight: number, collector: Collector): void {
    const { left, factor, right } = this;
    // A node of size 1 holds no tree, so it is expanded at once, as long as that keeps the order of the terms.
    const isLeftDone = left.size === 1;
    if (isLeftDone && left !== ZERO) left.expand(weight, collector);
    if (isLeftDone && right.size === 1) right.expand(weight * factor, collector);
    else collector.defer(right, weight * factor);
    if (!isLeftDone) collector.defer(left, weight);
  }
}

class Product extends Expression {
  constructor(
    private readonly left: Expression,
    private readonly right: Expression,
  ) {
    super(commonStore(left, right), 2, 1);
  }

  expand(weight: number, collector: Collector): void {
    collector.products.push({ weight, left: this.left, right: this.right });
  }
}

/**
 * Σ term(i) for i = 0, …, count − 1.
 *
 * @example
 * sum(periods, (t) => stock.at(t).times(rent[t]));
 */
export function sum(count: number, term: (index: number) => Operand): Expression;
/** @deprecated The second argument of `term` is the member's position, and not its key. Use `family.sum((member, ...keys) => …)`. */
export function sum<Item, Term extends (member: Item, position: number) => Operand>(
  family: Iterable<Item> & { readonly mapWithKeys: unknown },
  term: Term & (Term extends (member: Item) => Operand ? never : unknown),
): Expression;
/**
 * Σ term(item) over the items.
 *
 * @example
 * sum(foods, (food) => servings.at(food).times(food.price));
 */
export function sum<Item>(items: Iterable<Item>, term: (item: Item, index: number) => Operand): Expression;
/**
 * The sum of a list of expressions, or of a family. The sum of none is 0.
 *
 * @example
 * sum(ship.select(plant, null));
 */
export function sum(terms: Iterable<Operand>): Expression;
export function sum(...given: unknown[]): Expression {
  let total: Expression = ZERO;
  forEachTerm("sum", given, (term) => (total = total.plus(term)));
  return total;
}

/** Reads the arguments of `sum`: a list or a count, and perhaps a function that gives each item's term. */
export function forEachTerm(name: string, given: unknown[], visit: (term: Operand) => void): void {
  if (given.length > 2) refuseExtra(name, (given = withoutIteration(given)), 2);
  const [items, second] = given;
  const isIterable = typeof items === "string" || isList(items);
  if (!isIterable && !isIndex(items)) {
    throw new ModelError(`A ${name} needs a list or a whole count, not ${formatValue(items)}; write ${name}([a, b]).`);
  }
  const term = typeof second === "function" ? (second as (item: unknown, index: number) => unknown) : undefined;
  if (!term && second !== undefined) {
    throw new ModelError(`The second argument of ${name} gives each item's term, but is ${formatValue(second)}.`);
  }
  let index = 0;
  const add = (item: unknown): void => {
    const value = term ? term(item, index) : item;
    if (!isOperand(value)) throw operandError(`Term ${index} of a ${name} is`, value);
    visit(value);
    index++;
  };
  if (isIterable) for (const item of itemsOf<unknown>(items)) add(item);
  else while (index < items) add(index);
}

export function toExpression(operand: Operand, method: string, receiver?: Expression): Expression {
  if (operand instanceof Expression) return operand;
  if (isOperand(operand)) return new Flat(operand);
  throw operandError(`${receiver ? `(${brief(receiver)}).` : ""}${method} was given`, operand);
}

/** The start of an expression, for a message. */
export function brief(expression: Expression): string {
  const text = formatExpression(expression, expression.store, TERMS_SHOWN);
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}

export function isOperand(value: unknown): value is Operand {
  return value instanceof Expression || Number.isFinite(value);
}

function operandError(place: string, value: unknown): ModelError {
  const advice = typeof value === "string" ? " JavaScript's + makes text of an expression; use plus or expr`…`." : "";
  return new ModelError(`${place} ${formatValue(value)}; a finite number or an expression is needed.${advice}`);
}

function difference(left: Expression, right: Operand, method: string): Expression {
  return new Pair(left, -1, toExpression(right, method, left));
}

export function commonStore(left: Expression, right: Expression): Store | undefined {
  if (left.store && right.store && left.store !== right.store) {
    throw new ModelError(`${brief(left)} and ${brief(right)} belong to different models.`);
  }
  return left.store ?? right.store;
}

/**
 * A recurrence that uses its last value twice doubles the tree at each step. Flattening a tree once it is
 * several times larger than the model keeps that linear, at a constant cost per operation.
 */
function compact(expression: Expression): Expression {
  const { store, degree, size } = expression;
  if (degree > 1 || size < 256 + 8 * (store ? store.columnCount + store.pieceCount : 0)) return expression;
  const flat = new Collector(expression);
  return new Flat(flat.constant, flat, store);
}
