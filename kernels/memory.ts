// Kernels allocate from an arena that the host empties between uses. An array is passed as the address of its data.

export type Ints = StaticArray<i32>;
export type Floats = StaticArray<f64>;

export function ints(length: i32): Ints {
  return new StaticArray<i32>(length);
}

export function floats(length: i32): Floats {
  return new StaticArray<f64>(length);
}

/** An array of −1, which stands for "none" in lists and trees. */
export function nones(length: i32): Ints {
  return ints(length).fill(-1);
}

export function addressOf(array: Floats, index: i32): usize {
  return changetype<usize>(array) + ((<usize>index) << 3);
}

export function reset(): void {
  __reset();
}
