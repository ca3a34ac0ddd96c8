import { ModelError } from "../../errors.js";
import { isList, refuseSecond } from "../../schema/calls.js";
import {
  brief,
  commonStore,
  type Expression,
  Flat,
  forEachTerm,
  type Operand,
  Relation,
  sum,
  toExpression,
  variableAt,
} from "../algebra/expression.js";
import { type Piece, wrongPiece } from "../algebra/form.js";
import { formatValue } from "../algebra/format.js";
import { flatten, makePiece } from "../algebra/pieces.js";
import { isWhole } from "../algebra/step.js";
import { itemsOf } from "../interop/lists.js";
import { piecesFault } from "../storage/bounds.js";
import type { Store } from "../store.js";
import { isOrderedSet } from "./logic.js";

/*
 * Each of these is one row over truths: pieces that are 1 where a statement holds, and 0 elsewhere. A model may only gain
 * from a truth, as from a concave piece. Their binaries arise in `truth-rows.ts`, so the model gets no new variables.
 */

/**
 * For `model.constrain`: at least one of the comparisons holds. A list within the list holds if all of its members do.
 *
 * @example
 * model.constrain(anyOf([x.le(1), x.ge(8)]));
 * model.constrain(anyOf([[x.le(1), y.le(1)], x.ge(8)]));
 */
export function anyOf(comparisons: Iterable<Relation | readonly Relation[]>): Relation {
  refuseSecond("anyOf", arguments);
  if (!isList(comparisons)) {
    throw new ModelError(`anyOf needs a list, as in anyOf([x.le(1), x.ge(8)]), not ${formatValue(comparisons)}.`);
  }
  return sum(itemsOf(comparisons), (given) => holds(given, "anyOf")).ge(1);
}

/**
 * For `model.constrain`: no two of the terms are equal. Each is a whole number, an integer variable, or a sum of whole
 * multiples of those.
 *
 * @example
 * model.constrain(allDifferent(queens.mapWithKeys((column, row) => column.plus(row))));
 */
export function allDifferent(terms: Iterable<Operand>): Relation {
  refuseSecond("allDifferent", arguments);
  if (!isList(terms)) throw new ModelError(`allDifferent needs a list or a family, not ${formatValue(terms)}.`);
  const all: Expression[] = [];
  forEachTerm("allDifferent", [terms], (term) => all.push(toExpression(term, "allDifferent")));
  const [store, parts] = [storeOf(all), all.map((term) => flatten("allDifferent", term))];
  if (!store) return sum([Number(new Set(parts.map(({ constant }) => constant)).size === parts.length)]).ge(1);
  const stranger = parts.findIndex((part) => part.pieces ?? !isWhole(store, part));
  if (stranger >= 0) {
    throw new ModelError(
      `allDifferent needs integer variables with whole coefficients, but was given ${brief(all[stranger])}.`,
    );
  }
  return truth(store, "allDifferent", parts).ge(1);
}

/** An expression that is at least 1 where the comparisons all hold, and otherwise 0. */
export function holds(given: Relation | readonly Relation[], caller: string): Expression {
  const margins = (Array.isArray(given) ? given : [given]).flatMap((relation) => marginsOf(relation, caller));
  const [store, parts] = [storeOf(margins), margins.map((margin) => flatten(caller, margin))];
  if (!store || parts.length === 0) return sum([Number(parts.every(({ constant }) => constant >= 0))]);
  const bent = parts.find(({ pieces }) => wrongPiece(pieces, -1));
  if (bent) throw new ModelError(`A comparison in ${caller} ${piecesFault(store, bent.pieces, 0, Infinity)}.`);
  return truth(store, "holds", parts);
}

/** Expressions that are all at least 0 just where the comparison holds. */
function marginsOf(relation: unknown, caller: string): Expression[] {
  if (!(relation instanceof Relation)) {
    throw new ModelError(`${caller} needs comparisons such as x.le(1), but was given ${formatValue(relation)}.`);
  }
  const { expression, lower, upper, logic } = relation;
  if (isOrderedSet(logic)) throw new ModelError(`${caller} cannot take a special ordered set.`);
  if (logic && expression.store) {
    const binary = variableAt(expression.store, logic.column);
    const isOff = logic.value === 1 ? binary.negated().plus(1) : binary;
    return [isOff.plus(holds(new Relation(expression, lower, upper), caller)).minus(1)];
  }
  return [
    ...(lower > -Infinity ? [expression.minus(lower)] : []),
    ...(upper < Infinity ? [expression.negated().plus(upper)] : []),
  ];
}

function truth(store: Store, kind: NonNullable<Piece["truth"]>, parts: Piece["operands"]): Expression {
  const piece: Piece = { ...makePiece(store, -1, [...parts], kind), keepsSign: false, truth: kind };
  return new Flat(0, { columns: [], coefficients: [], pieces: new Map([[piece, 1]]) }, store);
}

function storeOf(terms: readonly Expression[]): Store | undefined {
  return terms.reduce((owner, term) => (commonStore(owner, term) === owner.store ? owner : term), sum([])).store;
}
