import type { Model } from "../../model/model.js";

/** Tells models apart by their variables and constraints: the counts of those, and the FNV-1a hash of the names. */
export function digestOf({ store }: Model): string {
  let hash = 0x811c9dc5;
  const add = (name: string): void => {
    for (const character of `${name}\n`) hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
  };
  for (let column = 0; column < store.columnCount; column++) add(store.columnName(column));
  for (const id of store.rows.ids()) add(store.rows.name(id));
  return `${store.columnCount}-${store.rowCount}-${(hash >>> 0).toString(16)}`;
}
