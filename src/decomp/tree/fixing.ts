import type { Bounds } from "../../model/implied-bounds.js";
import type { Clock } from "../../numeric/clock.js";
import { dot } from "../../numeric/vectors.js";
import { ExplicitBlock } from "../blocks/explicit-block.js";
import { ratesAt } from "../blocks/rates.js";
import { isBelow } from "../pricers/pricer.js";
import type { BlockClass, Node, Relaxed } from "./node.js";
import type { TreeIncumbent } from "./tally.js";

/**
 * Fixes, in the children of a node, each binary variable whose other value would lift the Lagrangian bound to the cutoff.
 * That takes one pricing for each variable, so it is done only for blocks that have a built-in pricer and no twins.
 */
export function fixByBound(
  { node, duals, lagrangian }: Relaxed,
  incumbent: TreeIncumbent,
  clock: Clock,
): (child: Node) => Node {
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
  const subtask = { objective: ratesAt(group.links, duals, 1), box, target: -Infinity, asProof: true, clock };
  const best = pricer(subtask);
  if (best.kind !== "point") return blocks;
  const value = dot(subtask.objective.rates, best.values);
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
