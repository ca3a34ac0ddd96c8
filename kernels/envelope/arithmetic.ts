/** Like `min`, without the care for NaN and −0 that makes that slow. */
export function lesser(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
}

export function greater(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}

/** target += factor · source, for arrays of whole vectors of doubles. */
export function addMultiple(target: usize, factor: f64, source: usize, bytes: usize): void {
  const factors = f64x2.splat(factor);
  let offset: usize = 0;
  do {
    v128.store(target + offset, f64x2.add(v128.load(target + offset), f64x2.mul(factors, v128.load(source + offset))));
  } while ((offset += 16) < bytes);
}
