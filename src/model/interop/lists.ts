/** What each iterator gave when it was last read to its end. */
const spent = new WeakMap<object, readonly unknown[]>();

/**
 * The items of a caller's list. An iterator, such as `map.keys()` or a generator, gives its items only once, and would
 * pass for an empty list in its second use. So its items are kept for as long as it lives.
 */
export function itemsOf<Item>(list: Iterable<Item>): Iterable<Item> {
  if (typeof (list as Partial<Iterator<Item>>).next !== "function") return list;
  const items = [...list];
  if (items.length > 0) spent.set(list, items);
  return (spent.get(list) ?? items) as readonly Item[];
}
