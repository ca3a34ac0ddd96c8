import { columnForm, type FormProduct, formProduct } from "../../../model/algebra/quadratic.js";
import { quadraticOf, statementOf } from "../../../model/storage/quadratics.js";
import type { Store } from "../../../model/store.js";
import { quote } from "../../text/wording.js";
import { ParseError } from "../diagnostics.js";

/** The quadratic terms of a file's constraints. */
export class DraftQuadratics {
  /** By row: its first line, and the coefficient of each pair of columns. */
  private readonly rows = new Map<number, { line: number; terms: Map<string, [number, number, number]> }>();

  get isEmpty(): boolean {
    return this.rows.size === 0;
  }

  /** Terms for the same pair add up, in either order. */
  add(row: number, left: number, right: number, value: number, line: number): void {
    const { terms } = this.rows.get(row) ?? { terms: new Map<string, [number, number, number]>() };
    if (terms.size === 0) this.rows.set(row, { line, terms });
    const [first, second] = [Math.min(left, right), Math.max(left, right)];
    terms.set(`${first} ${second}`, [first, second, (terms.get(`${first} ${second}`)?.[2] ?? 0) + value]);
  }

  involves(column: number): boolean {
    return [...this.rows.values()].some(({ terms }) =>
      [...terms.values()].some(([i, j]) => i === column || j === column),
    );
  }

  /** The store has the file's columns, rows and logic. */
  applyTo(store: Store): void {
    for (const [row, { line, terms }] of this.rows) {
      const products = Array.from(terms.values(), ([i, j, weight]): FormProduct =>
        formProduct(weight, columnForm(i), columnForm(j)),
      );
      const quadratic = quadraticOf(store, products, statementOf(store, row));
      if (typeof quadratic === "string")
        throw new ParseError(line, `the constraint ${quote(store.rows.name(row))} ${quadratic}`);
      if (quadratic) store.rows.quadratics.set(row, quadratic);
    }
  }
}
