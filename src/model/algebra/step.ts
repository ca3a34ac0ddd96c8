import type { Store } from "../store.js";
import { Collector } from "./collector.js";
import type { Expression } from "./expression.js";
import type { Form, Piece } from "./form.js";

/** A finer step than 10⁻⁴ is too near the tolerance of a solve. */
const SCALES = [1, 10, 100, 1000, 10_000];

/** A step such that any two values of the expression differ by a multiple of it, if its integer variables give it one. */
export function stepOf(expression: Expression): number | undefined {
  const { store } = expression;
  if (!store) return 1;
  const flat = new Collector(expression);
  const factors = flat.products.flatMap(({ left, right }) => [new Collector(left), new Collector(right)]);
  if (!factors.every((factor) => isWhole(store, factor))) return undefined;
  const own = multipliers(store, {
    constant: 0,
    columns: flat.columns,
    coefficients: flat.coefficients,
    pieces: flat.pieces,
  });
  const numbers = own && [...own, ...flat.products.map(({ weight }) => weight)];
  const scale = SCALES.find((scale) => numbers?.every((number) => isNearlyWhole(scale * number)));
  if (!numbers || !scale) return undefined;
  return (numbers.reduce((divisor, number) => gcd(divisor, Math.abs(Math.round(scale * number))), 0) || scale) / scale;
}

/** Whether the form takes only whole values. */
export function isWhole(store: Store, form: Form): boolean {
  return multipliers(store, form)?.every(Number.isInteger) ?? false;
}

/** Numbers of which the form is always a sum of whole multiples, if there are any. */
function multipliers(store: Store, form: Form): number[] | undefined {
  const numbers: number[] = [];
  const forms: [Form, number][] = [[form, 1]];
  const seen = new Map<Piece, Set<number>>();
  for (const [{ constant, columns, coefficients, pieces }, factor] of forms) {
    numbers.push(factor * constant);
    for (let k = 0; k < columns.length; k++) {
      if (coefficients[k] !== 0 && store.columnType(columns[k]) === "continuous") return undefined;
      numbers.push(factor * coefficients[k]);
    }
    for (const [piece, weight] of pieces ?? []) {
      if (piece.segments ?? piece.isNorm) return undefined;
      const [own, known] = [factor * weight, seen.get(piece) ?? new Set<number>()];
      if (known.has(own)) continue;
      seen.set(piece, known.add(own));
      if (piece.truth) numbers.push(own);
      else for (const part of piece.parts) forms.push([part, own]);
    }
  }
  return numbers;
}

function isNearlyWhole(number: number): boolean {
  return Math.abs(number - Math.round(number)) <= 4 * Number.EPSILON * Math.abs(number);
}

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}
