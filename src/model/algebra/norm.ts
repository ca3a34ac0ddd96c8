import { ModelError } from "../../errors.js";
import { isList } from "../../schema/calls.js";
import { brief, commonStore, type Expression, Flat, forEachTerm, type Operand, toExpression } from "./expression.js";
import { type Form, keepsSign, type Piece } from "./form.js";
import { formatValue } from "./format.js";
import { abs, flatten, makePiece } from "./pieces.js";

/** The Euclidean length of term(i) for i = 0, …, count − 1. */
export function norm(count: number, term: (index: number) => Operand): Expression;
/** The Euclidean length of term(item) over the items. */
export function norm<Item>(items: Iterable<Item>, term: (item: Item, index: number) => Operand): Expression;
/**
 * The Euclidean length √(Σ term²) of a list or a family of linear terms. It is convex, so it may be minimized or bounded
 * above.
 *
 * @example
 * model.constrain(norm([x.minus(1), y]).le(5));
 */
export function norm(terms: Iterable<Operand>): Expression;
export function norm(...given: unknown[]): Expression {
  if (!isList(given[0]) && typeof given[1] !== "function") {
    throw new ModelError(`norm needs a list, as in norm([x, y]), not ${formatValue(given[0])}.`);
  }
  const terms: Expression[] = [];
  forEachTerm("norm", given, (term) => terms.push(toExpression(term, "norm")));
  const { store } = terms.reduce(
    (owner, term) => (commonStore(owner, term) === owner.store ? owner : term),
    new Flat(0),
  );
  const parts = terms.map((term) => flatten("norm", term));
  if (!store) return new Flat(Math.sqrt(parts.reduce((total, { constant }) => total + constant ** 2, 0)));
  const bent = parts.findIndex((part) => !suitsNorm(part));
  if (bent >= 0) {
    throw new ModelError(`norm takes terms that are linear, or convex and never negative, not ${brief(terms[bent])}.`);
  }
  if (terms.length === 1) return abs(terms[0]);
  const piece: Piece = { ...makePiece(store, 1, parts, "norm"), keepsSign: true, isNorm: true };
  return new Flat(0, { columns: [], coefficients: [], pieces: new Map([[piece, 1]]) }, store);
}

/** Whether a norm with this part is convex. */
export function suitsNorm(part: Form): boolean {
  return !part.pieces || keepsSign(part, 1);
}
