import { ModelError } from "../../errors.js";
import { countBelow } from "../../numeric/sorted.js";
import { Collector } from "../algebra/collector.js";
import { brief, type Expression, Relation } from "../algebra/expression.js";
import { isFiniteForm } from "../algebra/form.js";
import { formatValue } from "../algebra/format.js";
import type { Grid } from "../families/grid.js";
import { requireKnownOptions, VARIABLE_OPTIONS, type VariableOptions } from "../options.js";
import type { BlockLabel, Store } from "../store.js";
import { columnBounds, piecesFault, requireType } from "./bounds.js";
import { requireFlag } from "./columns.js";
import { productsOf, quadraticOf } from "./quadratics.js";
import type { Namer } from "./rows.js";

/* Each of these checks what it adds, and leaves the model as it was after a mistake. */

/** Returns the first new column. */
export function addColumns(store: Store, grid: Grid, options: VariableOptions<unknown[]>): number {
  requireKnownOptions(options, VARIABLE_OPTIONS, "a variable");
  const { type = "continuous", lower = -Infinity, upper = Infinity, semicontinuous = false } = options;
  requireType(type);
  requireFlag(semicontinuous, grid.name);
  const bounds = new Float64Array(2 * grid.size);
  let offset = 0;
  const name = (): string => grid.nameAt(offset);
  for (; offset < grid.size; offset++) {
    const from = typeof lower === "function" ? lower(...grid.keysAt(offset)) : lower;
    const to = typeof upper === "function" ? upper(...grid.keysAt(offset)) : upper;
    [bounds[2 * offset], bounds[2 * offset + 1]] = columnBounds(type, from, to, name);
  }
  const first = store.columnCount;
  const namer = (column: number): string => grid.nameAt(column - first);
  for (let k = 0; k < bounds.length; k += 2) store.addColumn(bounds[k], bounds[k + 1], type, namer);
  for (let j = first; semicontinuous && j < store.columnCount; j++) store.semicontinuous.add(j);
  return first;
}

/** Returns the new row's id. */
export function addRow(store: Store, relation: Relation, name?: string | Namer, block?: BlockLabel): number {
  const { expression, lower, upper, logic } = relation;
  const flat = new Collector(requireOwn(store, expression));
  let fault = piecesFault(store, flat.pieces, lower, upper);
  if (!isFiniteForm(flat)) fault = "overflows";
  if (!fault && expression.degree > 1) {
    const sides = { lower: lower - flat.constant, upper: upper - flat.constant };
    const quadratic = quadraticOf(store, productsOf(flat), {
      form: flat,
      ...sides,
      isConditional: logic !== undefined,
    });
    if (typeof quadratic === "object") store.rows.quadratics.set(store.rows.nextId, quadratic);
    else fault = quadratic;
  }
  if (!fault) {
    if (logic) store.rows.logic.set(store.rows.nextId, logic);
    return store.rows.add(flat, lower - flat.constant, upper - flat.constant, name, block);
  }
  const given = typeof name === "function" ? name(store.rows.nextId) : name;
  throw new ModelError(`The constraint ${given ?? `on ${brief(expression)}`} ${fault}.`);
}

/** Returns the new rows' ids, and their offsets in a grid. If the rule gives lists, that has one more axis, of positions. */
export function addRows(
  store: Store,
  grid: Grid,
  rule: unknown,
  block: unknown,
): { grid: Grid; ids: number[]; offsets: number[] } {
  if (typeof rule !== "function") {
    throw new ModelError(
      `${grid.name} needs a function from keys to a comparison, but was given ${formatValue(rule)}.`,
    );
  }
  const at = (given: unknown, keys: unknown[]): unknown =>
    typeof given === "function" ? (given as (...keys: unknown[]) => unknown)(...keys) : given;
  const [ids, offsets, positions]: number[][] = [[], [], []];
  /** The length of the longest list, once there is one. */
  let width: number | undefined;
  const namer = (id: number): string => {
    const k = countBelow(ids, id);
    return grid.nameAt(offsets[k], width === undefined ? undefined : positions[k]);
  };
  const add = (relation: unknown, keys: unknown[], offset: number, position: number): void => {
    if (relation === null) return;
    if (!(relation instanceof Relation)) {
      const needed = "a comparison such as x.le(1), a list of them, or null for no constraint";
      throw new ModelError(
        `The rule of ${grid.nameAt(offset)} returned ${formatValue(relation)}; it must return ${needed}.`,
      );
    }
    offsets.push(offset);
    positions.push(position);
    ids.push(addRow(store, relation, namer, at(block, keys) as BlockLabel | undefined));
  };
  try {
    for (let offset = 0; offset < grid.size; offset++) {
      const keys = grid.keysAt(offset);
      const given = at(rule, keys);
      if (Array.isArray(given)) {
        width = Math.max(width ?? 1, given.length);
        given.forEach((relation, position) => add(relation, keys, offset, position));
      } else add(given, keys, offset, 0);
    }
    if (width === undefined) return { grid, ids, offsets };
    const size = width;
    return { grid: grid.withAxis(size), ids, offsets: offsets.map((offset, k) => offset * size + positions[k]) };
  } catch (error) {
    for (const id of ids) store.rows.remove(id);
    throw error;
  }
}

export function requireOwn(store: Store, expression: Expression): Expression {
  if (!expression.store || expression.store === store) return expression;
  throw new ModelError(`${brief(expression)} belongs to another model.`);
}
