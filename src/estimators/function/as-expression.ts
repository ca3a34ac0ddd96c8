import { ModelError } from "../../errors.js";
import { type Expression, isOperand, type Operand, sum, toExpression } from "../../model/algebra/expression.js";
import { formatValue } from "../../model/algebra/format.js";
import { extreme } from "../../model/algebra/pieces.js";
import { piecewise } from "../../model/algebra/piecewise.js";
import { itemsOf } from "../../model/interop/lists.js";
import { isList } from "../../schema/calls.js";
import { curvatureSign } from "../problem/shape.js";
import { TERM_SIGNS } from "../problem/term-shape.js";
import type { FunctionData } from "./function-data.js";
import type { FittedTerm } from "./terms.js";

/** The fitted function of a model's expressions: one piece, whose parts are its planes, and one for each term. */
export function asExpression(fitted: FunctionData, point: Iterable<Operand>, linear: Iterable<Operand>): Expression {
  const { names, shape, center, planes, coefficients, terms = [] } = fitted;
  if (fitted.error === "multiplicative" && coefficients.length > 0) {
    throw new ModelError(
      "A fit with a multiplicative error and linear terms cannot enter a model: exp of its terms multiplies it.",
    );
  }
  const operands = readOperands(point, names.x, "the point");
  const offsets = operands.map((operand, k) => operand.minus(center[k]));
  const heights = planes.map(({ value, slopes }) => sum(offsets, (offset, k) => offset.times(slopes[k])).plus(value));
  const trend = sum(readOperands(linear, names.linear, "the linear terms"), (term, k) => term.times(coefficients[k]));
  const curves = sum(terms, (term) => termExpression(term, operands[names.x.indexOf(term.column)]));
  return extreme(curvatureSign(shape), heights, { name: names.y, operands }).plus(trend).plus(curves);
}

function termExpression({ column, shape, knots, heights }: FittedTerm, argument: Expression): Operand {
  const last = knots.length - 1;
  if (last === 0) return heights[0];
  const points = knots.map((knot, k) => [knot, heights[k]]);
  const width = knots[last] - knots[0];
  const levelled = [[knots[0] - width, heights[0]], ...points, [knots[last] + width, heights[last]]];
  return piecewise(argument, TERM_SIGNS[shape].curvature === 0 ? levelled : points, {
    extend: true,
    name: `term_${column}`,
  });
}

function readOperands(given: Iterable<Operand>, names: readonly string[], what: string): Expression[] {
  const operands = isList(given) ? [...itemsOf(given)] : undefined;
  if (operands?.length === names.length && operands.every(isOperand)) {
    return operands.map((operand) => toExpression(operand, "at"));
  }
  throw new ModelError(
    `In a fit's at, ${what} must be a list of ${names.length} expressions or numbers (${names.join(", ")}), ` +
      `not ${formatValue(operands ?? given)}.`,
  );
}
