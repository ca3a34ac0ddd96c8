/**
 * The positions of sizes ≥ 0, from the least to the greatest. Those that agree to about nine digits stay in their
 * order. Each position takes the place of its size's last digits, so that the engine sorts plain numbers.
 */
export function roughOrder(sizes: Float64Array): Int32Array {
  const packed = sizes.slice();
  const words = new Int32Array(packed.buffer);
  const mask = 2 ** Math.ceil(Math.log2(sizes.length + 1)) - 1;
  // The low word of 1.0 is zero, whichever the machine stores first.
  const low = new Int32Array(Float64Array.of(1).buffer).indexOf(0);
  for (let k = 0; k < packed.length; k++) {
    if (!(packed[k] < Infinity)) packed[k] = Number.MAX_VALUE;
    words[2 * k + low] = (words[2 * k + low] & ~mask) | k;
  }
  packed.sort();
  const order = new Int32Array(sizes.length);
  for (let k = 0; k < order.length; k++) order[k] = words[2 * k + low] & mask;
  return order;
}

/**
 * Reorders a list so that its entries before `rank` have keys at or below those of the others, by quickselect. The key
 * of entry e is `values[e * stride + offset]`.
 */
export function splitAt(list: Int32Array, rank: number, values: Float64Array, stride: number, offset: number): void {
  for (let low = 0, high = list.length - 1; low < high;) {
    const threshold = values[list[rank] * stride + offset];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[list[left] * stride + offset] < threshold) left++;
      while (values[list[right] * stride + offset] > threshold) right--;
      if (left > right) break;
      const entry = list[left];
      list[left++] = list[right];
      list[right--] = entry;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
}
