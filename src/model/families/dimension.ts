import { ModelError } from "../../errors.js";
import { formatValue } from "../algebra/format.js";
import { itemsOf } from "../interop/lists.js";
import { labelsOf } from "./labels.js";

/** Numbers the keys of one axis. Tuples and dates are compared by value, and other objects by identity. */
export class Dimension {
  readonly size: number;
  /** The length that all its keys have, if they are tuples. */
  readonly width: number | undefined;
  private readonly keys: readonly unknown[] | undefined;
  private readonly byIdentity = new Map<unknown, number>();
  private readonly byValue = new Map<string, number>();
  /** A number for each thing that appears inside a tuple. */
  private readonly atoms = new Map<unknown, number>();
  /** For each place in the tuples, the positions that hold each value there. */
  private readonly byPart: (Map<string, number[]> | undefined)[] = [];
  private labels: string[] | undefined;

  constructor(owner: string, axis: number | Iterable<unknown>) {
    const keys = typeof axis === "number" ? undefined : [...itemsOf(axis)];
    this.keys = keys;
    this.size = keys?.length ?? (axis as number);
    const width = Array.isArray(keys?.[0]) ? keys[0].length : undefined;
    this.width = keys?.every((key) => Array.isArray(key) && key.length === width) ? width : undefined;
    keys?.forEach((key, position) => {
      if (isCompound(key)) this.byValue.set(this.encode(key, true), position);
      else this.byIdentity.set(key, position);
      if (this.byValue.size + this.byIdentity.size > position) return;
      throw new ModelError(`${owner} has the key ${formatValue(key)} twice on one axis.`);
    });
  }

  /** −1 for a key that is not on the axis. */
  positionOf(key: unknown): number {
    if (!this.keys) return typeof key === "number" && key >>> 0 === key && key < this.size ? key : -1;
    return (isCompound(key) ? this.byValue.get(this.encode(key)) : this.byIdentity.get(key)) ?? -1;
  }

  keyAt(position: number): unknown {
    return this.keys ? this.keys[position] : position;
  }

  labelAt(position: number): string {
    return this.keys ? (this.labels ??= labelsOf(this.keys))[position] : String(position);
  }

  /** The increasing positions of the tuples that agree with the pattern wherever it is not null. */
  matching(pattern: readonly unknown[]): readonly number[] {
    const wanted = pattern.flatMap((part, place) => (part === null ? [] : [{ place, code: this.encode(part) }]));
    if (wanted.length === 0) return Array.from({ length: this.size }, (_, position) => position);
    const [fewest] = wanted
      .map(({ place, code }) => this.indexOf(place).get(code) ?? [])
      .sort((a, b) => a.length - b.length);
    return fewest.filter((position) => wanted.every(({ place, code }) => this.codeAt(position, place) === code));
  }

  private indexOf(place: number): Map<string, number[]> {
    const known = this.byPart[place];
    if (known) return known;
    const index = new Map<string, number[]>();
    for (let position = 0; position < this.size; position++) {
      const code = this.codeAt(position, place);
      if (!index.get(code)?.push(position)) index.set(code, [position]);
    }
    return (this.byPart[place] = index);
  }

  private codeAt(position: number, place: number): string {
    return this.encode((this.keyAt(position) as unknown[])[place]);
  }

  /** The same text for equal keys, and only for them. */
  private encode(key: unknown, isNew = false): string {
    if (Array.isArray(key)) return `[${key.map((part) => this.encode(part, isNew)).join()}]`;
    if (key instanceof Date) return `@${key.getTime()}`;
    if (isNew && !this.atoms.has(key)) this.atoms.set(key, this.atoms.size);
    return String(this.atoms.get(key));
  }
}

function isCompound(key: unknown): boolean {
  return typeof key === "object" && (Array.isArray(key) || key instanceof Date);
}
