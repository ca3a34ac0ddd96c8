import { Collector, type TermNode } from "../algebra/collector.js";
import { type Form, isFiniteForm } from "../algebra/form.js";
import { formatProducts } from "../algebra/format.js";
import {
  classify,
  type FormProduct,
  formProduct,
  formRange,
  isSquare,
  type Quadratic,
  scaledForm,
} from "../algebra/quadratic.js";
import type { Store } from "../store.js";

/* The rules for quadratic constraints. A fault completes the sentence "The constraint c …". */

/** What those rules ask of a row. Its sides are net of the form's constant. */
export interface RowStatement {
  readonly form: Form;
  readonly lower: number;
  readonly upper: number;
  readonly isConditional: boolean;
}

/** The products of a flattened expression, with each factor flattened too. */
export function productsOf(flat: Collector): FormProduct[] {
  const formOf = (node: TermNode): Form => {
    const { constant, columns, coefficients, pieces } = new Collector(node);
    return { constant, columns, coefficients, pieces };
  };
  return flat.products.map(({ weight, left, right }) => {
    const first = formOf(left);
    return formProduct(weight, first, right === left ? first : formOf(right));
  });
}

/** The quadratic part of a new row, or its fault. It is undefined if every product has the weight 0. */
export function quadraticOf(
  store: Store,
  given: readonly FormProduct[],
  row: RowStatement,
): Quadratic | string | undefined {
  const products = given.filter(({ weight }) => weight !== 0);
  if (products.length === 0) return undefined;
  const bent = products.find(({ left, right }) => left.pieces ?? right.pieces);
  if (bent)
    return `has ${formatProducts([bent], store)}, but its factors must be linear; bound the piece by a variable`;
  if (!products.every(({ weight, left, right }) => Number.isFinite(weight) && [left, right].every(isFiniteForm))) {
    return "overflows";
  }
  if (row.lower > -Infinity && row.upper < Infinity) return TWO_SIDES;
  const isFree = row.lower === -Infinity && row.upper === Infinity;
  let quadratic = classify(products, row.lower > -Infinity ? -1 : 1);
  if (isFree && typeof quadratic === "number") quadratic = classify(products, -1);
  if (typeof quadratic === "number") {
    return `is not convex: it curves the wrong way in a direction that involves ${store.columnName(quadratic)}`;
  }
  return quadraticFault(store, quadratic, row) ?? quadratic;
}

const TWO_SIDES = "is not convex: a quadratic may be bounded on one side only";

/** Why a row with this quadratic part is not convex, as it and the bounds of its variables now stand. */
export function quadraticFault(store: Store, quadratic: Quadratic, row: RowStatement): string | undefined {
  const { sign, axis } = quadratic;
  const [side, opposite] = sign > 0 ? [row.upper, row.lower] : [row.lower, row.upper];
  if (Number.isFinite(opposite)) {
    return Number.isFinite(side) ? TWO_SIDES : `is not convex: it may be bounded only ${sign > 0 ? "above" : "below"}`;
  }
  if (!axis || !Number.isFinite(side)) return undefined;
  const term = formatProducts([{ ...axis, weight: 1 }], store);
  if (row.form.pieces || Array.from(row.form.coefficients).some(Boolean) || sign * side > 0) {
    return `is not convex: ${term} curves it the wrong way. A cone has only squares on the other side of that term`;
  }
  if (!coneSides(store, quadratic)) {
    const need = isSquare(axis) ? "its base keeps one sign" : "its factors keep the signs that make it the larger side";
    return `is not convex: ${term} curves it the wrong way. It is a cone only if ${need}, as by a lower bound of 0`;
  }
  return row.isConditional ? "is a cone with a condition; write it as norm([x, y]).le(t).when(z)" : undefined;
}

/** Two forms that are never negative, and whose product is the larger side of a cone. */
export function coneSides(store: Store, { sign, axis }: Quadratic): [Form, Form] | undefined {
  if (!axis) return undefined;
  const { weight, left, right } = axis;
  const [first, second] = [signOf(store, left), signOf(store, right)];
  if (!(first * second * sign * weight < 0)) return undefined;
  const root = Math.sqrt(Math.abs(weight));
  const side = scaledForm(left, first * root);
  return [side, isSquare(axis) ? side : scaledForm(right, second * root)];
}

/** 1 or −1 if the bounds of its variables, or a constraint on the form alone, keep it to that sign. Otherwise 0. */
function signOf({ lower, upper, rows, semicontinuous }: Store, form: Form): number {
  const columns = Array.from(form.columns);
  const bounds = (own: Float64Array, widen: typeof Math.min): number[] =>
    columns.map((j) => (semicontinuous.has(j) ? widen(own[j], 0) : own[j]));
  const local = { ...form, columns: [...columns.keys()] };
  const signWithin = (least: number, most: number): number => (least >= 0 ? 1 : most <= 0 ? -1 : 0);
  let sign = signWithin(...formRange(local, bounds(lower.data, Math.min), bounds(upper.data, Math.max)));
  for (let id = rows.nextId - 1; sign === 0 && id >= 0; id--) {
    if (!rows.has(id) || rows.logic.has(id) || rows.quadratics.has(id)) continue;
    const row = rows.form(id);
    if (row.pieces || row.columns.length !== columns.length) continue;
    const ratio = form.coefficients[0] / row.coefficients[0];
    if (!columns.every((j, k) => row.columns[k] === j && form.coefficients[k] === ratio * row.coefficients[k]))
      continue;
    const ends = [rows.lower.data[id], rows.upper.data[id]].map((end) => ratio * end + form.constant);
    sign = signWithin(Math.min(...ends), Math.max(...ends));
  }
  return sign;
}

/** A stored row, as the rules see it. */
export function statementOf({ rows }: Store, id: number): RowStatement {
  const [lower, upper] = [rows.lower.data[id], rows.upper.data[id]];
  return { form: rows.form(id), lower, upper, isConditional: rows.logic.has(id) };
}
