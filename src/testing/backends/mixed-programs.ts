import fc from "fast-check";
import type { Problem } from "../../model/problem.js";
import { dot } from "../../numeric/vectors.js";
import { known, type KnownProgram, latticePoints, toMatrix } from "./programs.js";

const INTEGERS = 3;
const COLUMNS = INTEGERS + 2;

/** The half-plane a u + b v ≤ c of the two continuous variables. */
type HalfPlane = readonly [a: number, b: number, c: number];

const between = (min: number, max: number): fc.Arbitrary<number> => fc.integer({ min, max });
const each = <Value>(value: fc.Arbitrary<Value>): fc.Arbitrary<Value[]> =>
  fc.array(value, { minLength: COLUMNS, maxLength: COLUMNS });

/**
 * Programs of three integer and two continuous variables in a small box, with equations among their rows. Some are
 * infeasible. A presolve substitutes variables out of such equations, and has been seen to lose the optimum in doing so.
 */
export function mixedIntegerPrograms(): fc.Arbitrary<KnownProgram> {
  const row = fc.record({
    entries: each(fc.oneof({ arbitrary: fc.constant(0), weight: 2 }, { arbitrary: between(-6, 6), weight: 3 })),
    // How far its sides are from a point of the box that need not be whole.
    room: fc.constantFrom([0, 0], [0, 0], [Infinity, 0], [Infinity, 2], [1, Infinity], [3, Infinity]),
  });
  const column = fc.record({ lower: between(-3, 1), width: between(1, 4), cost: between(-9, 9), at: between(0, 8) });
  const recipes = fc.record({
    sense: fc.constantFrom("minimize", "maximize"),
    columns: each(column),
    rows: fc.array(row, { minLength: 2, maxLength: 5 }),
  });
  return recipes.map(({ sense, columns, rows }) => {
    const centre = columns.map(({ lower, width, at }) => lower + (width * at) / 8);
    const levels = rows.map(({ entries }) => Math.round(dot(entries, centre)));
    const problem: Problem = {
      sense,
      offset: 0,
      cost: Float64Array.from(columns, ({ cost }) => cost),
      lower: Float64Array.from(columns, ({ lower }) => lower),
      upper: Float64Array.from(columns, ({ lower, width }) => lower + width),
      rowLower: Float64Array.from(rows, ({ room }, i) => levels[i] - room[0]),
      rowUpper: Float64Array.from(rows, ({ room }, i) => levels[i] + room[1]),
      matrix: toMatrix(rows.length, COLUMNS, (i, j) => rows[i].entries[j]),
      integer: Uint8Array.from(columns, (_, j) => Number(j < INTEGERS)),
    };
    const objectives = objectivesAtCorners(
      problem,
      rows.map(({ entries }) => entries),
    );
    if (objectives.length === 0) return known(problem, "infeasible");
    return known(problem, "optimal", sense === "minimize" ? Math.min(...objectives) : Math.max(...objectives));
  });
}

/** Each choice of the integers leaves a polygon, and the optimum is at a corner of one. */
function objectivesAtCorners({ cost, lower, upper, rowLower, rowUpper }: Problem, rows: readonly number[][]): number[] {
  const [u, v] = [INTEGERS, INTEGERS + 1];
  return latticePoints({ lower: lower.subarray(0, u), upper: upper.subarray(0, u) }).flatMap((integers) => {
    const fixed = (entries: ArrayLike<number>): number =>
      integers.reduce((sum, value, j) => sum + entries[j] * value, 0);
    const sides = (a: number, b: number, least: number, most: number): HalfPlane[] => [
      [a, b, most],
      [-a, -b, -least],
    ];
    const polygon = [
      ...sides(1, 0, lower[u], upper[u]),
      ...sides(0, 1, lower[v], upper[v]),
      ...rows.flatMap((row, i) => sides(row[u], row[v], rowLower[i] - fixed(row), rowUpper[i] - fixed(row))),
    ].filter(([, , c]) => c < Infinity);
    return corners(polygon).map(([p, q, divisor]) => fixed(cost) + (cost[u] * p + cost[v] * q) / divisor);
  });
}

/** Each corner (p / divisor, q / divisor) by Cramer's rule. The numbers stay whole, so the test of each is exact. */
function corners(polygon: readonly HalfPlane[]): [p: number, q: number, divisor: number][] {
  const found: [number, number, number][] = [];
  for (const [a, b, c] of polygon) {
    for (const [d, e, f] of polygon) {
      const [p, q, divisor] = [c * e - b * f, a * f - c * d, a * e - b * d];
      if (divisor > 0 && polygon.every((side) => side[0] * p + side[1] * q <= side[2] * divisor))
        found.push([p, q, divisor]);
    }
  }
  return found;
}
