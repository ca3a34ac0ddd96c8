import { atLeast, atMost, type BlockClass, isInteger, type TreeNode, type Share, split, weightOf } from "../node.js";
import { patternsOf } from "../integer-point.js";
import type { Branching, BranchingRule } from "./rules.js";

/*
 * Branching on one of several identical blocks would only move its column to another. Vanderbeck's scheme (2011) counts
 * them instead. If the weight α of a class's columns with x ≥ v is fractional, then either ⌈α⌉ of its blocks have
 * x ≥ v, or all but ⌊α⌋ have x < v. Since the blocks are alike, those may as well be the first ones: they become a class
 * with a tighter bound, and pricing stays the kind of problem that it was.
 *
 * If every such count is whole, the class is first split along one of them. In set partitioning that singles out the
 * block with one item, and the next count asks whether a second item is with it, which is Ryan and Foster's rule.
 */

/** The columns of a class that have x ≥ value. */
interface Threshold {
  readonly position: number;
  readonly value: number;
  readonly weight: number;
}

export const onComponentBounds: BranchingRule = ({ node, shares }) =>
  [...shares].flatMap(([blocks, own]) =>
    blocks.count > 1 ? separate(node, blocks, fractionalPatterns(blocks, own), own, []) : [],
  );

/** One share for each pattern of the integers whose weight is fractional. */
function fractionalPatterns({ subproblem }: BlockClass, shares: readonly Share[]): Share[] {
  return patternsOf(subproblem, shares).flatMap((pattern) => (isInteger(weightOf(pattern)) ? [] : [pattern[0]]));
}

function separate(
  node: TreeNode,
  blocks: BlockClass,
  fractional: readonly Share[],
  shares: readonly Share[],
  others: readonly TreeNode[],
): Branching[] {
  if (fractional.length === 0) return [];
  const { subproblem: owner, count, box } = blocks;
  const points = shares.filter(({ proposal }) => !proposal.isRay);
  const thresholds = owner.integers.flatMap((position) => thresholdsOf(points, position));
  const above = ({ position, value }: Threshold, blockCount: number): ReturnType<typeof split> =>
    split(node, blocks, blockCount, atLeast(box, position, value));
  const below = ({ position, value }: Threshold, blockCount: number): ReturnType<typeof split> =>
    split(node, blocks, blockCount, atMost(box, position, value - 1));

  const branchings = thresholds
    .filter(({ weight }) => !isInteger(weight))
    .map((it): Branching => {
      const floor = Math.floor(it.weight);
      const children: Branching["children"] = () => ({
        up: above(it, floor + 1).node,
        down: below(it, count - floor).node,
        others,
      });
      return { owner, position: it.position, fraction: it.weight - floor, children };
    });
  if (branchings.length > 0) return branchings;

  // The smallest side with a fractional pattern comes first, and then the variable that weighs most in the block's rows.
  const { starts, values } = owner.region.matrix;
  const sides = thresholds.flatMap((threshold) =>
    [true, false].map((isAbove) => {
      const { position, value, weight } = threshold;
      const holds = (share: Share): boolean => share.values[position] >= value === isAbove;
      const size = values.subarray(starts[position], starts[position + 1]).reduce((sum, it) => sum + Math.abs(it), 0);
      return { threshold, isAbove, holds, size, count: isAbove ? Math.round(weight) : count - Math.round(weight) };
    }),
  );
  const side = sides
    .filter((it) => it.count > 0 && it.count < count && fractional.some(it.holds))
    .sort((a, b) => a.count - b.count || b.size - a.size)
    .at(0);
  if (!side) return [];
  const [inside, outside] = side.isAbove ? [above, below] : [below, above];
  const { node: inner, part } = inside(side.threshold, side.count);
  const fewer = outside(side.threshold, count - side.count + 1).node;
  return separate(inner, part, fractional.filter(side.holds), points.filter(side.holds), [...others, fewer]);
}

function thresholdsOf(points: readonly Share[], position: number): Threshold[] {
  const weights = new Map<number, number>();
  for (const { values, weight } of points) weights.set(values[position], (weights.get(values[position]) ?? 0) + weight);
  const descending = [...weights].sort(([a], [b]) => b - a).slice(0, -1);
  let weight = 0;
  return descending.map(([value, share]) => ({ position, value, weight: (weight += share) }));
}
