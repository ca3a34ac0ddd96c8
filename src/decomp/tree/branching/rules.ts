import { sumOf } from "../integer-point.js";
import { atLeast, atMost, isInteger, type Relaxed, split, type TreeNode } from "../node.js";
import type { Program } from "../program.js";

/** One way to divide a node. Together the children hold each of its whole points, or one that mirrors it. */
export interface Branching {
  /** The variable that it bounds: what it belongs to, and its position there. */
  readonly owner: object;
  readonly position: number;
  /** The fractional part of the quantity that the children round up and down. */
  readonly fraction: number;
  children(): Children;
}

export interface Children {
  readonly up: TreeNode;
  readonly down: TreeNode;
  /** What neither of the two covers. */
  readonly others: readonly TreeNode[];
}

/** The ways in which one kind of decision can cut off a master's solution. */
export type BranchingRule = (relaxed: Relaxed) => Branching[];

/** Rounds an integer variable that belongs to no block. */
export function onMasterVariables({ links }: Program): BranchingRule {
  return ({ node, values }) =>
    [...values.keys()]
      .filter((position) => links.integer?.[position] && !isInteger(values[position]))
      .map((position) => {
        const floor = Math.floor(values[position]);
        return {
          owner: links,
          position,
          fraction: values[position] - floor,
          children: () => ({
            up: { ...node, own: atLeast(node.own, position, floor + 1) },
            down: { ...node, own: atMost(node.own, position, floor) },
            others: [],
          }),
        };
      });
}

/** Rounds a variable of a block that is alone in its class. The bound goes to its pricer. */
export const onBlockVariables: BranchingRule = ({ node, shares }) =>
  [...shares].flatMap(([block, own]): Branching[] => {
    if (block.count > 1 || own.length < 2) return [];
    const { subproblem: owner, box } = block;
    const point = sumOf(owner, own);
    return owner.integers
      .filter((position) => !isInteger(point[position]))
      .map((position) => {
        const floor = Math.floor(point[position]);
        const children: Branching["children"] = () => ({
          up: split(node, block, 1, atLeast(box, position, floor + 1)).node,
          down: split(node, block, 1, atMost(box, position, floor)).node,
          others: [],
        });
        return { owner, position, fraction: point[position] - floor, children };
      });
  });
