import { ModelError } from "../../errors.js";
import { refuseSecond, withoutIteration } from "../../schema/calls.js";
import type { Store } from "../store.js";
import { Collector } from "./collector.js";
import {
  brief,
  commonStore,
  type Expression,
  Flat,
  forEachTerm,
  isOperand,
  type Operand,
  toExpression,
} from "./expression.js";
import { type Form, isFiniteForm, keepsSign, type Piece, wrongPiece } from "./form.js";
import { formatPiece } from "./format.js";

/**
 * |operand|. It is convex, so it may be minimized or bounded above.
 *
 * @example
 * model.constrain(abs(x.minus(y)).le(10));
 */
export function abs(operand: Operand): Expression {
  refuseSecond("abs", arguments);
  const inner = toExpression(operand, "abs");
  const form = flatten("abs", inner);
  if (keepsSign(form, 1)) return inner;
  if (keepsSign(form, -1)) return inner.negated();
  return extreme(1, [inner, inner.negated()], { name: "abs", operands: [inner], keepsSign: true });
}

/** The greatest term(i) for i = 0, …, count − 1. */
export function max(count: number, term: (index: number) => Operand): Expression;
/** @deprecated The second argument of `term` is the member's position, and not its key. Use `max(family.mapWithKeys(…))`. */
export function max<Item, Term extends (member: Item, position: number) => Operand>(
  family: Iterable<Item> & { readonly mapWithKeys: unknown },
  term: Term & (Term extends (member: Item) => Operand ? never : unknown),
): Expression;
/** The greatest term(item) over the items. */
export function max<Item>(items: Iterable<Item>, term: (item: Item, index: number) => Operand): Expression;
/** The greatest of a list or a family, which is convex. */
export function max(terms: Iterable<Operand>): Expression;
/**
 * The greatest of the arguments. It is convex, so it may be minimized or bounded above.
 *
 * @example
 * const shortfall = max(expr`${demand} - ${output}`, 0);
 */
export function max(first: Operand, ...others: Operand[]): Expression;
export function max(...given: unknown[]): Expression {
  return extreme(1, termsOf("max", given), { name: "max" });
}

/** The least term(i) for i = 0, …, count − 1. */
export function min(count: number, term: (index: number) => Operand): Expression;
/** @deprecated The second argument of `term` is the member's position, and not its key. Use `min(family.mapWithKeys(…))`. */
export function min<Item, Term extends (member: Item, position: number) => Operand>(
  family: Iterable<Item> & { readonly mapWithKeys: unknown },
  term: Term & (Term extends (member: Item) => Operand ? never : unknown),
): Expression;
/** The least term(item) over the items. */
export function min<Item>(items: Iterable<Item>, term: (item: Item, index: number) => Operand): Expression;
/** The least of a list or a family, which is concave. */
export function min(terms: Iterable<Operand>): Expression;
/** The least of the arguments. It is concave, so it may be maximized or bounded below. */
export function min(first: Operand, ...others: Operand[]): Expression;
export function min(...given: unknown[]): Expression {
  return extreme(-1, termsOf("min", given), { name: "min" });
}

function termsOf(name: string, given: unknown[]): Expression[] {
  const meant = withoutIteration(given);
  const terms: Expression[] = [];
  const isSpread = isOperand(meant[0]) && typeof meant[1] !== "function";
  forEachTerm(name, isSpread ? [meant] : meant, (term) => terms.push(toExpression(term, name)));
  if (terms.length === 0) throw new ModelError(`${name} needs at least one term.`);
  return terms;
}

interface Description {
  readonly name: string;
  /** What it prints as a function of; by default its terms. */
  readonly operands?: readonly Expression[];
  readonly keepsSign?: boolean;
}

/** The greatest of the terms for the sign 1, and the least for −1. */
export function extreme(sign: 1 | -1, terms: readonly Expression[], description: Description): Expression {
  const { name } = description;
  const { store } = terms.reduce((owner, term) => (commonStore(owner, term) === owner.store ? owner : term));
  const parts = terms.map((term) => flatten(name, term));
  if (!store) {
    return toExpression(sign * parts.reduce((most, { constant }) => Math.max(most, sign * constant), -Infinity), name);
  }
  if (terms.length === 1) return terms[0];
  const operands = description.operands?.map((operand) => flatten(name, operand));
  const piece = makePiece(store, sign, parts, name, operands);
  for (const { pieces } of parts) {
    const wrong = wrongPiece(pieces, sign);
    if (!wrong) continue;
    throw new ModelError(
      `${formatPiece(piece, store)} is neither convex nor concave: ${formatPiece(wrong, store)} bends it the other way.`,
    );
  }
  const pieces = new Map([[description.keepsSign ? { ...piece, keepsSign: true } : piece, 1]]);
  return new Flat(0, { columns: [], coefficients: [], pieces }, store);
}

export function makePiece(store: Store, sign: 1 | -1, parts: Form[], name: string, operands = parts): Piece {
  const serial = store.pieceCount++;
  return { sign, parts, keepsSign: parts.some((part) => keepsSign(part, sign)), serial, name, operands };
}

export function flatten(name: string, term: Expression): Form {
  if (term.degree > 1) throw new ModelError(`${name} takes linear terms, but ${brief(term)} is quadratic.`);
  const { constant, columns, coefficients, pieces } = new Collector(term);
  const form = { constant, columns, coefficients, pieces };
  if (!isFiniteForm(form)) throw new ModelError(`The term ${brief(term)} of ${name} overflows.`);
  return form;
}
