import { ModelError } from "../../errors.js";
import { isIndex, isList, isObject, withoutIteration } from "../../schema/calls.js";
import { formatValue } from "../algebra/format.js";
import { Dimension } from "./dimension.js";

/** Far more than any backend can solve, and about what JavaScript's heap can name. */
const MOST_MEMBERS = 1e8;

/** Numbers the combinations of a family's keys, last key fastest. */
export class Grid {
  readonly size: number;
  private readonly dimensions: Dimension[];

  constructor(
    readonly name: string,
    private readonly axes: readonly (number | Iterable<unknown>)[],
  ) {
    const isAxis = (axis: unknown): boolean => isIndex(axis) || isList(axis);
    if (!Array.isArray(axes) || !axes.every(isAxis)) {
      throw new ModelError(
        `${name} needs a list of axes, each a list of keys or a whole count: [keys] or [3, keys].${this.bracketsHint()}`,
      );
    }
    this.dimensions = this.axes.map((axis) => new Dimension(name, axis));
    this.size = this.dimensions.reduce((product, { size }) => (size && product ? product * size : 0), 1);
    if (this.size > MOST_MEMBERS) {
      const count = `${this.size.toPrecision(2)} members, and at most ${MOST_MEMBERS.toExponential()} fit`;
      throw new ModelError(`The axes of ${name} make ${count}.${this.bracketsHint()}`);
    }
  }

  get axisCount(): number {
    return this.dimensions.length;
  }

  /** Takes one key for each axis, the same with its tuples spread out, or all of them in one list. */
  offsetOf(given: readonly unknown[], mustExist = true): number {
    const { dimensions } = this;
    const keys = given.length === dimensions.length ? given : this.regroup(given);
    let offset = 0;
    for (let axis = 0; axis < dimensions.length; axis++) {
      const position = dimensions[axis].positionOf(keys[axis]);
      if (position < 0) return mustExist ? this.refuseKey(keys[axis], axis) : -1;
      offset = offset * dimensions[axis].size + position;
    }
    return offset;
  }

  /** The increasing offsets that agree with the pattern wherever it is not null. */
  matching(given: readonly unknown[]): number[] {
    if (this.size === 0) return [];
    const pattern = given.length === this.dimensions.length ? given : this.regroup(given);
    return this.dimensions.reduce(
      (offsets, dimension, axis) => {
        const key = pattern[axis];
        const isPattern = key === null || (Array.isArray(key) && key.length === dimension.width);
        const positions = isPattern ? dimension.matching((key ?? []) as unknown[]) : [dimension.positionOf(key)];
        if (positions[0] < 0) this.refuseKey(key, axis);
        return offsets.flatMap((offset) => positions.map((position) => offset * dimension.size + position));
      },
      [0],
    );
  }

  keysAt(offset: number): unknown[] {
    return this.readAt(offset, (dimension, position) => dimension.keyAt(position));
  }

  /** The keys with their tuples spread out. */
  spreadAt(offset: number): unknown[] {
    return this.keysAt(offset).flatMap((key, axis) => (this.dimensions[axis].width === undefined ? [key] : key));
  }

  /**
   * A member's entry in a table with one level for each axis, or for each part of a tuple. A Map or an object is read by
   * key. A list is read by position, so it must be as long as its axis.
   */
  lookUp(table: unknown, offset: number): unknown {
    const positions = this.readAt(offset, (_, position) => position);
    const under = (level: unknown, key: unknown): unknown => {
      if (level instanceof Map) return level.get(key);
      return isObject(level) && !isObject(key) ? level[key as PropertyKey] : undefined;
    };
    return this.dimensions.reduce((level, dimension, axis) => {
      const key = dimension.keyAt(positions[axis]);
      const isKnown = level instanceof Map && level.has(key);
      if (dimension.width !== undefined && !isKnown) return (key as unknown[]).reduce(under, level);
      if (!isList(level) || level instanceof Map) return under(level, key);
      const { length, [positions[axis]]: entry } = level as unknown as ArrayLike<unknown>;
      if (length === dimension.size) return entry;
      throw new ModelError(
        `Axis ${axis + 1} of ${this.name} needs an array of ${dimension.size}, not ${formatValue(level)}.`,
      );
    }, table);
  }

  /** The same grid with a last axis of positions. */
  withAxis(count: number): Grid {
    // The caller's lists may have changed since.
    const axes = this.dimensions.map((dimension) =>
      Array.from({ length: dimension.size }, (_, k) => dimension.keyAt(k)),
    );
    return new Grid(this.name, [...axes, count]);
  }

  /** `last` is a position on an axis that is yet to be added. */
  nameAt(offset: number, last?: number): string {
    const labels = this.readAt(offset, (dimension, position) => dimension.labelAt(position));
    if (last !== undefined) labels.push(String(last));
    return labels.length === 0 ? this.name : `${this.name}[${labels.join(",")}]`;
  }

  private readAt<Value>(offset: number, read: (dimension: Dimension, position: number) => Value): Value[] {
    const values = new Array<Value>(this.dimensions.length);
    for (let axis = values.length - 1, rest = offset; axis >= 0; axis--) {
      const dimension = this.dimensions[axis];
      const position = rest % dimension.size;
      values[axis] = read(dimension, position);
      rest = (rest - position) / dimension.size;
    }
    return values;
  }

  private regroup(given: readonly unknown[]): readonly unknown[] {
    const { dimensions } = this;
    const spread = dimensions.reduce((count, { width = 1 }) => count + width, 0);
    if (given.length === spread) {
      let next = 0;
      return dimensions.map(({ width }) => (width === undefined ? given[next++] : given.slice(next, (next += width))));
    }
    const meant = withoutIteration(given);
    const keys = meant.length === 1 && dimensions.length > 1 && Array.isArray(meant[0]) ? meant[0] : meant;
    if (keys.length === dimensions.length) return keys;
    // An empty set of tuples has no width to check against.
    if (this.size === 0) return dimensions.map(() => given);
    const hint = keys.length < dimensions.length ? this.bracketsHint() : "";
    throw new ModelError(`${this.name} takes ${spread} key(s), but was given ${keys.length}.${hint}`);
  }

  private refuseKey(key: unknown, axis: number): never {
    const isCopy = [key].flat().some((part) => isObject(part) && !(part instanceof Date));
    const hint = isCopy ? " An object is found by its identity, and not by its fields." : "";
    throw new ModelError(`${this.name} has no key ${formatValue(key)} on axis ${axis + 1}.${hint}`);
  }

  /** A list of years or of pairs also reads as a list of axes. */
  private bracketsHint(): string {
    if (!Array.isArray(this.axes) || this.axes.length === 0) return "";
    const keys = formatValue(this.axes);
    return ` If ${keys} are the keys of one axis, they need brackets of their own: [${keys}].`;
  }
}
