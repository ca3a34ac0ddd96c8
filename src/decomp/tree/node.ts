import type { Bounds } from "../../model/implied-bounds.js";
import type { Proposal } from "../blocks/block.js";
import { ExplicitBlock } from "../blocks/explicit-block.js";
import type { Weighted } from "../form/expansion.js";
import type { ColumnFamily } from "../pricers/implicit-block.js";
import type { Group, Program } from "./program.js";

/** A number this near to a whole one counts as whole. */
const INTEGRALITY = 1e-6;

/** Those blocks of a group that have the same bounds. They are priced as one. */
export type BlockClass = ExplicitBlock<Group>;

/** The program with tighter bounds on its integer variables. */
export interface TreeNode {
  readonly classes: readonly BlockClass[];
  /** For the variables in no block. */
  readonly own: Bounds;
  /** The columns of implicit blocks that a dive has settled on. */
  readonly fixed: readonly Weighted[];
}

/** What a node takes over from its parent. */
export interface Inheritance {
  /** No point of the node costs less. */
  readonly bound: number;
  /** Of the linking rows. */
  readonly duals?: Float64Array;
  readonly columns: readonly { readonly owner: Group | ColumnFamily; readonly proposal: Proposal }[];
}

/** A point or ray of a class, with its weight in the master. */
export interface Share {
  readonly proposal: Proposal;
  readonly values: Float64Array;
  readonly weight: number;
}

/** A node with a feasible point of its master. */
export interface Relaxed extends Inheritance {
  readonly node: TreeNode;
  /** The bound that `duals` give. It may be below the parent's. */
  readonly lagrangian: number;
  /** The values of the variables in no block. */
  readonly values: Float64Array;
  readonly shares: ReadonlyMap<BlockClass, readonly Share[]>;
  /** Beyond those that are fixed. */
  readonly implicit: readonly Weighted[];
}

export function rootOf({ groups, links }: Program): TreeNode {
  return { classes: groups.map((group) => new ExplicitBlock(group)), own: links, fixed: [] };
}

/** The node in which `count` blocks of a class form a class of their own, within a smaller box. */
export function split(
  node: TreeNode,
  from: BlockClass,
  count: number,
  box: Bounds,
): { node: TreeNode; part: BlockClass } {
  const part = new ExplicitBlock(from.subproblem, count, box);
  const rest = count < from.count ? [new ExplicitBlock(from.subproblem, from.count - count, from.box)] : [];
  return { node: { ...node, classes: node.classes.flatMap((it) => (it === from ? [...rest, part] : [it])) }, part };
}

export function atLeast({ lower, upper }: Bounds, position: number, value: number): Bounds {
  return { lower: lower.with(position, value), upper };
}

export function atMost({ lower, upper }: Bounds, position: number, value: number): Bounds {
  return { lower, upper: upper.with(position, value) };
}

export function isInteger(value: number): boolean {
  return Math.abs(value - Math.round(value)) <= INTEGRALITY;
}

export function integerPart(value: number): number {
  return Math.floor(value + INTEGRALITY);
}

export function weightOf(shares: readonly { readonly weight: number }[]): number {
  return shares.reduce((total, { weight }) => total + weight, 0);
}
