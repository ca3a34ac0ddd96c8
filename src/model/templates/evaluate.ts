import { ModelError } from "../../errors.js";
import { isList } from "../../schema/calls.js";
import { Collector } from "../algebra/collector.js";
import { brief, Expression, type Operand, type Relation, toExpression } from "../algebra/expression.js";
import { formatValue } from "../algebra/format.js";
import type { Binary, Formula } from "./parse.js";
import { type Place, TemplateFault } from "./tokens.js";

/* Each operator calls the method that a user would have called, so templates and methods make the same objects. */

export function evaluateExpression(formula: Formula, values: readonly unknown[]): Expression {
  const { comparisons, steps } = formula;
  if (comparisons.length > 0) {
    throw new TemplateFault("expr makes an expression; for a comparison, write relation`…`.", comparisons[0].place);
  }
  const [operand] = sidesOf(formula, values);
  try {
    return toExpression(operand, "expr");
  } catch (error) {
    throw placed(error, steps[0].place);
  }
}

export function evaluateRelation(formula: Formula, values: readonly unknown[]): Relation {
  const { comparisons, end } = formula;
  if (comparisons.length === 0) throw new TemplateFault("A relation needs <=, >= or =.", end);
  const { sign, place } = comparisons[0];
  const sides = sidesOf(formula, values);
  try {
    if (sides.length === 3)
      return sign === "<=" ? range(sides[0], sides[1], sides[2]) : range(sides[2], sides[1], sides[0]);
    // A lone number is the right-hand side wherever it stands, so `5 <= x` has the dual of `x >= 5`.
    const isTurned = typeof sides[0] === "number" && typeof sides[1] !== "number";
    const left = toExpression(sides[isTurned ? 1 : 0], "relation");
    const right = sides[isTurned ? 0 : 1];
    if (sign === "=") return left.eq(right);
    return (sign === "<=") !== isTurned ? left.le(right) : left.ge(right);
  } catch (error) {
    throw placed(error, place);
  }
}

function sidesOf({ steps }: Formula, values: readonly unknown[]): Operand[] {
  const stack: Operand[] = [];
  let k = 0;
  try {
    for (; k < steps.length; k++) {
      const { action, argument } = steps[k];
      const top = stack.length - 1;
      if (action === "value") stack.push(readValue(values[argument]));
      else if (action === "number") stack.push(argument);
      else if (action === "negate") stack[top] = negate(stack[top]);
      else if (action === "coefficient") requireCoefficient(stack[top]);
      else stack[top - 1] = apply(action, stack[top - 1], stack.pop() as Operand);
    }
  } catch (error) {
    throw placed(error, steps[k].place);
  }
  return stack;
}

function placed(error: unknown, place: Place): unknown {
  return error instanceof ModelError ? new TemplateFault(error.message, place) : error;
}

/** An infinite number passes, as it may be a side of a comparison. */
function readValue(value: unknown): Operand {
  if (typeof value === "number" ? !Number.isNaN(value) : value instanceof Expression) return value as Operand;
  const advice = isList(value) ? " Take one member, or add them up with sum(…) or dot(…)." : "";
  throw new ModelError(`This value is ${formatValue(value)}; a number or an expression is needed.${advice}`);
}

function negate(operand: Operand): Operand {
  return typeof operand === "number" ? 0 - operand : operand.negated();
}

function requireCoefficient(operand: Operand): void {
  if (typeof operand === "number" || operand.degree === 0) return;
  throw new ModelError(`An operator is missing after ${brief(operand)}; only a number multiplies what follows it.`);
}

function apply(action: Binary, left: Operand, right: Operand): Operand {
  if (action === "beside a divisor" && constantOf(right) !== undefined) {
    throw new ModelError("This number could multiply the fraction or its divisor; write * or brackets.");
  }
  if (action === "/") return divide(left, right);
  if (action === "^") return raise(left, right);
  if (typeof left !== "number")
    return action === "+" ? left.plus(right) : action === "-" ? left.minus(right) : left.times(right);
  if (typeof right !== "number")
    return action === "+" ? right.plus(left) : action === "-" ? right.negated().plus(left) : right.times(left);
  return finite(action === "+" ? left + right : action === "-" ? left - right : left * right);
}

function divide(left: Operand, right: Operand): Operand {
  const divisor = constantOf(right);
  if (divisor === undefined) throw new ModelError(`A divisor must be a number, not ${brief(right as Expression)}.`);
  return typeof left === "number" ? finite(left / divisor) : left.dividedBy(divisor);
}

function raise(base: Operand, power: Operand): Operand {
  const [number, exponent] = [constantOf(base), constantOf(power)];
  if (exponent === undefined) throw new ModelError(`An exponent must be a number, not ${brief(power as Expression)}.`);
  if (number !== undefined) return finite(number ** exponent);
  const expression = base as Expression;
  if (exponent === 2) return expression.square();
  if (exponent === 1 || exponent === 0) return exponent === 1 ? expression : 1;
  throw new ModelError(`${brief(expression)} to the power ${exponent} is neither linear nor quadratic.`);
}

function range(least: Operand, middle: Operand, most: Operand): Relation {
  const [lower, upper] = [constantOf(least), constantOf(most)];
  if (lower !== undefined && upper !== undefined) return toExpression(middle, "relation").between(lower, upper);
  throw new ModelError(
    "The ends of a range must be numbers. With an expression at either end it is two constraints, " +
      "which a rule may return as a list.",
  );
}

/** Its value, unless it has variables. */
function constantOf(operand: Operand): number | undefined {
  if (typeof operand === "number") return operand;
  return operand.degree === 0 ? new Collector(operand).constant : undefined;
}

function finite(number: number): number {
  if (Number.isFinite(number)) return number;
  throw new ModelError(`This gives ${number}; a finite number is needed.`);
}
