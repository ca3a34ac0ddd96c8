import type { RowGenerator } from "../backends/catalog.js";
import { TOLERANCES } from "../backends/verify/tolerances.js";
import { InputError, ModelError, UnsupportedError } from "../errors.js";
import { Collector, evaluate } from "../model/algebra/collector.js";
import { type Operand, Relation, toExpression } from "../model/algebra/expression.js";
import { Evaluator, isFiniteForm } from "../model/algebra/form.js";
import { formatValue } from "../model/algebra/format.js";
import { formAt } from "../model/algebra/quadratic.js";
import { INSPECT } from "../model/interop/inspect.js";
import { itemsOf } from "../model/interop/lists.js";
import type { Layout } from "../model/layout.js";
import { requireOwn } from "../model/storage/additions.js";
import type { Store } from "../model/store.js";
import { isList, unary } from "../schema/calls.js";
import type { GeneratedRow, Separator } from "./roles.js";

/** How many calls in a row may return only rows that hold within the tolerance, which a solver need not heed. */
const MOST_IDLE_CALLS = 50;

/** The separator behind the option `lazy` or `cuts`. It checks what the caller's function returns. */
export class UserRows implements Separator {
  readonly rows: GeneratedRow[] = [];
  private idleCalls = 0;

  constructor(
    private readonly name: "lazy" | "cuts",
    private readonly generator: RowGenerator,
    private readonly store: Store,
    private readonly layout: Layout,
  ) {}

  async separate(values: Float64Array): Promise<number> {
    const { name, store, generator } = this;
    const at = new Evaluator((column) => values[this.known(column)], this.layout.choicesAt(values));
    const given: unknown = await generator(
      unary("value", (operand: Operand) => evaluate(requireOwn(store, toExpression(operand, "value")), at)),
    );
    if (!isList(given)) {
      throw new InputError(`${name} must return a list of comparisons, or [] for none, not ${formatValue(given)}`);
    }
    const found = Array.from(itemsOf(given), (relation) => this.read(relation, values));
    const isIdle = found.length > 0 && found.every(({ excess }) => excess <= TOLERANCES.absolute);
    this.idleCalls = isIdle ? this.idleCalls + 1 : 0;
    if (isIdle && name === "cuts") return 0;
    if (this.idleCalls > MOST_IDLE_CALLS) {
      throw new InputError(
        `lazy keeps returning comparisons that the point meets within the tolerance, such as ${found[0].text()}; ` +
          `return only those that it violates by more than ${TOLERANCES.absolute}`,
      );
    }
    for (const { row } of found) this.rows.push(row);
    return found.length;
  }

  private read(relation: unknown, values: Float64Array): { row: GeneratedRow; excess: number; text: () => string } {
    const { name } = this;
    if (!(relation instanceof Relation)) {
      throw new InputError(
        `${name} must return comparisons such as x.le(1), but its list has ${formatValue(relation)}`,
      );
    }
    const { expression, lower, upper, logic } = relation;
    const text = (): string => relation[INSPECT]();
    const form = new Collector(requireOwn(this.store, expression));
    if (logic ?? form.pieces ?? expression.degree > 1) {
      throw new UnsupportedError(`${name} may return only linear comparisons, not ${text()}; add that to the model.`);
    }
    if (!isFiniteForm(form)) throw new ModelError(`The comparison ${text()} from ${name} overflows.`);
    form.columns.forEach((column) => this.known(column));
    const activity = formAt(form, values);
    const excess = Math.max(lower - activity, activity - upper);
    // The caller may have added the same terms in another order, and found a violation where this sum has none.
    const terms = form.columns.reduce((total, j, k) => total + Math.abs(form.coefficients[k] * values[j]), 0);
    const isExact = form.columns.every((j, k) => Number.isInteger(values[j] * form.coefficients[k]));
    if (excess > (isExact ? 0 : -TOLERANCES.roundOff * terms)) return { row: { form, lower, upper }, excess, text };
    throw new InputError(`${name} returned ${text()}, which the point does not violate: its left side is ${activity}`);
  }

  private known(column: number): number {
    if (column < this.layout.variableCount) return column;
    throw new ModelError(`${this.store.columnName(column)} was added after this solve began.`);
  }
}
