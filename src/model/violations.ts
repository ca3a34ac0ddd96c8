import { ModelError } from "../errors.js";
import { Sums } from "../numeric/compensated.js";
import { isList, isObject, refuseExtra } from "../schema/calls.js";
import { type Expression, Flat, Variable, variableAt } from "./algebra/expression.js";
import { Evaluator, type Form, MISS, type Piece } from "./algebra/form.js";
import { formatPiece, formatValue } from "./algebra/format.js";
import { productsAt } from "./algebra/quadratic.js";
import { type Constraint, constraintAt } from "./constraint.js";
import { uniqueNames } from "./interop/inspect.js";
import { itemsOf } from "./interop/lists.js";
import { windowOf } from "./logic/cases.js";
import { isOrderedSet } from "./logic/logic.js";
import { Model } from "./model.js";
import { requireKnownOptions } from "./options.js";
import { sidesOfUse } from "./sides.js";
import { requireOwn } from "./storage/additions.js";
import type { Store } from "./store.js";

/** One thing that a point does not meet. */
export type Violation = {
  /** That of the constraint, the variable or the function. */
  readonly name: string;
  /** How far the point is from meeting it, in its own units. */
  readonly amount: number;
} & (
  | {
      /** A constraint does not hold. For a special ordered set, the amount is the largest value that should be 0. */
      readonly kind: "constraint";
      /** That constraint. */
      readonly constraint: Constraint;
    }
  | {
      /** A variable is beyond one of its bounds, or is not a whole number. */
      readonly kind: "lower" | "upper" | "integer";
      /** That variable. */
      readonly variable: Variable;
    }
  | {
      /** The argument of a `piecewise` function lies outside its breakpoints. */
      readonly kind: "domain";
    }
);

/**
 * What a point violates: bounds and integrality first, and then constraints. The list is empty if the point is
 * feasible. No solver is needed.
 *
 * @param point A value for every variable: a `Map` or other pairs, an object by name, a function, or a solution.
 * @param options `tolerance` is the largest violation that is not listed. The default is 1e-6.
 * @example
 * for (const { name, amount } of violations(model, [[x, 3], [y, 0.5]])) console.log(name, amount);
 */
export function violations(
  model: Model,
  point:
    | Iterable<readonly [Variable, number]>
    | Readonly<Record<string, number>>
    | ((variable: Variable) => number)
    | { value(expression: Expression): number },
  options: { readonly tolerance?: number } = {},
): Violation[] {
  refuseExtra("violations", arguments, 3);
  if (!(model instanceof Model)) throw new ModelError("Expected a Model.");
  requireKnownOptions(options, ["tolerance"], "violations");
  const { tolerance = MISS.absolute } = options;
  if (typeof tolerance !== "number" || !(tolerance >= 0)) {
    throw new ModelError(`The tolerance must be a number ≥ 0, not ${formatValue(tolerance)}.`);
  }
  const { store } = model;
  const values = readPoint(store, point);
  const sides = sidesOfUse(store);
  // At a jump a solution has taken one of two values. Any other point gets the one that suits the model.
  const choices = new Map(
    Array.from(sides, ([piece, side]) => [piece, { side, value: valueTaken(store, point, piece) }]),
  );
  const at = new Evaluator((column) => values[column], choices);
  return [
    ...ofVariables(store, values, tolerance),
    ...ofDomains(store, sides.keys(), at, tolerance),
    ...ofConstraints(store, values, at, tolerance),
  ];
}

function* ofVariables(store: Store, values: Float64Array, tolerance: number): Generator<Violation> {
  for (const [column, value] of values.entries()) {
    const [lower, upper] = [store.lower.data[column], store.upper.data[column]];
    const toZero = store.mayBeZero(column) ? Math.abs(value) : Infinity;
    const misses = [
      ["lower", Math.min(lower - value, toZero)],
      ["upper", Math.min(value - upper, toZero)],
      ["integer", store.columnType(column) === "continuous" ? 0 : Math.abs(value - Math.round(value))],
    ] as const;
    for (const [kind, amount] of misses) {
      if (amount > tolerance)
        yield { kind, name: store.columnName(column), amount, variable: variableAt(store, column) };
    }
  }
}

