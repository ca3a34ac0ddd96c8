import { Floats, floats } from "../memory";
import { isNegative, LEAF_SIZE, mayReach, measureLeaf, slotOf } from "./leaf";
import { AXES, AXIS_BYTES, EXTENTS, FAN_OUT, LiftedTree, RADII, SLOPES } from "./lifted-tree";

/** One thread's searches of trees. A plane is the address of its intercept, which its slopes follow. */
export class Probe {
  /** How far below the plane the last point found lies. */
  depth: f64 = 0;
  private found: i32 = -1;
  private plane: usize = 0;
  /** The plane in single precision, lowered by `depth` and raised by its round-off at the origin. */
  private intercept: f32 = 0;
  private slopes: StaticArray<f32>;
  /** Its round-off for each unit of a point's largest coordinate. */
  private roundOff: f32 = 0;
  private depths: Floats = floats(LEAF_SIZE);
  /** Empty unless the search is an approach. */
  private clearance: Floats | null = null;

  constructor(dimension: i32) {
    this.slopes = new StaticArray<f32>(dimension);
  }

  /** The point furthest below a plane, or −1 if none is more than `tolerance` below. */
  deepest(tree: LiftedTree, plane: usize, tolerance: f64): i32 {
    let steepness: f64 = 0;
    for (let k = 0; k < tree.dimension; k++) {
      const slope = load<f64>(plane + (usize(k) << 3), 8);
      this.slopes[k] = f32(slope);
      steepness += abs(slope);
    }
    this.plane = plane;
    this.roundOff = f32(tree.slack * steepness);
    this.found = -1;
    this.setDepth(tree, tolerance);
    if (tree.count > 0) this.search(tree, tree.top, 0);
    return this.found;
  }

  /** Lowers each point's `clearance` to its height above a plane, wherever that is less than `reach`. */
  approach(tree: LiftedTree, plane: usize, reach: f64, clearance: Floats): void {
    this.clearance = clearance;
    this.deepest(tree, plane, -reach);
    this.clearance = null;
  }

  @inline
  private setDepth(tree: LiftedTree, depth: f64): void {
    const intercept = load<f64>(this.plane) - depth;
    this.depth = depth;
    this.intercept = f32(intercept + tree.slack * abs(intercept));
  }

  /** Visits the children whose floor the plane may rise above, somewhere in their box. */
  private search(tree: LiftedTree, level: i32, index: i32): void {
    const node = tree.nodeAt(level, index);
    const slopes = changetype<usize>(this.slopes);
    const slopesEnd = slopes + (usize(tree.dimension) << 2);
    const intercept = f32x4.splat(this.intercept);
    const roundOff = f32x4.splat(this.roundOff);
    let front = f32x4.add(f32x4.sub(intercept, v128.load(node)), f32x4.mul(roundOff, v128.load(node, EXTENTS)));
    let back = f32x4.add(f32x4.sub(intercept, v128.load(node, 16)), f32x4.mul(roundOff, v128.load(node, EXTENTS + 16)));
    for (let slope = slopes, axis = node + AXES; slope < slopesEnd; slope += 4, axis += AXIS_BYTES) {
      const factor = v128.load32_splat(slope);
      front = f32x4.add(front, riseAlong(axis, factor));
      back = f32x4.add(back, riseAlong(axis + 16, factor));
    }
    const isUnder = i32x4.bitmask(isNegative(front)) | (i32x4.bitmask(isNegative(back)) << 4);
    for (let open = ~isUnder & tree.childrenOf(level, index); open != 0; open &= open - 1) {
      const child = FAN_OUT * index + ctz(open);
      if (level > 0) {
        this.search(tree, level - 1, child);
        continue;
      }
      const raised = this.intercept + this.roundOff * load<f32>(node + (usize(ctz(open)) << 2), EXTENTS);
      if (mayReach(tree.singlesAt(child), f32x4.splat(raised), slopes, slopesEnd)) this.scan(tree, child);
    }
  }

  private scan(tree: LiftedTree, leaf: i32): void {
    const depths = this.depths;
    const depth = measureLeaf(tree.doublesAt(leaf), tree.dimension, this.plane, depths);
    if (!(depth > this.depth)) return;
    const clearance = this.clearance;
    if (!clearance) {
      this.found = tree.members[leaf * LEAF_SIZE + slotOf(depths, depth)];
      return this.setDepth(tree, depth);
    }
    for (let slot = 0; slot < LEAF_SIZE; slot++) {
      const point = tree.members[leaf * LEAF_SIZE + slot];
      if (-depths[slot] < clearance[point]) clearance[point] = -depths[slot];
    }
  }
}

/** For four children: the plane's part at the middle of their box, and the most that it gains on their floor from there. */
function riseAlong(axis: usize, slope: v128): v128 {
  const tilt = f32x4.abs(f32x4.sub(slope, v128.load(axis, SLOPES)));
  return f32x4.add(f32x4.mul(slope, v128.load(axis)), f32x4.mul(tilt, v128.load(axis, RADII)));
}
