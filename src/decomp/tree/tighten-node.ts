import { type Bounds, impliedBounds } from "../../model/implied-bounds.js";
import type { Clock } from "../../numeric/clock.js";
import { joinColumns } from "../../numeric/sparse.js";
import { dot } from "../../numeric/vectors.js";
import { ExplicitBlock } from "../blocks/explicit-block.js";
import { reducedCostsAt } from "../blocks/reduced-costs.js";
import { isBelow } from "../pricers/pricer.js";
import type { BlockClass, Relaxed, TreeNode } from "./node.js";
import type { Program } from "./program.js";
import type { TreeIncumbent } from "./tally.js";

/**
 * The node with the bounds that the linking rows imply for its integers, or undefined if there is no point. Pricing
 * then offers no column that could never be used whole, such as a bin with an item that is already packed.
 */
export function propagate({ links, families }: Program, node: TreeNode): TreeNode | undefined {
  // An implicit column could add anything to a row.
  if (families.length > 0) return node;
  const matrix = joinColumns(links.matrix, ...node.classes.map(({ subproblem }) => subproblem.links.matrix));
  const [lower, upper, copies] = [0, 0, 0].map(() => new Float64Array(matrix.columnCount));
  const integer = new Uint8Array(matrix.columnCount);
  let end = 0;
  const place = (box: Bounds, own: Uint8Array | undefined, count: number): number => {
    const first = end;
    lower.set(box.lower, first);
    upper.set(box.upper, first);
    integer.set(own ?? [], first);
    copies.fill(count, first, (end += box.lower.length));
    return first;
  };
  place(node.own, links.integer, 1);
  const firsts = node.classes.map(({ box, subproblem, count }) => place(box, subproblem.region.integer, count));
  const implied = impliedBounds({ ...links, matrix, lower, upper, integer }, copies);
  if (typeof implied === "string") return implied === "empty" ? undefined : node;

  const tightened = (box: Bounds, first: number): Bounds => {
    const moves = (side: keyof Bounds, j: number): boolean =>
      integer[first + j] === 1 && implied[side][first + j] !== box[side][j];
    if (!box.lower.some((_, j) => moves("lower", j) || moves("upper", j))) return box;
    const moved = (side: keyof Bounds): Float64Array =>
      box[side].map((bound, j) => (integer[first + j] ? implied[side][first + j] : bound));
    return { lower: moved("lower"), upper: moved("upper") };
  };
  const classes = node.classes.map((it, k) => {
    const box = tightened(it.box, firsts[k]);
    return box === it.box ? it : new ExplicitBlock(it.subproblem, it.count, box);
  });
  return { ...node, own: tightened(node.own, 0), classes };
}

/**
 * Fixes, in the children of a node, each binary variable whose other value would lift the Lagrangian bound to the cutoff.
 * That takes one pricing for each variable, so it is done only for blocks that have a built-in pricer and no identical ones.
 */
export function fixByBound(
  { node, duals, lagrangian }: Relaxed,
  incumbent: TreeIncumbent,
  clock: Clock,
): (child: TreeNode) => TreeNode {
  if (!duals || incumbent.cost === Infinity) return (child) => child;
  const isCutOff = (rise: number): boolean => incumbent.cutsOff(lagrangian + rise);
  const fixed = new Map(node.classes.map((it) => [it, fixIn(it, duals, isCutOff, clock)]));
  return (child) => ({ ...child, classes: child.classes.map((it) => fixed.get(it) ?? it) });
}

function fixIn(blocks: BlockClass, duals: Float64Array, isCutOff: (rise: number) => boolean, clock: Clock): BlockClass {
  const { subproblem: group, box: given } = blocks;
  const pricer = group.parts.length === 1 ? group.builtIn?.pricer : undefined;
  if (!pricer) return blocks;
  const box: Bounds = { lower: given.lower.slice(), upper: given.upper.slice() };
  const subtask = { objective: reducedCostsAt(group.links, duals, 1), box, target: -Infinity, asProof: true, clock };
  const best = pricer(subtask);
  if (best.kind !== "point") return blocks;
  const value = dot(subtask.objective.reducedCosts, best.values);
  // A pricer that had to give up would do so for each variable again.
  if (isBelow(best.least, value)) return blocks;

  // A point that is not cut off speaks for all the variables in which it differs from the best.
  const isFree = new Uint8Array(box.lower.length);
  let hasChanged = false;
  for (const j of group.integers) {
    const [lower, upper] = [box.lower[j], box.upper[j]];
    if (upper - lower !== 1 || isFree[j] || clock.expired) continue;
    box.lower[j] = box.upper[j] = lower + upper - best.values[j];
    const other = pricer(subtask);
    if (other.kind === "infeasible" || (other.kind === "point" && isCutOff(other.least - value))) {
      box.lower[j] = box.upper[j] = best.values[j];
      hasChanged = true;
      continue;
    }
    [box.lower[j], box.upper[j]] = [lower, upper];
    if (other.kind === "point") other.values.forEach((entry, k) => (isFree[k] ||= Number(entry !== best.values[k])));
  }
  return hasChanged ? new ExplicitBlock(group, blocks.count, box) : blocks;
}
