/** The method by which Node's `console.log` asks an object how it would be shown. */
export const INSPECT = Symbol.for("nodejs.util.inspect.custom");

/** What `console.log` shows of a sum, and of a list. */
export const TERMS_SHOWN = 8;
export const MEMBERS_SHOWN = 6;

/** Names for the keys of an object. A name that is taken gets ~2, ~3 and so on, so that no value is lost. */
export function uniqueNames(count: number, nameAt: (index: number) => string): string[] {
  const taken = new Set<string>();
  const repeats = new Map<string, number>();
  for (let index = 0; index < count; index++) {
    const name = nameAt(index);
    let unique = name;
    for (let repeat = repeats.get(name) ?? 1; taken.has(unique); repeats.set(name, repeat)) {
      unique = `${name}~${++repeat}`;
    }
    taken.add(unique);
  }
  return [...taken];
}

/** Values under their unique names. */
export function byName<Value>(
  count: number,
  nameAt: (index: number) => string,
  valueAt: (index: number) => Value,
): Record<string, Value> {
  return Object.fromEntries(uniqueNames(count, nameAt).map((name, index) => [name, valueAt(index)]));
}

/** The first lines of a list, indented, and how many are left out. */
export function listLines(count: number, limit: number, line: (index: number) => string): string[] {
  const lines = Array.from({ length: Math.min(count, limit) }, (_, index) => `  ${line(index)}`);
  return count > limit ? [...lines, `  … and ${count - limit} more`] : lines;
}
