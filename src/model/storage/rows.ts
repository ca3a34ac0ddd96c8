import { List } from "../../numeric/list.js";
import { countBelow } from "../../numeric/sorted.js";
import type { SparseMatrix } from "../../numeric/sparse.js";
import { indicesWhere } from "../../numeric/vectors.js";
import type { Form, Pieces } from "../algebra/form.js";
import type { Quadratic } from "../algebra/quadratic.js";
import type { RowLogic } from "../logic/logic.js";
import { NameIndex } from "./name-index.js";
import { Slots } from "./slots.js";

export type Namer = (index: number) => string;

/** Constraints that share a label form one block of a Dantzig–Wolfe decomposition. */
export type BlockLabel = string | number;

/**
 * A model's constraints, by id: the order of creation. Entries are only ever appended, and an edit is noted beside
 * them, so that its cost does not grow with the model.
 */
export class RowStore {
  readonly lower = new List(Float64Array);
  readonly upper = new List(Float64Array);
  readonly blocks = new Slots<BlockLabel>();
  readonly pieces = new Map<number, Pieces>();
  readonly quadratics = new Map<number, Quadratic>();
  readonly logic = new Map<number, RowLogic>();
  private readonly byName = new NameIndex(
    "constraint",
    (id) => this.name(id),
    (id) => this.has(id),
  );
  private readonly names = new Slots<string | Namer>();
  private readonly starts = new List(Int32Array);
  private readonly columns = new List(Int32Array);
  private readonly values = new List(Float64Array);
  /** All the coefficients of each row that was looked into or edited, by column. */
  private readonly opened = new Map<number, Map<number, number>>();
  private readonly removed = new Set<number>();
  private removedInOrder: Int32Array | undefined;
  private isRewritten = false;

  constructor() {
    this.starts.push(0);
  }

  /** Removed rows count too. */
  get nextId(): number {
    return this.lower.length;
  }

  get count(): number {
    return this.nextId - this.removed.size;
  }

  add(form: Omit<Form, "constant">, lower: number, upper: number, name?: string | Namer, block?: BlockLabel): number {
    const { columns, coefficients, pieces } = form;
    const id = this.nextId;
    for (let k = 0; k < columns.length; k++) {
      if (coefficients[k] === 0) continue;
      this.columns.push(columns[k]);
      this.values.push(coefficients[k]);
    }
    if (pieces) this.pieces.set(id, pieces);
    this.starts.push(this.columns.length);
    this.lower.push(lower);
    this.upper.push(upper);
    this.names.set(id, name);
    this.blocks.set(id, block);
    return id;
  }

  /** Fills an empty list, with the same ids. */
  copyFrom(source: RowStore): void {
    for (let id = 0; id < source.nextId; id++) {
      this.add(
        source.form(id),
        source.lower.data[id],
        source.upper.data[id],
        source.names.get(id),
        source.blocks.get(id),
      );
    }
    source.quadratics.forEach((quadratic, id) => this.quadratics.set(id, quadratic));
    source.logic.forEach((logic, id) => this.logic.set(id, logic));
    source.removed.forEach((id) => this.remove(id));
  }

  remove(id: number): void {
    this.removed.add(id);
    this.removedInOrder = undefined;
  }

  has(id: number): boolean {
    return !this.removed.has(id);
  }

  ids(): Int32Array {
    return indicesWhere(this.nextId, (id) => this.has(id));
  }

  /** Among the rows that remain, or −1. */
  position(id: number): number {
    if (this.removed.size === 0) return id;
    this.removedInOrder ??= Int32Array.from(this.removed).sort();
    return this.has(id) ? id - countBelow(this.removedInOrder, id) : -1;
  }

  name(id: number): string {
    const name = this.names.get(id) ?? `c${id}`;
    return typeof name === "function" ? name(id) : name;
  }

  named(name: string): number {
    return this.byName.find(name, this.nextId);
  }

  /** All of the row but its quadratic part. */
  form(id: number): Form {
    const [start, end] = [this.starts.data[id], this.starts.data[id + 1]];
    const opened = this.opened.get(id);
    return {
      constant: 0,
      columns: opened ? [...opened.keys()] : this.columns.data.subarray(start, end),
      coefficients: opened ? [...opened.values()] : this.values.data.subarray(start, end),
      pieces: this.pieces.get(id),
    };
  }

  coefficient(id: number, column: number): number {
    return this.open(id).get(column) ?? 0;
  }

  setCoefficient(id: number, column: number, value: number): void {
    this.open(id).set(column, value);
    this.isRewritten = true;
  }

  /** The rows as the columns of a matrix, without a copy, if they all still stand as they were added. */
  asAdded(columnCount: number): SparseMatrix | undefined {
    if (this.isRewritten || this.removed.size > 0 || this.pieces.size > 0) return undefined;
    const { starts, columns, values } = this;
    return {
      rowCount: columnCount,
      columnCount: this.count,
      starts: starts.data,
      rows: columns.data,
      values: values.data,
    };
  }

  private open(id: number): Map<number, number> {
    let entries = this.opened.get(id);
    if (!entries) {
      const { columns, coefficients } = this.form(id);
      entries = new Map(Array.from(columns, (column, k) => [column, coefficients[k]]));
      this.opened.set(id, entries);
    }
    return entries;
  }
}
