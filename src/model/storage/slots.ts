const PAGE_BITS = 10;
const PAGE_SIZE = 1 << PAGE_BITS;

/**
 * A value for some of the indices 0, 1, 2, …, kept in pages. Unlike an array it takes no room for a long run without
 * values, and is never copied as it grows, which in a model of a million rows would leave tens of megabytes behind.
 */
export class Slots<Value> {
  private readonly pages: ((Value | undefined)[] | undefined)[] = [];

  get(index: number): Value | undefined {
    return this.pages[index >> PAGE_BITS]?.[index % PAGE_SIZE];
  }

  set<Given extends Value | undefined>(index: number, value: Given): Given {
    const number = index >> PAGE_BITS;
    // The first page grows from nothing, so that a small model stays small.
    if (value !== undefined) this.pages[number] ??= number === 0 ? [] : new Array<Value>(PAGE_SIZE);
    const page = this.pages[number];
    if (page) page[index % PAGE_SIZE] = value;
    return value;
  }
}
