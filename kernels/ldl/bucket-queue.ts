import { Ints, ints, nones } from "../memory";

/** A priority queue of nodes with integer keys from 0 to the number of nodes. */
export class BucketQueue {
  private head: Ints;
  private next: Ints;
  private previous: Ints;
  private key: Ints;
  private lowest: i32 = 0;

  constructor(nodeCount: i32) {
    this.head = nones(nodeCount + 1);
    this.next = ints(nodeCount);
    this.previous = ints(nodeCount);
    this.key = ints(nodeCount);
  }

  insert(node: i32, key: i32): void {
    const first = this.head[key];
    this.key[node] = key;
    this.next[node] = first;
    this.previous[node] = -1;
    if (first >= 0) this.previous[first] = node;
    this.head[key] = node;
    if (key < this.lowest) this.lowest = key;
  }

  remove(node: i32): void {
    const before = this.previous[node];
    const after = this.next[node];
    if (after >= 0) this.previous[after] = before;
    if (before >= 0) this.next[before] = after;
    else this.head[this.key[node]] = after;
  }

  /** Removes and returns a node of least key. The queue must not be empty. */
  pop(): i32 {
    while (this.head[this.lowest] < 0) this.lowest++;
    const node = this.head[this.lowest];
    this.remove(node);
    return node;
  }
}
