import { ModelError } from "../../errors.js";
import { isList, refuseSecond } from "../../schema/calls.js";
import { itemsOf } from "../interop/lists.js";
import { Relation, sum, Variable } from "./expression.js";
import { formatValue } from "./format.js";

/** A special ordered set of type 1, for `model.constrain`: at most one of the variables is not zero. */
export function sos1(variables: Iterable<Variable>): Relation {
  refuseSecond("sos1", arguments);
  return orderedSet(1, variables);
}

/** A special ordered set of type 2: at most two of the variables are not zero, and they are neighbours in the list. */
export function sos2(variables: Iterable<Variable>): Relation {
  refuseSecond("sos2", arguments);
  return orderedSet(2, variables);
}

function orderedSet(type: 1 | 2, given: Iterable<Variable>): Relation {
  if (!isList(given)) throw new ModelError(`sos${type} needs a list of variables, not ${formatValue(given)}.`);
  const members = [...itemsOf(given)];
  const stranger = members.findIndex((member) => !(member instanceof Variable));
  if (stranger >= 0) {
    throw new ModelError(
      `Member ${stranger} of sos${type} is ${formatValue(members[stranger])}; a variable is needed.`,
    );
  }
  const total = sum(members);
  const columns = new Set<number>();
  for (const { index, name } of members) {
    if (columns.has(index)) throw new ModelError(`sos${type} has the variable ${name} twice.`);
    columns.add(index);
  }
  return new Relation(total, -Infinity, Infinity, { type, columns: [...columns] });
}
