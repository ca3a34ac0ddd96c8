import { addressOf, Floats, floats, Ints, ints } from "../memory";
import { LEAF_SIZE, measureLeaf, setSlot, slotOf } from "./leaf";

/** The vertices of the last few facets. The next point is near, so they are worth trying before a tree is searched. */
export class RecentVertices {
  private vertices: Ints;
  private leaves: Floats;
  private next: i32 = 0;
  private depths: Floats = floats(LEAF_SIZE);

  constructor(
    private points: Floats,
    private dimension: i32,
    private heights: Floats,
  ) {
    const count = LEAF_SIZE * max(1, 2 * dimension - 3);
    this.vertices = ints(count);
    this.leaves = floats(count * (dimension + 1));
  }

  forget(): void {
    this.vertices.fill(-1);
    this.next = 0;
    for (let first = 0; first < this.leaves.length; first += LEAF_SIZE * (this.dimension + 1)) {
      this.leaves.fill(Infinity, first, first + LEAF_SIZE);
    }
  }

  remember(vertex: i32): void {
    const wanted = i32x4.splat(vertex);
    let matches = i32x4.splat(0);
    for (let k = 0; k < this.vertices.length; k += 4) {
      matches = v128.or(matches, i32x4.eq(wanted, v128.load(changetype<usize>(this.vertices) + (usize(k) << 2))));
    }
    if (v128.any_true(matches)) return;
    const slot = this.next;
    this.vertices[slot] = vertex;
    setSlot(this.leafAt(slot & -LEAF_SIZE), slot & 15, this.points, this.dimension, vertex, this.heights[vertex]);
    this.next = slot + 1 < this.vertices.length ? slot + 1 : 0;
  }

  /** The one furthest below a plane, or −1 if none is more than `tolerance` below. */
  deepest(plane: usize, tolerance: f64): i32 {
    let found = -1;
    for (let first = 0; first < this.vertices.length; first += LEAF_SIZE) {
      const depth = measureLeaf(this.leafAt(first), this.dimension, plane, this.depths);
      if (!(depth > tolerance)) continue;
      tolerance = depth;
      found = this.vertices[first + slotOf(this.depths, depth)];
    }
    return found;
  }

  @inline
  private leafAt(firstSlot: i32): usize {
    return addressOf(this.leaves, firstSlot * (this.dimension + 1));
  }
}
