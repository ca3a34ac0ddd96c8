import { ModelError } from "../../errors.js";
import { isList, isObject, refuseExtra } from "../../schema/calls.js";
import { Members } from "../families/members.js";
import type { NestedByKey } from "../family.js";
import { itemsOf } from "../interop/lists.js";
import { type Expression, isOperand, type Operand, sum, toExpression } from "./expression.js";
import { formatValue } from "./format.js";

/**
 * Σ left × right, over two lists of the same length, or two families with the same keys. A family also goes with a list
 * in its own order, and with a {@link NestedByKey} by its keys.
 *
 * @example
 * model.constrain(dot([2, 3], [x, y]).le(12));
 * model.maximize(dot({ wheat: 3, maize: 5 }, area));
 */
export function dot(left: NestedByKey, right: NestedByKey): Expression {
  refuseExtra("dot", arguments, 2);
  const [leader, other] = right instanceof Members && !(left instanceof Members) ? [right, left] : [left, right];
  const vector = readVector("dot", leader);
  return weighted(vector.terms, readTerms("dot", vector.align(other), vector.nameAt));
}

/**
 * xᵀQx, for a list or a family x. The matrix Q has a row for each member of x, and each row goes with x as in
 * {@link dot}. It may also be a family over x's keys twice.
 *
 * @example
 * model.minimize(quadForm(weights, covariance));
 */
export function quadForm(x: Iterable<Operand>, matrix: NestedByKey): Expression {
  refuseExtra("quadForm", arguments, 2);
  const { terms, align, nameAt, keysAt } = readVector("quadForm", x);
  const isPairs = matrix instanceof Members && isOperand(matrix[Symbol.iterator]().next().value);
  if (isPairs && matrix.size !== terms.length ** 2) {
    throw new ModelError(
      `quadForm needs ${terms.length} × ${terms.length} entries, but ${formatValue(matrix)} has ${matrix.size}.`,
    );
  }
  const rows = isPairs
    ? terms.map((_, i) => terms.map((_, j): unknown => matrix.at(...keysAt(i), ...keysAt(j))))
    : align(matrix, true);
  const products = rows.map((row, i) =>
    weighted(
      terms,
      readTerms("quadForm", align(row), (j) => `${nameAt(i)} and ${nameAt(j)}`),
    ),
  );
  return weighted(terms, products);
}

/** The side of a product that sets the order of its terms. */
interface Vector {
  readonly terms: readonly Operand[];
  readonly nameAt: (position: number) => string;
  readonly keysAt: (position: number) => unknown[];
  /** The entries of the other side, in that order. A list of lists is a table by the keys, unless it `holdsRows`. */
  readonly align: (other: unknown, holdsRows?: boolean) => unknown[];
}

function readVector(name: string, given: unknown): Vector {
  const family = given instanceof Members ? given : undefined;
  const items = readList(name, given);
  const nameAt = (position: number): string => family?.nameAt(position) ?? `position ${position}`;
  const align = (other: unknown, holdsRows = false): unknown[] => {
    if (family && other instanceof Members) return family.counterpartsIn(other, name);
    if (family && isKeyed(other)) return family.entriesIn(other);
    const entries = readList(name, other);
    if (family && !holdsRows && isObject(entries[0]) && !isOperand(entries[0])) return family.entriesIn(entries);
    if (entries.length === items.length) return entries;
    throw new ModelError(
      `${name} cannot pair ${items.length} terms with ${entries.length}: ${formatValue(given)} and ${formatValue(other)}.`,
    );
  };
  const keysAt = (position: number): unknown[] => family?.keysAt(position) ?? [position];
  return { terms: readTerms(name, items, nameAt), nameAt, keysAt, align };
}

function isKeyed(given: unknown): boolean {
  return given instanceof Map || (isObject(given) && !isList(given) && !isOperand(given));
}

function readList(name: string, given: unknown): unknown[] {
  if (isList(given) && !(given instanceof Map)) return [...itemsOf(given)];
  const advice = isKeyed(given) ? " A Map or an object goes only with a family, which has keys." : "";
  throw new ModelError(`${name} needs a list or a family, not ${formatValue(given)}.${advice}`);
}

function readTerms(name: string, entries: unknown[], nameAt: (position: number) => string): Operand[] {
  const stranger = entries.findIndex((entry) => !isOperand(entry));
  if (stranger < 0) return entries as Operand[];
  const found = formatValue(entries[stranger]);
  throw new ModelError(`${name} has ${found} for ${nameAt(stranger)}; a finite number or an expression is needed.`);
}

function weighted(terms: readonly Operand[], factors: readonly Operand[]): Expression {
  return sum(terms, (term, k) => toExpression(term, "dot").times(factors[k]));
}
