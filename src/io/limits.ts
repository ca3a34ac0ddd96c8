import { InputError } from "../errors.js";

/** Far above what can be fitted, and below what would exhaust memory. */
export const LIMITS = { bytes: 256 * 2 ** 20, rows: 5_000_000, columns: 10_000, cells: 50_000_000 };

export function checkSize(bytes: number, what = "the file"): void {
  if (bytes > LIMITS.bytes) throw new InputError(`${what} is over ${LIMITS.bytes / 2 ** 20} MB, the most that is read`);
}
