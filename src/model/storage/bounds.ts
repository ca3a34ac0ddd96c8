import { ModelError } from "../../errors.js";
import { type Piece, type Pieces, wrongPiece } from "../algebra/form.js";
import { formatValue, formatWrongPiece } from "../algebra/format.js";
import { type Store, VARIABLE_TYPES, type VariableType } from "../store.js";

/* The rules for bounds and types. They are the same when a variable or a constraint is made and when it is edited. */

/** Why no number can lie between these bounds, if none can. */
export function boundsFault(lower: number, upper: number): string | undefined {
  if (typeof lower !== "number" || !(lower < Infinity)) return `has the lower bound ${formatValue(lower)}`;
  if (typeof upper !== "number" || !(upper > -Infinity)) return `has the upper bound ${formatValue(upper)}`;
  return lower > upper ? `has its lower bound ${lower} above its upper bound ${upper}` : undefined;
}

/** A piece may be bounded only on the side that leaves the feasible set convex. */
export function piecesFault(
  store: Store,
  pieces: Pieces | undefined,
  lower: number,
  upper: number,
): string | undefined {
  const wrong =
    pieces && ((upper < Infinity && wrongPiece(pieces, 1)) || (lower > -Infinity && wrongPiece(pieces, -1)));
  return wrong ? `is not convex: ${formatWrongPiece(wrong, store)}. ${insteadOf(wrong)}` : undefined;
}

/** How to state a piece that is used against its curvature. */
export function insteadOf({ name, sign, isNorm, truth }: Piece): string {
  if (truth) return "State the opposite comparisons instead";
  if (isNorm) return "A norm may only be minimized or bounded above";
  if (name === "abs") {
    return (
      "In place of abs(a), write piecewise(a, [[-1, 1], [0, 0], [1, 1]], { extend: true }), " +
      "which adds a binary variable and needs bounds on a"
    );
  }
  const [word, holds, reaches] = sign > 0 ? ["max", "le", "ge"] : ["min", "ge", "le"];
  return (
    `In place of ${word}(a, b), write a variable y with ${word}(a, b).${holds}(y), and let a binary z choose the term ` +
    `that reaches it: a.${reaches}(y).when(z) and b.${reaches}(y).unless(z)`
  );
}

export function requireType(type: VariableType): void {
  if (VARIABLE_TYPES.includes(type)) return;
  throw new ModelError(`Unknown variable type ${formatValue(type)}; the types are ${VARIABLE_TYPES.join(", ")}.`);
}

/** The bounds, narrowed to 0 and 1 for a binary variable. */
export function columnBounds(type: VariableType, lower: number, upper: number, name: () => string): [number, number] {
  const bounds: [number, number] = type === "binary" ? [Math.max(lower, 0), Math.min(upper, 1)] : [lower, upper];
  const fault = boundsFault(lower, upper) ?? boundsFault(bounds[0], bounds[1]);
  if (fault) throw new ModelError(`The variable ${name()} ${fault}.`);
  return bounds;
}

export function requireFinite(value: number, what: () => string): number {
  if (Number.isFinite(value)) return value;
  throw new ModelError(`${what()} must be a finite number, not ${formatValue(value)}.`);
}
