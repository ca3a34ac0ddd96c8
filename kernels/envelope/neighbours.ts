import { Floats, floats, Ints, ints } from "../memory";
import { PointTree } from "./point-tree";

/** One thread's search for the points nearest to a point, which itself comes first. */
export class NeighbourSearch {
  /** Of those found so far, nearest first: their squared distances, and the points. */
  private distances: Floats;
  private found: Ints;
  private point: i32 = 0;

  constructor(
    private tree: PointTree,
    count: i32,
  ) {
    this.distances = floats(count);
    this.found = ints(count);
  }

  /** Writes the point's row of a table. */
  list(point: i32, table: Ints): void {
    const count = this.found.length;
    this.point = point;
    this.distances.fill(Infinity);
    this.search(1);
    for (let k = 0; k < count; k++) table[point * count + k] = this.found[k];
  }

  private search(node: i32): void {
    const tree = this.tree;
    if (node >= tree.firstLeaf) {
      for (let p = tree.begin[node]; p < tree.end[node]; p++) this.offer(tree.order[p]);
      return;
    }
    const left = tree.distanceToBox(this.point, 2 * node);
    const right = tree.distanceToBox(this.point, 2 * node + 1);
    const nearer = 2 * node + i32(right < left);
    if (min(left, right) < this.reach) this.search(nearer);
    if (max(left, right) < this.reach) this.search(nearer ^ 1);
  }

  @inline
  private get reach(): f64 {
    return this.distances[this.distances.length - 1];
  }

  private offer(other: i32): void {
    const distance = this.tree.distance(this.point, other);
    if (distance >= this.reach) return;
    let rank = this.found.length - 1;
    for (; rank > 0 && this.distances[rank - 1] > distance; rank--) {
      this.distances[rank] = this.distances[rank - 1];
      this.found[rank] = this.found[rank - 1];
    }
    this.distances[rank] = distance;
    this.found[rank] = other;
  }
}
