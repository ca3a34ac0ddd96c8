import type { SparseMatrix } from "../../numeric/sparse.js";
import { isObject } from "../../schema/calls.js";
import { listLines, TERMS_SHOWN } from "../interop/inspect.js";
import { isOrderedSet, type RowLogic } from "../logic/logic.js";
import type { Store } from "../store.js";
import { Collector, type TermNode } from "./collector.js";
import type { Form, Piece, Pieces } from "./form.js";
import type { FormProduct } from "./quadratic.js";

/** A coefficient and what it multiplies, which is spelled out only if it is shown. The constant multiplies "". */
type Monomial = readonly [coefficient: number, text: () => string];

/** Pieces nested deeper than this print as max(…). */
const DEEPEST_PIECE = 3;
const ITEMS_SHOWN = 4;

/** Any value, as a message should show it. */
export function formatValue(value: unknown, depth = 2): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  const isPlain = isObject(value) && (!("toString" in value) || value.toString === Object.prototype.toString);
  if (!isPlain && !Array.isArray(value)) return String(value);
  const list = <Item>(items: Item[], show: (item: Item) => string): string =>
    cutShort(items, depth > 0 ? ITEMS_SHOWN : 0, show);
  if (Array.isArray(value)) return `[${list(value, (item) => formatValue(item, depth - 1))}]`;
  return `{${list(Object.entries(value), ([field, item]) => `${field}: ${formatValue(item, depth - 1)}`)}}`;
}

export function formatExpression(node: TermNode, store: Store | undefined, limit = Infinity): string {
  const flat = new Collector(node);
  const factor = (part: TermNode): string => asFactor(formatExpression(part, store, limit));
  const products = flat.products.map(({ weight, left, right }): Monomial => {
    return [weight, () => productText(left, right, factor)];
  });
  return formatSum([...products, ...(store ? monomialsOf(flat, store) : [[flat.constant, () => ""] as const])], limit);
}

export function formatPiece({ name, operands, truth }: Piece, store: Store, depth = DEEPEST_PIECE): string {
  const spell = (form: Form, sign = 1): string =>
    formatSum(
      monomialsOf(form, store, depth - 1).map(([weight, text]) => [sign * weight, text]),
      TERMS_SHOWN,
    );
  const show = (operand: Form): string => {
    if (truth !== "holds") return spell(operand);
    const [terms, [first]] = [{ ...operand, constant: 0 }, monomialsOf(operand, store)];
    return first[0] < 0 ? `${spell(terms, -1)} ≤ ${operand.constant}` : `${spell(terms)} ≥ ${-operand.constant}`;
  };
  return `${name}(${cutShort(operands, depth > 0 ? TERMS_SHOWN : 0, show)})`;
}

export function formatProducts(products: readonly FormProduct[], store: Store): string {
  return formatSum(productMonomials(products, store, TERMS_SHOWN), TERMS_SHOWN);
}

/** Why a piece cannot stand where it does. */
export function formatWrongPiece(piece: Piece, store: Store): string {
  if (piece.truth) return `${formatPiece(piece, store)} may be required to hold, but not to fail`;
  const [curvature, way] = piece.sign > 0 ? ["convex", "larger"] : ["concave", "smaller"];
  return `${formatPiece(piece, store)} is ${curvature}, so nothing may gain from making it ${way}`;
}

export function formatRow(store: Store, id: number, limit = Infinity): string {
  const { rows } = store;
  const products = productMonomials(rows.quadratics.get(id)?.products ?? [], store, limit);
  const body = formatSum([...products, ...monomialsOf(rows.form(id), store)], limit);
  const range = formatRange(body, rows.lower.data[id], rows.upper.data[id]);
  const relation = formatLogic(range, rows.logic.get(id), store, limit);
  const block = rows.blocks.get(id) === undefined ? "" : `  (block ${rows.blocks.get(id)})`;
  return `${rows.name(id)}: ${relation}${block}${rows.has(id) ? "" : "  (removed)"}`;
}

/** A comparison with its condition, or the set that stands in its place. */
export function formatLogic(
  range: string,
  logic: RowLogic | undefined,
  store: Store | undefined,
  limit = Infinity,
): string {
  const name = (column: number): string => store?.columnName(column) ?? "";
  if (isOrderedSet(logic)) return `sos${logic.type}(${cutShort(logic.columns, limit, name)})`;
  return logic ? `${range} if ${name(logic.column)} = ${logic.value}` : range;
}