function* ofDomains(store: Store, pieces: Iterable<Piece>, at: Evaluator, tolerance: number): Generator<Violation> {
  for (const piece of pieces) {
    const { segments, parts } = piece;
    if (!segments) continue;
    const argument = at.form(parts[0]);
    const amount = Math.max(segments[0].from - argument, argument - segments[segments.length - 1].to);
    // Where the function has no value, the constraints that use it cannot be checked, whatever the tolerance.
    const isOutside = amount > (Number.isNaN(at.piece(piece)) ? 0 : tolerance + MISS.rounding * Math.abs(argument));
    if (isOutside) yield { kind: "domain", name: formatPiece(piece, store), amount };
  }
}

function* ofConstraints(store: Store, values: Float64Array, at: Evaluator, tolerance: number): Generator<Violation> {
  const { rows } = store;
  const activity = new Sums(rows.nextId);
  const add = (id: number, { columns, coefficients, pieces }: Form): void => {
    for (let k = 0; k < columns.length; k++) activity.add(id, coefficients[k], values[columns[k]]);
    for (const [piece, weight] of pieces ?? []) if (weight !== 0) activity.add(id, weight, at.piece(piece));
  };
  const missOf = (id: number): number => {
    const logic = rows.logic.get(id);
    if (isOrderedSet(logic)) {
      const outside = logic.columns.toSpliced(windowOf(logic, values), logic.type);
      return outside.reduce((most, column) => Math.max(most, Math.abs(values[column])), 0);
    }
    if (logic && Math.round(values[logic.column]) !== logic.value) return 0;
    add(id, rows.form(id));
    const { value, spread } = productsAt(rows.quadratics.get(id)?.products ?? [], values);
    activity.add(id, value);
    activity.sizes[id] += spread;
    return Math.max(-activity.minus(id, rows.lower.data[id]), activity.minus(id, rows.upper.data[id]));
  };
  for (const id of rows.ids()) {
    const amount = missOf(id);
    if (!(amount > tolerance + MISS.rounding * activity.sizes[id])) continue;
    yield { kind: "constraint", name: rows.name(id), amount, constraint: constraintAt(store, id) };
  }
}

function isSolution(point: unknown): point is { value(expression: Expression): number } {
  return isObject(point) && typeof point.value === "function";
}

function valueTaken(store: Store, point: unknown, piece: Piece): number {
  if (!piece.segments || !isSolution(point)) return NaN;
  return point.value(new Flat(0, { columns: [], coefficients: [], pieces: new Map([[piece, 1]]) }, store));
}

function readPoint(store: Store, point: unknown): Float64Array {
  const read = readerOf(store, point);
  return Float64Array.from({ length: store.columnCount }, (_, column) => {
    const value = read(variableAt(store, column));
    if (Number.isFinite(value)) return value as number;
    const found = value === undefined ? "no value" : formatValue(value);
    throw new ModelError(`The point has ${found} for ${store.columnName(column)}; a finite number is needed.`);
  });
}

function readerOf(store: Store, point: unknown): (variable: Variable) => unknown {
  if (typeof point === "function") return point as (variable: Variable) => unknown;
  if (isSolution(point)) return (variable) => point.value(variable);
  if (!isObject(point)) throw new ModelError(`A point gives each variable a value, but this is ${formatValue(point)}.`);
  const names = isList(point) ? [] : uniqueNames(store.columnCount, (column) => store.columnName(column));
  const columns = new Map(names.map((name, column) => [name, column]));
  const pairs = isList(point)
    ? itemsOf(point)
    : Object.entries(point).map(([name, value]) => [
        variableAt(store, columns.get(name) ?? store.columnNamed(name)),
        value,
      ]);
  const values = new Map<Variable, unknown>();
  for (const pair of pairs) {
    if (!Array.isArray(pair) || !(pair[0] instanceof Variable)) {
      throw new ModelError(`A point holds pairs of a variable and its value, not ${formatValue(pair)}.`);
    }
    requireOwn(store, pair[0]);
    if (values.has(pair[0])) throw new ModelError(`The point has two values for ${pair[0].name}.`);
    values.set(pair[0], pair[1]);
  }
  return (variable) => values.get(variable);
}
