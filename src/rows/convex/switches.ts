import type { Problem } from "../../model/problem.js";
import { transpose } from "../../numeric/sparse.js";

/** For each column that is 0 unless some binary is 1, that binary: by rows such as x ≤ 5 z, or by an indicator. */
export function switchesOf(problem: Problem): Map<number, number> {
  const { lower, upper, rowLower, rowUpper, integer, logic, quadratics = [] } = problem;
  const switches = new Map<number, number>();
  if (!integer) return switches;
  const { starts, rows: columns, values } = transpose(problem.matrix);
  const ranges = new Map<string, [least: number, most: number]>();
  /** With the binary at 0, the row's entry at p lies between these sides. */
  const narrow = (p: number, binary: number, ...sides: number[]): void => {
    const column = columns[p];
    const ends = sides.map((side) => side / values[p]);
    const [least, most] = ranges.get(`${column} ${binary}`) ?? [lower[column], upper[column]];
    const range: [number, number] = [Math.max(least, Math.min(...ends)), Math.min(most, Math.max(...ends))];
    ranges.set(`${column} ${binary}`, range);
    if (range[0] === 0 && range[1] === 0) switches.set(column, binary);
  };
  const curved = new Set(quadratics.map(({ row }) => row));
  const hasEntries = (row: number, count: number): boolean =>
    starts[row + 1] - starts[row] === count && !curved.has(row);
  for (const [row, side] of rowLower.entries()) {
    for (const k of hasEntries(row, 2) ? [0, 1] : []) {
      const binary = columns[starts[row] + k];
      if (integer[binary] && lower[binary] === 0 && upper[binary] === 1)
        narrow(starts[row] + 1 - k, binary, side, rowUpper[row]);
    }
  }
  for (const { row, column, value, lower: least, upper: most } of logic?.indicators ?? []) {
    if (value === 0 && hasEntries(row, 1)) narrow(starts[row], column, least, most);
  }
  return switches;
}
