import type { Expression, Operand, Variable } from "./algebra/expression.js";

/** A plain key of a family. */
export type Key = string | number;

/** An axis of plain keys, or a count n for the keys 0, …, n − 1. */
export type Axis = number | readonly Key[];

/** Any axis: a count, or a list or Set of strings, numbers, objects, dates or tuples of these. */
export type IndexSet = number | (Iterable<unknown> & object);

/** One key for each axis. */
export type KeysOf<Axes extends readonly IndexSet[]> = {
  -readonly [Position in keyof Axes]: Axes[Position] extends Iterable<infer Member> ? Member : number;
};

/** The keys with their tuples spread out. Any part of one tuple may go with any part of another. */
export type SpreadKeys<Keys extends readonly unknown[]> = Keys extends readonly [infer First, ...infer Rest]
  ? [First] extends [readonly unknown[]]
    ? [First] extends [infer Tuple extends readonly unknown[]]
      ? [...{ [Place in keyof Tuple]: First[Place & keyof First] }, ...SpreadKeys<Rest>]
      : never
    : [First, ...SpreadKeys<Rest>]
  : [];

/** What stands for a member in `keys()` and `entries()`: its key if there is one axis, and otherwise the list of them. */
export type MemberKey<Keys extends readonly unknown[]> = Keys extends readonly [infer Only] ? Only : Keys;

/**
 * Numbers or expressions for `dot` and `quadForm`: a list or a family, or else objects, Maps and lists nested to one
 * level for each key of a family, such as `cost[plant][market]`.
 */
export type NestedByKey = object;

/** What `records` makes of a member: its keys under the first names, and itself under the last. */
export type Fields<Names extends readonly string[], Keys extends readonly unknown[], Item> = Names extends readonly [
  ...infer First extends readonly string[],
  infer Last extends string,
]
  ? {
      [Name in Names[number]]: Name extends Last
        ? Item
        : {
            [Place in keyof First]: Name extends First[Place] ? Keys[Place extends keyof Keys ? Place : number] : never;
          }[number];
    }
  : Record<string, Keys[number] | Item>;

/** Variables, constraints or their values, by keys. Iterating gives them all, with the last key changing fastest. */
export interface Indexed<Keys extends readonly unknown[], Item> extends Iterable<Item> {
  /** How many members it has. */
  readonly size: number;
  /**
   * The member with these keys. A tuple may be given whole or spread out. Throws if there is no such member.
   *
   * @example
   * ship.at("Seattle", "Chicago");
   */
  at(...keys: SpreadKeys<Keys> | [key: MemberKey<Keys>]): Item;
  /** The member with these keys, one for each axis. Throws if there is no such member. */
  at(...keys: Keys): Item;
  /** Whether there is a member with these keys. */
  has(...keys: SpreadKeys<Keys> | [key: MemberKey<Keys>] | Keys): boolean;
  /**
   * The members whose keys agree with the pattern, in which null stands for any key. There may be none. It uses an
   * index, and does not scan the family.
   *
   * @example
   * const outflow = sum(flow.select(node, null));
   */
  select(
    ...pattern: SpreadKeys<Keys> extends infer Spread extends unknown[]
      ? { [Place in keyof Spread]: Spread[Place] | null }
      : never
  ): Indexed<Keys, Item>;
  /** The same keys with other members: `ship.map(result.value)`, `demand.map(result.dual)`. */
  map<Value>(convert: (item: Item) => Value): Indexed<Keys, Value>;
  /** Like `map`, with one key for each axis after the member. */
  mapWithKeys<Value>(convert: (item: Item, ...keys: Keys) => Value): Indexed<Keys, Value>;
  /** Σ term(member, ...keys), or Σ member: `ship.sum((amount, plant, market) => amount.times(cost[plant][market]))`. */
  sum(term?: (item: Item, ...keys: Keys) => Operand): Expression;
  /** The keys of the members, in order. With several axes, each is a tuple. */
  keys(): MemberKey<Keys>[];
  /** The members as an array, with the last key changing fastest. */
  values(): Item[];
  /** Each key with its member, in order. */
  entries(): [key: MemberKey<Keys>, item: Item][];
  /**
   * One plain object for each member, ready for `console.table`, a chart or a CSV file. Give a name for each key, with
   * tuples spread out, and then one for the member.
   *
   * @example
   * flow.map(result.value).records("from", "to", "amount"); // [{ from: "well", to: "north", amount: 4 }, …]
   */
  records<const Names extends readonly string[] & { readonly length: [...SpreadKeys<Keys>, Item]["length"] }>(
    ...names: Names
  ): Fields<Names, SpreadKeys<Keys>, Item>[];
}

/** The least that a family of variables offers. What `model.variables` returns is one. */
export interface Family<Keys extends readonly unknown[]> extends Iterable<Variable> {
  /** The variable with these keys, one for each axis. */
  at(...keys: Keys): Variable;
}
