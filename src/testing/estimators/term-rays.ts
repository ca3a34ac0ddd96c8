// The functions of a term's shape: a constant plus steps or hinges, with weights ≥ 0.
import fc from "fast-check";
import { requireAtMost } from "../claims.js";
import { eighths } from "./data-sets.js";
import { addUp, ARITHMETIC_ERROR, type ReferenceProblem, type TermSpec } from "./regression.js";

/** The sides of a knot, right as 1 and left as −1, on which a step or hinge of the term's shape can be nonzero. */
function sidesOf({ direction, curvature }: TermSpec): number[] {
  return [1, -1].filter((side) => direction * curvature * side >= 0);
}

/** Σ t·h ≤ 0 must hold for every step or hinge h at a value of the column. Each is scaled to a height of 1. */
export function requireNoTermGains(
  { x, weights }: ReferenceProblem,
  term: TermSpec,
  t: readonly number[],
  slack: number,
): void {
  const { column, direction, curvature } = term;
  for (const side of sidesOf(term)) {
    const rows = [...t.keys()].filter((i) => weights[i] > 0).sort((i, j) => side * (x[j][column] - x[i][column]));
    const z = rows.map((i) => x[i][column]);
    for (let k = 1, tail = 0, hinge = 0; k < rows.length; k++) {
      tail += t[rows[k - 1]];
      hinge += tail * (z[k - 1] - z[k]);
      if (z[k] === z[k - 1]) continue;
      const gain = curvature === 0 ? side * direction * tail : (curvature * hinge) / (z[0] - z[k]);
      const ray = `${curvature === 0 ? "step" : "hinge"} at ${z[k]} in column ${column}`;
      requireAtMost(`the product of the multipliers with the ${ray}`, gain, slack);
    }
  }
}

/** Checks a fit's values along a term's column, at two points and halfway between them. */
export function checkTermShape(
  { column, direction, curvature }: TermSpec,
  along: (z: number) => number,
  ends: readonly [number, number],
  valueAllowance: number,
): void {
  const [from, to] = [Math.min(...ends), Math.max(...ends)];
  const [first, middle, last] = [from, (from + to) / 2, to].map(along);
  const allowance = valueAllowance + ARITHMETIC_ERROR * (Math.abs(first) + Math.abs(last));
  const where = `in column ${column} from ${from} to ${to}`;
  const retreat = Math.max(direction * (first - middle), direction * (middle - last));
  requireAtMost(`the move against the term's direction ${where}`, retreat, allowance);
  requireAtMost(`the term's bulge past the chord ${where}`, curvature * (middle - (first + last) / 2), allowance);
}

/** Functions of a term's shape. */
export function termFunctions(term: TermSpec): fc.Arbitrary<(z: number) => number> {
  const { direction, curvature } = term;
  const ray = fc.record({
    knot: eighths(4),
    weight: eighths(2).map(Math.abs),
    side: fc.constantFrom(...sidesOf(term)),
  });
  const height = (reach: number, side: number): number =>
    curvature === 0 ? side * direction * Number(reach > 0) : curvature * Math.max(0, reach);
  return fc
    .array(ray, { maxLength: 4 })
    .map((rays) => (z) => addUp(rays.map(({ knot, weight, side }) => weight * height(side * (z - knot), side))));
}
