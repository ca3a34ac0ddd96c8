import { forEachEntry } from "../../numeric/sparse.js";
import type { Store } from "../store.js";
import { type Expression, Flat, variableAt } from "./expression.js";
import type { Form } from "./form.js";
import type { FormProduct } from "./quadratic.js";

/** The objective as it stands, multiplied out. Later edits of the model do not change it. */
export function objectiveOf(store: Store): Expression {
  const { offset, hessian, pieces, squares } = store.objective;
  const costs = store.cost.toArray();
  const columns = [...costs.keys()].filter((column) => costs[column] !== 0);
  const coefficients = columns.map((column) => costs[column]);
  let total: Expression = new Flat(
    offset,
    { columns, coefficients, pieces },
    columns.length > 0 || pieces ? store : undefined,
  );
  if (hessian) {
    forEachEntry(hessian, (i, j, value) => {
      if (i >= j)
        total = total.plus(
          variableAt(store, j)
            .times(variableAt(store, i))
            .times(i === j ? value / 2 : value),
        );
    });
  }
  for (const [{ parts }, weight] of squares ?? []) {
    total = total.plus(new Flat(parts[0].constant, parts[0], store).square().times(weight));
  }
  return total;
}

/** The sum of a form and some products, as an expression. */
export function withProducts(store: Store, form: Form, products: readonly FormProduct[] = []): Expression {
  const flat = (part: Form): Expression => new Flat(part.constant, part, store);
  return products.reduce((total, { weight, left, right }) => {
    return total.plus((left === right ? flat(left).square() : flat(left).times(flat(right))).times(weight));
  }, flat(form));
}
