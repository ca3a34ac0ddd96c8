import { addressOf, Floats } from "../memory";

/** Copies as many entries as `length`. */
export function copy(target: Floats, source: Floats, length: i32): void {
  memory.copy(addressOf(target, 0), addressOf(source, 0), usize(length) << 3);
}

export function addMultiple(target: Floats, factor: f64, source: Floats): void {
  for (let k = 0, count = target.length; k < count; k++) target[k] += factor * source[k];
}

export function dot(a: Floats, b: Floats): f64 {
  let total: f64 = 0;
  for (let k = 0, count = a.length; k < count; k++) total += a[k] * b[k];
  return total;
}

/** The largest absolute value, and NaN if any entry is NaN. */
export function maxNorm(vector: Floats): f64 {
  let largest: f64 = 0;
  for (let k = 0, count = vector.length; k < count; k++) largest = max(largest, abs(vector[k]));
  return largest;
}
