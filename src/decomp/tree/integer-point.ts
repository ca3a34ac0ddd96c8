import { addMultiple, filled } from "../../numeric/vectors.js";
import { groupBy } from "../blocks/identical.js";
import type { Expansion } from "../form/expansion.js";
import { type BlockClass, isInteger, type Relaxed, type Share, weightOf } from "./node.js";
import type { Group, Program } from "./program.js";

/** The master's solution as a point of the model, if all that should be whole is. */
export function integerPoint({ transformed, links }: Program, relaxed: Relaxed): Expansion | undefined {
  const { working, partition } = transformed;
  const { node, implicit } = relaxed;
  if (implicit.some(({ family, weight }) => family.isInteger && !isInteger(weight))) return undefined;
  if (relaxed.values.some((value, k) => links.integer?.[k] && !isInteger(value))) return undefined;
  const values = filled(working.problem.cost.length, 0);
  partition.masterColumns.forEach((column, k) => (values[column] = relaxed.values[k]));
  const used = new Map<Group, number>();
  for (const [blocks, shares] of relaxed.shares) {
    const group = blocks.subproblem;
    const points = pointsOf(blocks, shares);
    if (!points) return undefined;
    const first = used.get(group) ?? 0;
    points.forEach((point, k) => group.parts[first + k].columns.forEach((column, j) => (values[column] = point[j])));
    used.set(group, first + blocks.count);
  }
  return { values: working.values(values), implicit: [...node.fixed, ...implicit] };
}

/** A point with whole integers for each block of a class. Those that are left out are zero. */
function pointsOf({ subproblem: group, count }: BlockClass, shares: readonly Share[]): Float64Array[] | undefined {
  if (count === 1 || group.isCone) {
    const point = sumOf(group, shares);
    return group.integers.every((j) => isInteger(point[j])) ? [point] : undefined;
  }
  const patterns = patternsOf(group, shares);
  if (!patterns.every((pattern) => isInteger(weightOf(pattern)))) return undefined;
  const points = patterns.flatMap((pattern) => {
    const weight = weightOf(pattern);
    const mean = sumOf(group, pattern).map((value) => value / weight);
    return Array.from({ length: Math.round(weight) }, () => mean);
  });
  // Rays change only continuous variables, so any block can take them.
  const rays = sumOf(
    group,
    shares.filter(({ proposal }) => proposal.isRay),
  );
  return points.length === count
    ? points.with(
        0,
        points[0].map((value, j) => value + rays[j]),
      )
    : undefined;
}

/** The points among the shares, grouped by the values of their integers. */
export function patternsOf({ integers }: Group, shares: readonly Share[]): Share[][] {
  const points = shares.filter(({ proposal }) => !proposal.isRay);
  if (points.length < 2 || integers.length === points[0].values.length) {
    return groupBy(points, ({ proposal: { variables } }) => `${variables.positions.join()} ${variables.values.join()}`);
  }
  return groupBy(points, ({ values }) => integers.map((j) => values[j]).join());
}

export function sumOf({ region }: Group, shares: readonly Share[]): Float64Array {
  const sum = filled(region.cost.length, 0);
  for (const { values, weight } of shares) addMultiple(sum, weight, values);
  return sum;
}
