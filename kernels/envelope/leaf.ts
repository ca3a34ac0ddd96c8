import { Floats } from "../memory";

/*
 * A leaf holds 16 lifted points (X_j, g_j) for scanning with vectors: their heights, and then each of their coordinates.
 * A plane is the address of its intercept, which its slopes follow.
 */
export const LEAF_SIZE = 16;

/** Writes a point into a slot of a leaf of doubles. */
export function setSlot(leaf: usize, slot: i32, points: Floats, dimension: i32, point: i32, height: f64): void {
  let address = leaf + (usize(slot) << 3);
  store<f64>(address, height);
  for (let k = 0; k < dimension; k++) store<f64>((address += 8 * LEAF_SIZE), points[point * dimension + k]);
}

/** Writes how far each point of a leaf of doubles lies below a plane. Returns the greatest of those depths. */
export function measureLeaf(leaf: usize, dimension: i32, plane: usize, depths: Floats): f64 {
  const intercept = v128.load64_splat(plane);
  const slopesEnd = plane + (usize(dimension) << 3);
  let deepest = f64x2.splat(-Infinity);
  for (let half: usize = 0; half < 8 * LEAF_SIZE; half += 64) {
    let column = leaf + half;
    let a = f64x2.sub(intercept, v128.load(column));
    let b = f64x2.sub(intercept, v128.load(column, 16));
    let c = f64x2.sub(intercept, v128.load(column, 32));
    let d = f64x2.sub(intercept, v128.load(column, 48));
    let slope = plane;
    do {
      column += 8 * LEAF_SIZE;
      const factor = v128.load64_splat((slope += 8));
      a = f64x2.add(a, f64x2.mul(factor, v128.load(column)));
      b = f64x2.add(b, f64x2.mul(factor, v128.load(column, 16)));
      c = f64x2.add(c, f64x2.mul(factor, v128.load(column, 32)));
      d = f64x2.add(d, f64x2.mul(factor, v128.load(column, 48)));
    } while (slope < slopesEnd);
    const target = changetype<usize>(depths) + half;
    v128.store(target, a);
    v128.store(target, b, 16);
    v128.store(target, c, 32);
    v128.store(target, d, 48);
    deepest = f64x2.pmax(deepest, f64x2.pmax(f64x2.pmax(a, b), f64x2.pmax(c, d)));
  }
  return f64x2.extract_lane(f64x2.pmax(deepest, v128.shuffle<f64>(deepest, deepest, 1, 0)), 0);
}

/** The first slot with the given depth. */
export function slotOf(depths: Floats, depth: f64): i32 {
  const wanted = f64x2.splat(depth);
  let slots = 0;
  for (let slot = 0; slot < LEAF_SIZE; slot += 4) {
    const address = changetype<usize>(depths) + (usize(slot) << 3);
    const front = i64x2.bitmask(f64x2.eq(v128.load(address), wanted));
    slots |= (front | (i64x2.bitmask(f64x2.eq(v128.load(address, 16), wanted)) << 2)) << slot;
  }
  return ctz(slots) & (LEAF_SIZE - 1);
}

/** Whether a point of a leaf of singles may lie below a plane of singles, whose intercept is given as a vector. */
export function mayReach(leaf: usize, intercept: v128, slopes: usize, slopesEnd: usize): bool {
  let a = f32x4.sub(intercept, v128.load(leaf));
  let b = f32x4.sub(intercept, v128.load(leaf, 16));
  let c = f32x4.sub(intercept, v128.load(leaf, 32));
  let d = f32x4.sub(intercept, v128.load(leaf, 48));
  do {
    leaf += 4 * LEAF_SIZE;
    const factor = v128.load32_splat(slopes);
    a = f32x4.add(a, f32x4.mul(factor, v128.load(leaf)));
    b = f32x4.add(b, f32x4.mul(factor, v128.load(leaf, 16)));
    c = f32x4.add(c, f32x4.mul(factor, v128.load(leaf, 32)));
    d = f32x4.add(d, f32x4.mul(factor, v128.load(leaf, 48)));
  } while ((slopes += 4) < slopesEnd);
  return !i32x4.all_true(v128.and(v128.and(isNegative(a), isNegative(b)), v128.and(isNegative(c), isNegative(d))));
}

/** An overflow gives NaN, which is not negative and so prunes nothing. */
export function isNegative(singles: v128): v128 {
  return f32x4.lt(singles, f32x4.splat(0));
}
