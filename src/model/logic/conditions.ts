import { ModelError } from "../../errors.js";
import { isList, refuseSecond } from "../../schema/calls.js";
import { Condition, type Expression, type Relation, sum, Variable } from "../algebra/expression.js";
import { formatValue } from "../algebra/format.js";
import { min } from "../algebra/pieces.js";
import { itemsOf } from "../interop/lists.js";
import { isSwitch } from "../storage/columns.js";
import { holds } from "./disjunctions.js";

/** Two concave expressions with whole values: each is at least 1 where a formula is true, or false, and otherwise 0. */
interface Evidence {
  readonly ifTrue: Expression;
  readonly ifFalse: Expression;
}

class Formula extends Condition {
  readonly #evidence: Evidence;

  constructor(evidence: Evidence) {
    super(evidence.ifTrue, 1, Infinity);
    this.#evidence = evidence;
  }

  get evidence(): Evidence {
    return this.#evidence;
  }

  /** Either the comparison holds, or the formula has the other value. */
  guard(comparison: Relation, method: "when" | "unless"): Relation {
    const { ifTrue, ifFalse } = this.#evidence;
    return holds(comparison, method)
      .plus(method === "when" ? ifFalse : ifTrue)
      .ge(1);
  }
}

/**
 * The condition that all of some binary variables are 1, or that all of some conditions hold. Give them one by one, or as a
 * list or a family.
 *
 * @example
 * model.constrain(output.le(80).when(and(isOn, not(isServiced))));
 */
export function and(...parts: (Variable | Condition | Iterable<Variable | Condition>)[]): Condition {
  return new Formula(conjunction(evidenceOfAll("and", parts)));
}

/**
 * The condition that at least one of some binary variables is 1, or that one of some conditions holds.
 *
 * @example
 * model.constrain(staff.ge(3).when(or(isOpen)));
 */
export function or(...parts: (Variable | Condition | Iterable<Variable | Condition>)[]): Condition {
  return new Formula(negation(conjunction(evidenceOfAll("or", parts).map(negation))));
}

/** The condition that a binary variable is 0, or that a condition does not hold. */
export function not(part: Variable | Condition): Condition {
  refuseSecond("not", arguments);
  return new Formula(negation(evidenceOf("not", part)));
}

function conjunction(parts: readonly Evidence[]): Evidence {
  return {
    ifTrue: parts.length > 0 ? min(parts, ({ ifTrue }) => ifTrue) : sum([1]),
    ifFalse: sum(parts, ({ ifFalse }) => ifFalse),
  };
}

function negation({ ifTrue, ifFalse }: Evidence): Evidence {
  return { ifTrue: ifFalse, ifFalse: ifTrue };
}

function evidenceOfAll(name: string, parts: readonly unknown[]): Evidence[] {
  return parts.flatMap((part) => (isList(part) ? [...itemsOf(part)] : [part])).map((part) => evidenceOf(name, part));
}

function evidenceOf(name: string, part: unknown): Evidence {
  if (part instanceof Formula) return part.evidence;
  if (!(part instanceof Variable)) {
    throw new ModelError(
      `${name} needs binary variables or conditions, not ${formatValue(part)}; for comparisons, use anyOf.`,
    );
  }
  if (!isSwitch(part.store, part.index))
    throw new ModelError(`${name} needs binary variables, but ${part.name} is not one.`);
  return { ifTrue: part, ifFalse: part.negated().plus(1) };
}
