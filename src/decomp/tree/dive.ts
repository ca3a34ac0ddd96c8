import type { Bounds } from "../../model/implied-bounds.js";
import { columnKey, type Proposal } from "../blocks/block.js";
import type { ColumnKey } from "../loop/roles.js";
import type { ColumnFamily } from "../pricers/implicit-block.js";
import { type BlockClass, isInteger, type TreeNode, type Relaxed, split, weightOf, integerPart } from "./node.js";
import { patternsOf } from "./integer-point.js";

/** A column that a dive may settle on. */
interface Choice {
  readonly key: ColumnKey;
  readonly weight: number;
  readonly proposal: Proposal;
  readonly owner: BlockClass | ColumnFamily;
  readonly values?: Float64Array;
}

/** What a dive needs of the search. */
export interface Diver {
  /** Solves a node and offers its point. Undefined if there is nothing left to look for in it. */
  explore(node: TreeNode, parent: Relaxed): Promise<Relaxed | undefined>;
  /** A step for a solution that has no column to round. */
  branch(relaxed: Relaxed): TreeNode | undefined;
  isOver(from: Relaxed): boolean;
}

/**
 * Diving with limited discrepancy (Sadykov, Vanderbeck, Pessoa, Tahiri and Uchoa, 2019). Each step fixes columns and
 * generates more, up to `steps` times. In the first `depth` steps it also tries the next best column, with up to `discrepancies` passed over.
 */
export async function dive(
  diver: Diver,
  relaxed: Relaxed,
  { steps, depth = 0, discrepancies = 0 }: { steps: number; depth?: number; discrepancies?: number },
  passedOver: readonly ColumnKey[] = [],
): Promise<void> {
  if (steps === 0) return;
  const choices = choicesIn(relaxed);
  const fractional = choices.filter(({ weight, key }) => !isInteger(weight) && !passedOver.includes(key));
  const nearness = (choice: Choice): number => Math.abs(choice.weight - integerWeight(choice));
  fractional.sort((a, b) => nearness(a) - nearness(b));
  const tries = depth > 0 ? 1 + discrepancies - passedOver.length : 1;
  const tried = fractional.slice(0, tries);
  const settled = choices.filter(({ weight }) => weight >= 1);
  for (let k = 0; k < Math.max(1, tried.length) && !diver.isOver(relaxed); k++) {
    const step = tried[k]
      ? settle(relaxed.node, tried[k], k === 0 && depth <= 0 ? settled : [])
      : diver.branch(relaxed);
    const next = step && (await diver.explore(step, relaxed));
    const keys = tried.slice(0, k).map(({ key }) => key);
    if (next) await dive(diver, next, { steps: steps - 1, depth: depth - 1, discrepancies }, [...passedOver, ...keys]);
  }
}

/** No propagation keeps an implicit column from giving more than is wanted, so its weight is rounded down if it can be. */
function integerWeight({ weight, owner }: Choice): number {
  return Math.max(1, "subproblem" in owner ? Math.round(weight) : integerPart(weight));
}

/** A column that leaves the linking rows alone, such as an empty bin, would settle nothing. */
function choicesIn({ shares, implicit }: Relaxed): Choice[] {
  const explicit = [...shares].flatMap(([owner, own]) => {
    const { subproblem: group, box } = owner;
    if (group.integers.every((j) => box.lower[j] === box.upper[j])) return [];
    return patternsOf(group, own).map((pattern) => ({ ...pattern[0], weight: weightOf(pattern), owner }));
  });
  const generated = implicit.filter(({ family }) => family.isInteger).map((it) => ({ ...it, owner: it.family }));
  return [...explicit, ...generated]
    .filter(({ proposal }) => proposal.rows.length > 0)
    .map((it) => ({ ...it, key: columnKey(it.proposal.cost, it.proposal.rows, it.proposal.values) }));
}

/** The node with one column rounded to a whole weight of at least 1, and others rounded down. */
function settle(from: TreeNode, rounded: Choice, others: readonly Choice[]): TreeNode {
  let node = from;
  const rests = new Map<BlockClass, BlockClass | undefined>();
  for (const choice of [rounded, ...others.filter((it) => it !== rounded)]) {
    const { owner, proposal, values } = choice;
    const weight = choice === rounded ? integerWeight(choice) : integerPart(choice.weight);
    if (!("subproblem" in owner)) {
      node = { ...node, fixed: [...node.fixed, { family: owner, proposal, weight }] };
      continue;
    }
    const blocks = rests.has(owner) ? rests.get(owner) : owner;
    if (!blocks || !values) continue;
    const count = Math.min(weight, blocks.count);
    const divided = split(node, blocks, count, fixedAt(blocks, values));
    node = divided.node;
    rests.set(owner, count < blocks.count ? node.classes[node.classes.indexOf(divided.part) - 1] : undefined);
  }
  return node;
}

function fixedAt({ subproblem: { region }, box }: BlockClass, values: Float64Array): Bounds {
  const fix = (bounds: Float64Array): Float64Array =>
    bounds.map((bound, j) => (region.integer?.[j] ? values[j] : bound));
  return { lower: fix(box.lower), upper: fix(box.upper) };
}