/** The whole model, with at most `limit` constraints and `limit` variables listed, and `terms` terms in a sum. */
export function formatModel(store: Store, limit: number, terms?: number): string {
  const { sense, offset, hessian, pieces, squares } = store.objective;
  const coefficients = store.cost.toArray();
  const objective = [
    ...(hessian ? quadraticMonomials(hessian, store) : []),
    ...squareMonomials(squares, store),
    ...monomialsOf({ constant: offset, columns: [...coefficients.keys()], coefficients, pieces }, store),
  ];
  const ids = store.rows.ids();
  const section = (title: string, count: number, line: (index: number) => string): string[] =>
    count > 0 ? [title, ...listLines(count, limit, line)] : [];
  return [
    `${sense} ${formatSum(objective, terms ?? limit)}`,
    ...section("subject to", ids.length, (row) => formatRow(store, ids[row], terms)),
    ...section("variables", store.columnCount, (column) => formatColumn(store, column)),
  ].join("\n");
}

export function formatColumn(store: Store, column: number): string {
  const range = formatRange(store.columnName(column), store.lower.data[column], store.upper.data[column]);
  const values = store.mayBeZero(column) ? `${range} or 0` : range;
  return store.columnType(column) === "continuous" ? values : `${values}, integer`;
}

export function formatRange(body: string, lower: number, upper: number): string {
  if (lower === upper) return `${body} = ${lower}`;
  if (lower === -Infinity) return upper === Infinity ? `${body} free` : `${body} ≤ ${upper}`;
  return upper === Infinity ? `${body} ≥ ${lower}` : `${lower} ≤ ${body} ≤ ${upper}`;
}

function monomialsOf({ constant, columns, coefficients, pieces }: Form, store: Store, depth?: number): Monomial[] {
  return [
    ...Array.from(columns, (column, k): Monomial => [coefficients[k], () => store.columnName(column)]),
    ...Array.from(pieces ?? [], ([piece, weight]): Monomial => [weight, () => formatPiece(piece, store, depth)]),
    [constant, () => ""],
  ];
}

function productMonomials(products: readonly FormProduct[], store: Store, limit: number): Monomial[] {
  const factor = (form: Form): string => asFactor(formatSum(monomialsOf(form, store), limit));
  return products.map(({ weight, left, right }) => [weight, () => productText(left, right, factor)]);
}

function productText<Factor>(left: Factor, right: Factor, spell: (factor: Factor) => string): string {
  return left === right ? `${spell(left)}²` : `${spell(left)}·${spell(right)}`;
}

function squareMonomials(squares: Pieces | undefined, store: Store): Monomial[] {
  const base = ({ parts }: Piece): string => asFactor(formatSum(monomialsOf(parts[0], store), TERMS_SHOWN));
  return Array.from(squares ?? [], ([piece, weight]) => [weight, () => `${base(piece)}²`]);
}

function quadraticMonomials({ columnCount, starts, rows, values }: SparseMatrix, store: Store): Monomial[] {
  const monomials: Monomial[] = [];
  for (let j = 0; j < columnCount; j++) {
    for (let p = starts[j]; p < starts[j + 1]; p++) {
      if (rows[p] === j) monomials.push([values[p] / 2, () => `${store.columnName(j)}²`]);
      if (rows[p] > j) monomials.push([values[p], () => `${store.columnName(j)}·${store.columnName(rows[p])}`]);
    }
  }
  return monomials;
}

function formatSum(monomials: readonly Monomial[], limit = Infinity): string {
  const present = monomials.filter(([coefficient]) => coefficient !== 0);
  const parts = present.slice(0, limit).map(([coefficient, spell], k) => {
    const [size, text] = [Math.abs(coefficient), spell()];
    const sign = coefficient < 0 ? (k === 0 ? "-" : " - ") : k === 0 ? "" : " + ";
    return sign + (text === "" ? size : size === 1 ? text : `${size} ${text}`);
  });
  return (parts.join("") || "0") + (present.length > limit ? " + …" : "");
}

function asFactor(text: string): string {
  return /[ -]/.test(text) ? `(${text})` : text;
}

function cutShort<Item>(items: readonly Item[], limit: number, show: (item: Item) => string): string {
  return [...items.slice(0, limit).map(show), ...(items.length > limit ? ["…"] : [])].join(", ");
}
