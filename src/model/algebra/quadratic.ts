import { MatrixBuilder, type SparseMatrix } from "../../numeric/sparse.js";
import { concaveColumn } from "./convexity.js";
import type { Form } from "./form.js";

/** weight × left × right, for two forms without pieces. In a square they are the same object. */
export interface FormProduct {
  readonly weight: number;
  readonly left: Form;
  readonly right: Form;
}

/** The products of a quadratic constraint as they were written, and the way in which they are convex. */
export interface Quadratic {
  readonly products: readonly FormProduct[];
  /** 1 if the constraint has an upper bound, and −1 if it has a lower one. Times this, the products are convex… */
  readonly sign: 1 | -1;
  /** …but for this one of them, if the constraint is a cone: t² in x² + y² ≤ t², or s·t in x² ≤ s·t. */
  readonly axis?: FormProduct;
}

/** constant + Σ linear × column + ½ xᵀ hessian x, where x lists `columns`. */
export interface Expanded {
  readonly constant: number;
  readonly linear: Map<number, number>;
  readonly columns: readonly number[];
  readonly hessian: SparseMatrix;
}

export function isSquare({ left, right }: FormProduct): boolean {
  return left === right;
}

export function formProduct(weight: number, left: Form, right: Form): FormProduct {
  const isSame =
    left.pieces === right.pieces &&
    left.constant === right.constant &&
    left.columns.length === right.columns.length &&
    Array.from(left.columns).every((j, k) => right.columns[k] === j && right.coefficients[k] === left.coefficients[k]);
  return { weight, left, right: isSame ? left : right };
}

export function columnForm(column: number): Form {
  return { constant: 0, columns: [column], coefficients: [1] };
}

export function scaledForm({ constant, columns, coefficients }: Form, factor: number): Form {
  return { constant: factor * constant, columns, coefficients: Array.from(coefficients, (entry) => factor * entry) };
}

/** The value of a form without pieces. */
export function formAt({ constant, columns, coefficients }: Form, values: ArrayLike<number>): number {
  let total = constant;
  for (let k = 0; k < columns.length; k++) total += coefficients[k] * values[columns[k]];
  return total;
}

/** The least and the greatest value of such a form within bounds. */
export function formRange(form: Form, lower: ArrayLike<number>, upper: ArrayLike<number>): [number, number] {
  let [least, most] = [form.constant, form.constant];
  Array.from(form.coefficients).forEach((entry, k) => {
    least += entry && entry * (entry > 0 ? lower : upper)[form.columns[k]];
    most += entry && entry * (entry > 0 ? upper : lower)[form.columns[k]];
  });
  return [least, most];
}

/** The sum of the products, the total size of those, and the size that rounding the point to doubles acts on. */
export function productsAt(
  products: readonly FormProduct[],
  values: ArrayLike<number>,
): { value: number; terms: number; spread: number } {
  const sizeOf = ({ constant, columns, coefficients }: Form): number => {
    let size = Math.abs(constant);
    for (let k = 0; k < columns.length; k++) size += Math.abs(coefficients[k] * values[columns[k]]);
    return size;
  };
  let [value, terms, spread] = [0, 0, 0];
  for (const { weight, left, right } of products) {
    const [first, second] = [formAt(left, values), formAt(right, values)];
    value += weight * first * second;
    terms += Math.abs(weight * first * second);
    spread += Math.abs(weight) * (Math.abs(first) * sizeOf(right) + Math.abs(second) * sizeOf(left));
  }
  return { value, terms, spread };
}

/** factor × the sum of the products, multiplied out. */
export function expand(products: readonly FormProduct[], factor = 1): Expanded {
  const linear = new Map<number, number>();
  const lines = new Map<number, Map<number, number>>();
  const add = (totals: Map<number, number>, key: number, value: number): Map<number, number> =>
    value === 0 ? totals : totals.set(key, (totals.get(key) ?? 0) + value);
  const addEntry = (i: number, j: number, value: number): unknown =>
    lines.set(i, add(lines.get(i) ?? new Map<number, number>(), j, value));
  let constant = 0;
  for (const { weight: own, left, right } of products) {
    const weight = factor * own;
    constant += weight * left.constant * right.constant;
    for (let q = 0; q < right.columns.length; q++) {
      add(linear, right.columns[q], weight * left.constant * right.coefficients[q]);
    }
    for (let p = 0; p < left.columns.length; p++) {
      add(linear, left.columns[p], weight * left.coefficients[p] * right.constant);
      for (let q = 0; q < right.columns.length; q++) {
        const value = weight * left.coefficients[p] * right.coefficients[q];
        addEntry(left.columns[p], right.columns[q], value);
        addEntry(right.columns[q], left.columns[p], value);
      }
    }
  }
  const columns = [...lines.keys()].sort((a, b) => a - b);
  const positions = new Map(columns.map((column, position) => [column, position]));
  const builder = new MatrixBuilder(columns.length);
  for (const column of columns) {
    const line = [...(lines.get(column) ?? [])].sort(([a], [b]) => a - b);
    for (const [other, value] of line) builder.add(positions.get(other) ?? 0, value);
    builder.endColumn();
  }
  return { constant, linear, columns, hessian: builder.build() };
}

/** How sign × the products is convex or a cone, or else a column along which it curves the wrong way. */
export function classify(products: readonly FormProduct[], sign: 1 | -1): Quadratic | number {
  const areSquares = (some: readonly FormProduct[]): boolean =>
    some.every((product) => isSquare(product) && sign * product.weight >= 0);
  const concaveIn = (some: readonly FormProduct[]): number | undefined => {
    if (areSquares(some)) return undefined;
    const { hessian, columns } = expand(some);
    const position = concaveColumn(hessian, sign);
    return position === undefined ? undefined : columns[position];
  };
  const column = concaveIn(products);
  if (column === undefined) return { products, sign };
  const axis = findAxis(products, sign);
  const rest = products.filter((product) => product !== axis);
  const isCentred = areSquares(rest) || rest.every(({ left, right }) => left.constant === 0 && right.constant === 0);
  return axis && isCentred && concaveIn(rest) === undefined ? { products, sign, axis } : column;
}

/** The only square that is subtracted, or else the only product whose columns appear nowhere else. */
function findAxis(products: readonly FormProduct[], sign: number): FormProduct | undefined {
  const uses = new Map<number, number>();
  const columnsOf = ({ left, right }: FormProduct): number[] =>
    Array.from(left.columns).concat(Array.from(right.columns));
  for (const column of products.flatMap(columnsOf)) uses.set(column, (uses.get(column) ?? 0) + 1);
  const others = products.filter((product) => !isSquare(product) || sign * product.weight < 0);
  const candidates = others.filter(
    (product) => others.length === 1 || isSquare(product) || columnsOf(product).every((j) => uses.get(j) === 1),
  );
  return candidates.length === 1 ? candidates[0] : undefined;
}
