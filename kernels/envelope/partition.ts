import { Floats, Ints } from "../memory";
import { greater, lesser } from "./arithmetic";

/** Reorders some of a list's points so that those before `rank` lie at or below the others, along their widest axis. */
export function splitWidest(points: Floats, dimension: i32, list: Ints, begin: i32, rank: i32, end: i32): void {
  let widest = 0;
  let width: f64 = 0;
  for (let k = 0; k < dimension; k++) {
    let low = Infinity;
    let high = -Infinity;
    for (let p = begin; p < end; p++) {
      low = lesser(low, points[list[p] * dimension + k]);
      high = greater(high, points[list[p] * dimension + k]);
    }
    const range = high - low;
    if (range <= width) continue;
    width = range;
    widest = k;
  }
  // Quickselect.
  for (let low = begin, high = end - 1; low < high;) {
    const threshold = points[list[rank] * dimension + widest];
    let left = low;
    let right = high;
    while (left <= right) {
      while (points[list[left] * dimension + widest] < threshold) left++;
      while (points[list[right] * dimension + widest] > threshold) right--;
      if (left > right) break;
      const point = list[left];
      list[left++] = list[right];
      list[right--] = point;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
}
