import { ModelError } from "../../errors.js";
import { positionIn } from "../../numeric/sorted.js";
import { refuseExtra } from "../../schema/calls.js";
import { type Expression, isOperand, type Operand, sum } from "../algebra/expression.js";
import { formatValue } from "../algebra/format.js";
import { refuseStrayAssignments } from "../interop/assignments.js";
import { refuseArithmetic } from "../interop/conversions.js";
import type { Indexed } from "../family.js";
import { byName, INSPECT, listLines, MEMBERS_SHOWN } from "../interop/inspect.js";
import type { Grid } from "./grid.js";

/** The members of a family, on the whole of a grid or at some increasing offsets of it. */
export function indexed<Keys extends readonly unknown[], Item>(
  grid: Grid,
  itemAt: (position: number) => Item,
  offsets?: readonly number[],
): Indexed<Keys, Item> {
  return new Members(grid, itemAt, offsets) as unknown as Indexed<Keys, Item>;
}

/** What `Indexed` describes. The members that it does not list serve `dot` and `quadForm`. */
export class Members<Item> {
  readonly #grid: Grid;
  readonly #itemAt: (position: number) => Item;
  readonly #offsets: readonly number[] | undefined;

  constructor(grid: Grid, itemAt: (position: number) => Item, offsets?: readonly number[]) {
    this.#grid = grid;
    this.#itemAt = itemAt;
    this.#offsets = offsets;
  }

  get size(): number {
    return this.#offsets?.length ?? this.#grid.size;
  }

  /** A field, so that it can be passed around without its family. */
  readonly at = (...keys: unknown[]): Item => {
    const offset = this.#grid.offsetOf(keys);
    const position = this.#positionOf(offset);
    if (position < 0) throw new ModelError(`${this.#grid.nameAt(offset)} was left out of this family.`);
    return this.#itemAt(position);
  };

  readonly has = (...keys: unknown[]): boolean => this.#positionOf(this.#grid.offsetOf(keys, false)) >= 0;

  select(...pattern: unknown[]): Members<Item> {
    const offsets = this.#grid.matching(pattern).filter((offset) => this.#positionOf(offset) >= 0);
    return new Members(this.#grid, (position) => this.#itemAt(this.#positionOf(offsets[position])), offsets);
  }

  map<Value>(convert: (item: Item) => Value): Members<Value> {
    refuseExtra("map", arguments, 1);
    if (typeof convert !== "function") throw new ModelError(`map needs a function, not ${formatValue(convert)}.`);
    const values = this.values().map((item) => convert(item));
    return new Members(this.#grid, (position) => values[position], this.#offsets);
  }

  mapWithKeys<Value>(convert: (item: Item, ...keys: unknown[]) => Value): Members<Value> {
    refuseExtra("mapWithKeys", arguments, 1);
    const values = this.#withKeys("mapWithKeys", convert);
    return new Members(this.#grid, (position) => values[position], this.#offsets);
  }

  sum(term: (item: Item, ...keys: unknown[]) => unknown = (item) => item): Expression {
    refuseExtra("sum", arguments, 1);
    const terms = this.#withKeys("sum", term);
    const stranger = terms.findIndex((value) => !isOperand(value));
    if (stranger < 0) return sum(terms as Operand[]);
    const found = formatValue(terms[stranger]);
    throw new ModelError(
      `The term of ${this.nameAt(stranger)} is ${found}; a finite number or an expression is needed.`,
    );
  }

  keys(): unknown[] {
    refuseExtra("keys", arguments, 0);
    return Array.from({ length: this.size }, (_, position) => {
      const keys = this.keysAt(position);
      return keys.length === 1 ? keys[0] : keys;
    });
  }

  values(): Item[] {
    refuseExtra("values", arguments, 0);
    return [...this];
  }

  entries(): [unknown, Item][] {
    refuseExtra("entries", arguments, 0);
    return this.keys().map((key, position) => [key, this.#itemAt(position)]);
  }

  records(...fields: unknown[]): Record<string, unknown>[] {
    if (!fields.every((field) => typeof field === "string") || new Set(fields).size < fields.length) {
      throw new ModelError(`records needs names that differ from each other, not ${formatValue(fields)}.`);
    }
    return this.values().map((item, position) => {
      const cells = [...this.#grid.spreadAt(this.#offsetAt(position)), item];
      if (cells.length === fields.length) return Object.fromEntries(fields.map((field, k) => [field, cells[k]]));
      const needed = `${cells.length} names, one for each key of ${this.nameAt(position)} and one for its value`;
      throw new ModelError(`records needs ${needed}, but was given ${fields.length}.`);
    });
  }

  *[Symbol.iterator](): Iterator<Item> {
    for (let position = 0, { size } = this; position < size; position++) yield this.#itemAt(position);
  }

  toJSON(): Record<string, Item> {
    return byName(this.size, (position) => this.nameAt(position), this.#itemAt);
  }

  toString(): string {
    return `the family ${this.#grid.name}`;
  }

  [INSPECT](_: number, options: object, inspect: (value: unknown, options: object) => string): string {
    const line = (position: number): string => {
      const [name, text] = [this.nameAt(position), inspect(this.#itemAt(position), options)];
      return text.includes(name) ? text : `${name}: ${text}`;
    };
    return [`${this.#grid.name}, a family of ${this.size}`, ...listLines(this.size, MEMBERS_SHOWN, line)].join("\n");
  }

  keysAt(position: number): unknown[] {
    return this.#grid.keysAt(this.#offsetAt(position));
  }

  nameAt(position: number): string {
    return this.#grid.nameAt(this.#offsetAt(position));
  }

  /** The members of a family with the same keys, in the order of this one. */
  counterpartsIn(other: Members<unknown>, caller: string): unknown[] {
    for (const [one, another] of [
      [this, other],
      [other, this],
    ]) {
      for (let position = 0; position < one.size; position++) {
        if (one.#grid.axisCount === another.#grid.axisCount && another.has(...one.keysAt(position))) continue;
        throw new ModelError(
          `${caller} pairs two families by their keys, but ${one.nameAt(position)} has no counterpart in ` +
            `${another.toString()}. To pair them in order, pass the values() of one.`,
        );
      }
    }
    return Array.from({ length: this.size }, (_, position) => other.at(...this.keysAt(position)));
  }

  /** What a table holds for each member. */
  entriesIn(table: unknown): unknown[] {
    return Array.from({ length: this.size }, (_, position) => this.#grid.lookUp(table, this.#offsetAt(position)));
  }

  #withKeys<Value>(method: string, convert: (item: Item, ...keys: unknown[]) => Value): Value[] {
    if (typeof convert !== "function") throw new ModelError(`${method} needs a function, not ${formatValue(convert)}.`);
    return this.values().map((item, position) => convert(item, ...this.keysAt(position)));
  }

  #positionOf(offset: number): number {
    return this.#offsets ? positionIn(this.#offsets, offset) : offset;
  }

  #offsetAt(position: number): number {
    return this.#offsets?.[position] ?? position;
  }
}

refuseArithmetic(Members, "Take one member with at(…), or add them up with sum(…)");
refuseStrayAssignments(Members, "a family", "loop over its members");
